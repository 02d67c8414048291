AM_CPPFLAGS = -include config.h -I$(srcdir)/src $(NCURSES_CFLAGS) $(ZLIB_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNING_CFLAGS)
LDADD = libnbedit.a $(ZLIB_LIBS) $(OPTIONAL_LIBS) -lreadline $(NCURSES_LIBS) -lm

bin_PROGRAMS = nbedit
nbedit_LDFLAGS = $(STATIC_LDFLAGS)
nbedit_SOURCES = src/main.c $(screen_sources)
screen_sources = \
	src/tui/frame.c src/tui/frame.h \
	src/tui/frontend.c src/tui/frontend.h \
	src/tui/input.c src/tui/input.h \
	src/tui/results.c src/tui/results.h \
	src/tui/save_keys.c \
	src/tui/screen.c src/tui/screen.h \
	src/tui/screen_commands.c \
	src/tui/settings.c \
	src/tui/tabs.c src/tui/tabs.h \
	src/tui/tui.c src/tui/tui.h \
	src/tui/view.c src/tui/view.h \
	src/tui/views.c src/tui/views.h \
	src/tui/map/canvas.c src/tui/map/canvas.h \
	src/tui/map/gate.c src/tui/map/gate.h \
	src/tui/map/map_commands.c \
	src/tui/map/map_marks.c src/tui/map/map_marks.h \
	src/tui/map/map_state.c src/tui/map/map_state.h \
	src/tui/map/painter.c src/tui/map/painter.h \
	src/tui/map/region_painting.c src/tui/map/region_painting.h \
	src/tui/map/schematic_map.c src/tui/map/schematic_map.h \
	src/tui/map/tile.c src/tui/map/tile.h \
	src/tui/map/world_map.c src/tui/map/world_map.h \
	src/tui/song/export_form.c \
	src/tui/song/grid_view.c \
	src/tui/song/import_form.c src/tui/song/import_form.h \
	src/tui/song/layer_rows.c src/tui/song/layer_rows.h \
	src/tui/song/roll_view.c \
	src/tui/song/song_forms.c \
	src/tui/song/song_keys.c src/tui/song/song_keys.h \
	src/tui/song/song_selection.c \
	src/tui/song/song_state.c src/tui/song/song_state.h \
	src/tui/song/song_status.c \
	src/tui/song/song_view.c src/tui/song/song_view.h \
	src/tui/song/timeline.c src/tui/song/timeline.h \
	src/tui/term/bindings.c \
	src/tui/term/draw.c src/tui/term/draw.h \
	src/tui/term/key.c src/tui/term/key.h \
	src/tui/term/keymap.c src/tui/term/keymap.h \
	src/tui/term/terminal.c src/tui/term/terminal.h \
	src/tui/term/terminfo.c src/tui/term/terminfo.h \
	src/tui/term/theme.c src/tui/term/theme.h \
	src/tui/term/user_clipboard.c src/tui/term/user_clipboard.h \
	src/tui/tree/array_view.c \
	src/tui/tree/clipboard.c src/tui/tree/clipboard.h \
	src/tui/tree/picture_view.c \
	src/tui/tree/row.c src/tui/tree/row.h \
	src/tui/tree/row_order.c src/tui/tree/row_order.h \
	src/tui/tree/tree_cursor.c src/tui/tree/tree_cursor.h \
	src/tui/tree/tree_edit.c src/tui/tree/tree_edit.h \
	src/tui/tree/tree_move.c src/tui/tree/tree_move.h \
	src/tui/tree/tree_search.c src/tui/tree/tree_search.h \
	src/tui/tree/tree_state.h \
	src/tui/tree/tree_view.c \
	src/tui/widget/dialog.c src/tui/widget/dialog.h \
	src/tui/widget/fitting.c src/tui/widget/fitting.h \
	src/tui/widget/prompt.c src/tui/widget/prompt.h \
	src/tui/widget/textbox.c src/tui/widget/textbox.h \
	src/tui/world/row_facts.c src/tui/world/row_facts.h \
	src/tui/world/world_draw.c src/tui/world/world_draw.h \
	src/tui/world/world_figures.c src/tui/world/world_figures.h \
	src/tui/world/world_lines.c src/tui/world/world_lines.h \
	src/tui/world/world_view.c

# Everything below the full screen, which the tests link too.
noinst_LIBRARIES = libnbedit.a
libnbedit_a_SOURCES = \
	src/base/arena.c src/base/arena.h \
	src/base/buffer.c src/base/buffer.h \
	src/base/bytes.c src/base/bytes.h \
	src/base/calendar.c src/base/calendar.h \
	src/base/clock.h \
	src/base/code_page.c src/base/code_page.h \
	src/base/compress.c src/base/compress.h \
	src/base/error.c src/base/error.h \
	src/base/escape.c src/base/escape.h \
	src/base/image.c src/base/image.h \
	src/base/library.c src/base/library.h \
	src/base/lz4_block.c src/base/lz4_block.h \
	src/base/machine.c src/base/machine.h \
	src/base/marks.c src/base/marks.h \
	src/base/memory.c src/base/memory.h \
	src/base/nearest.c src/base/nearest.h \
	src/base/number.c src/base/number.h \
	src/base/parallel.c src/base/parallel.h \
	src/base/text.c src/base/text.h \
	src/base/text_file.c src/base/text_file.h \
	src/base/uuid.c src/base/uuid.h \
	src/model/align.c src/model/align.h \
	src/model/caseless.c src/model/caseless.h \
	src/model/diff.c src/model/diff.h \
	src/model/document.c src/model/document.h \
	src/model/edit.c src/model/edit.h \
	src/model/history.c src/model/history.h \
	src/model/lazy.c src/model/lazy.h \
	src/model/literal.c src/model/literal.h \
	src/model/match.c src/model/match.h \
	src/model/path.c src/model/path.h \
	src/model/place.c src/model/place.h \
	src/model/range.c src/model/range.h \
	src/model/scalar.c src/model/scalar.h \
	src/model/search.c src/model/search.h \
	src/model/snbt.h \
	src/model/tag.c src/model/tag.h \
	src/model/tag_walks.c \
	src/model/type.c src/model/type.h \
	src/model/value.c src/model/value.h \
	src/model/snbt/snbt_leaf.c \
	src/model/snbt/snbt_parser.h \
	src/model/snbt/snbt_read.c \
	src/model/snbt/snbt_token.c \
	src/model/snbt/snbt_write.c \
	src/game/bit_array.c src/game/bit_array.h \
	src/game/block_colour.c src/game/block_colour.h \
	src/game/block_state.c src/game/block_state.h \
	src/game/component.c src/game/component.h \
	src/game/hint.c src/game/hint.h \
	src/game/inventory.c src/game/inventory.h \
	src/game/map.c src/game/map.h \
	src/game/packed.c src/game/packed.h \
	src/game/palette_edit.c src/game/palette_edit.h \
	src/game/player.c src/game/player.h \
	src/game/position.c src/game/position.h \
	src/game/preview.c src/game/preview.h \
	src/game/tables.h \
	src/game/text_table.c src/game/text_table.h \
	src/game/vanilla_blocks.c src/game/vanilla_blocks.h \
	src/game/version.c src/game/version.h \
	src/game/weight.c src/game/weight.h \
	src/song/arrange.c src/song/arrange.h \
	src/song/clip.c src/song/clip.h \
	src/song/doubles.c src/song/doubles.h \
	src/song/instrument.c src/song/instrument.h \
	src/song/notes.c src/song/notes.h \
	src/song/order.c src/song/order.h \
	src/song/rules.c src/song/rules.h \
	src/song/song.c src/song/song.h \
	src/song/song_text.c src/song/song_text.h \
	src/song/timing.c src/song/timing.h \
	src/audio/mixer.c src/audio/mixer.h \
	src/audio/performance.c src/audio/performance.h \
	src/audio/player.c src/audio/player.h \
	src/audio/recording.c src/audio/recording.h \
	src/audio/sample.c src/audio/sample.h \
	src/audio/score.c src/audio/score.h \
	src/audio/sound_file.c src/audio/sound_file.h \
	src/audio/speaker.c src/audio/speaker.h \
	src/audio/voice.c src/audio/voice.h \
	src/format/bundle.c src/format/bundle.h \
	src/format/codec.c src/format/codec.h \
	src/format/detect.c src/format/detect.h \
	src/format/format.c src/format/format.h \
	src/format/game_form.c src/format/game_form.h \
	src/format/odd_file.c src/format/odd_file.h \
	src/format/storage.c src/format/storage.h \
	src/format/verify.c src/format/verify.h \
	src/format/bedrock/actor_id.h \
	src/format/bedrock/bring_back.c src/format/bedrock/bring_back.h \
	src/format/bedrock/catalog.c src/format/bedrock/catalog.h \
	src/format/bedrock/checksums.c src/format/bedrock/checksums.h \
	src/format/bedrock/chunk_copy.c src/format/bedrock/chunk_copy.h \
	src/format/bedrock/database.c src/format/bedrock/database.h \
	src/format/bedrock/database_rules.c src/format/bedrock/database_rules.h \
	src/format/bedrock/digest_merge.c src/format/bedrock/digest_merge.h \
	src/format/bedrock/entity_ids.c src/format/bedrock/entity_ids.h \
	src/format/bedrock/entity_origin.c src/format/bedrock/entity_origin.h \
	src/format/bedrock/groups.c src/format/bedrock/groups.h \
	src/format/bedrock/key_changes.c src/format/bedrock/key_changes.h \
	src/format/bedrock/part_read.c src/format/bedrock/part_read.h \
	src/format/bedrock/part_write.c src/format/bedrock/part_write.h \
	src/format/bedrock/pending.c src/format/bedrock/pending.h \
	src/format/bedrock/settle.c src/format/bedrock/settle.h \
	src/format/bedrock/sub_chunk.c src/format/bedrock/sub_chunk.h \
	src/format/export/exporter.h \
	src/format/export/exporters.c src/format/export/exporters.h \
	src/format/export/format_exports.c \
	src/format/export/json_export.c \
	src/format/export/packed_sound_export.c \
	src/format/export/png_export.c \
	src/format/export/raw_export.c \
	src/format/export/text_export.c \
	src/format/export/wav_export.c \
	src/format/in_game/build_blocks.c src/format/in_game/build_blocks.h \
	src/format/in_game/build_files.c src/format/in_game/build_files.h \
	src/format/in_game/build_layout.c src/format/in_game/build_layout.h \
	src/format/in_game/datapack_export.c \
	src/format/in_game/game_name.c src/format/in_game/game_name.h \
	src/format/in_game/note_line.c src/format/in_game/note_line.h \
	src/format/in_game/redstone_export.c \
	src/format/in_game/song_functions.c src/format/in_game/song_functions.h \
	src/format/json/json.h \
	src/format/json/json_text.c \
	src/format/json/plain_json.c \
	src/format/json/typed_json_read.c \
	src/format/json/typed_json_write.c \
	src/format/leveldb/leveldb.c src/format/leveldb/leveldb.h \
	src/format/leveldb/leveldb_block.c src/format/leveldb/leveldb_block.h \
	src/format/leveldb/leveldb_cache.c src/format/leveldb/leveldb_cache.h \
	src/format/leveldb/leveldb_coding.h \
	src/format/leveldb/leveldb_crc.c src/format/leveldb/leveldb_crc.h \
	src/format/leveldb/leveldb_cursor.c src/format/leveldb/leveldb_cursor.h \
	src/format/leveldb/leveldb_inflate.c src/format/leveldb/leveldb_inflate.h \
	src/format/leveldb/leveldb_key.c src/format/leveldb/leveldb_key.h \
	src/format/leveldb/leveldb_log.c src/format/leveldb/leveldb_log.h \
	src/format/leveldb/leveldb_manifest.c src/format/leveldb/leveldb_manifest.h \
	src/format/leveldb/leveldb_record.c src/format/leveldb/leveldb_record.h \
	src/format/leveldb/leveldb_run.c src/format/leveldb/leveldb_run.h \
	src/format/leveldb/leveldb_source.h \
	src/format/leveldb/leveldb_split.c \
	src/format/leveldb/leveldb_state.h \
	src/format/leveldb/leveldb_table.c src/format/leveldb/leveldb_table.h \
	src/format/midi/midi.h \
	src/format/midi/midi_channels.c src/format/midi/midi_channels.h \
	src/format/midi/midi_choice.c src/format/midi/midi_choice.h \
	src/format/midi/midi_events.c src/format/midi/midi_events.h \
	src/format/midi/midi_grid.c src/format/midi/midi_grid.h \
	src/format/midi/midi_map.c src/format/midi/midi_map.h \
	src/format/midi/midi_plan.c src/format/midi/midi_plan.h \
	src/format/midi/midi_read.c \
	src/format/midi/midi_write.c \
	src/format/nbs/nbs.c src/format/nbs/nbs.h \
	src/format/nbs/nbs_read.c \
	src/format/nbs/nbs_verify.c \
	src/format/nbs/nbs_write.c \
	src/format/nbt/nbt.h \
	src/format/nbt/nbt_parse.c src/format/nbt/nbt_parse.h \
	src/format/nbt/nbt_read.c \
	src/format/nbt/nbt_skim.c src/format/nbt/nbt_skim.h \
	src/format/nbt/nbt_write.c \
	src/format/region/chunk_pack.c \
	src/format/region/region.c src/format/region/region.h \
	src/format/region/region_read.c \
	src/format/region/region_write.c \
	src/format/text/norbert.h \
	src/format/text/norbert_read.c \
	src/format/text/norbert_splice.c \
	src/format/text/norbert_write.c \
	src/format/text/snbt_excerpt.c src/format/text/snbt_excerpt.h \
	src/format/text/snbt_file.c src/format/text/snbt_file.h \
	src/format/text/snbt_gaps.c src/format/text/snbt_gaps.h \
	src/format/text/snbt_pairing.c src/format/text/snbt_pairing.h \
	src/format/text/snbt_source.c src/format/text/snbt_source.h \
	src/format/text/snbt_spelling.c src/format/text/snbt_spelling.h \
	src/format/text/snbt_splice.c src/format/text/snbt_splice.h \
	src/format/text/source_text.c src/format/text/source_text.h \
	src/format/text/tree_builder.c src/format/text/tree_builder.h \
	src/store/backends.c src/store/backends.h \
	src/store/bundle_folder.c src/store/bundle_folder.h \
	src/store/contents.c src/store/contents.h \
	src/store/file.c src/store/file.h \
	src/store/fingerprint.c src/store/fingerprint.h \
	src/store/folder.c src/store/folder.h \
	src/store/io.c src/store/io.h \
	src/store/lock.c src/store/lock.h \
	src/store/owner.c src/store/owner.h \
	src/store/park.c src/store/park.h \
	src/store/plain_file.c src/store/plain_file.h \
	src/store/refusal.c src/store/refusal.h \
	src/store/region_checks.c src/store/region_checks.h \
	src/store/replace.c src/store/replace.h \
	src/store/save.c src/store/save.h \
	src/store/state.c src/store/state.h \
	src/store/write_files.c src/store/write_files.h \
	src/store/archive/archive_backends.h \
	src/store/archive/archive_file.c src/store/archive/archive_file.h \
	src/store/archive/archive_path.c src/store/archive/archive_path.h \
	src/store/archive/archived_database.c \
	src/store/archive/archived_file.c \
	src/store/archive/libzip.c src/store/archive/libzip.h \
	src/store/archive/zipped.c src/store/archive/zipped.h \
	src/store/backup/backup.c src/store/backup/backup.h \
	src/store/backup/journal.c src/store/backup/journal.h \
	src/store/backup/kept.c src/store/backup/kept.h \
	src/store/backup/mark.c src/store/backup/mark.h \
	src/store/backup/past_run.c src/store/backup/past_run.h \
	src/store/backup/prune.c src/store/backup/prune.h \
	src/store/backup/record.c src/store/backup/record.h \
	src/store/backup/recovery.c src/store/backup/recovery.h \
	src/store/backup/revert.c src/store/backup/revert.h \
	src/store/backup/snapshot.c src/store/backup/snapshot.h \
	src/store/database/db_backend.c src/store/database/db_backend.h \
	src/store/database/db_document.c src/store/database/db_document.h \
	src/store/database/db_folder.c src/store/database/db_folder.h \
	src/store/database/db_revert.c src/store/database/db_revert.h \
	src/store/database/db_users.c src/store/database/db_users.h \
	src/store/database/db_write.c src/store/database/db_write.h \
	src/store/database/kept_keys.c src/store/database/kept_keys.h \
	src/store/database/reading.c src/store/database/reading.h \
	src/store/sounds/sound_source.c src/store/sounds/sound_source.h \
	src/world/atlas.c src/world/atlas.h \
	src/world/bedrock.c src/world/bedrock.h \
	src/world/chunk_facts.c src/world/chunk_facts.h \
	src/world/chunk_fit.c src/world/chunk_fit.h \
	src/world/dimension.c src/world/dimension.h \
	src/world/player_names.c src/world/player_names.h \
	src/world/roster.c src/world/roster.h \
	src/world/selection.c src/world/selection.h \
	src/world/slots.h \
	src/world/teleport.c src/world/teleport.h \
	src/world/terrain.c src/world/terrain.h \
	src/world/world.c src/world/world.h \
	src/world/blocks/bedrock_chunk.c \
	src/world/blocks/box_tags.c src/world/blocks/box_tags.h \
	src/world/blocks/java_chunk.c src/world/blocks/java_chunk.h \
	src/world/blocks/litematic.c \
	src/world/blocks/materials.c src/world/blocks/materials.h \
	src/world/blocks/mcstructure.c \
	src/world/blocks/numbered.c src/world/blocks/numbered.h \
	src/world/blocks/old_chunk.c \
	src/world/blocks/old_schematic.c \
	src/world/blocks/palette_tidy.c src/world/blocks/palette_tidy.h \
	src/world/blocks/poi.c src/world/blocks/poi.h \
	src/world/blocks/replacing.c src/world/blocks/replacing.h \
	src/world/blocks/sponge.c \
	src/world/blocks/structure.c \
	src/world/blocks/surface.c src/world/blocks/surface.h \
	src/world/blocks/volume.c src/world/blocks/volume.h \
	src/session/call.c src/session/call.h \
	src/session/command.c src/session/command.h \
	src/session/complete.c src/session/complete.h \
	src/session/current_tag.c src/session/current_tag.h \
	src/session/destination.c src/session/destination.h \
	src/session/each_file.c src/session/each_file.h \
	src/session/group_edit.c src/session/group_edit.h \
	src/session/matching.c src/session/matching.h \
	src/session/progress.c src/session/progress.h \
	src/session/ranking.c src/session/ranking.h \
	src/session/result.c src/session/result.h \
	src/session/scan.c src/session/scan.h \
	src/session/script.c src/session/script.h \
	src/session/session.c src/session/session.h \
	src/session/signals.c src/session/signals.h \
	src/session/sizes.c src/session/sizes.h \
	src/session/sound_bank.c src/session/sound_bank.h \
	src/session/sounds.c src/session/sounds.h \
	src/session/syntax.c src/session/syntax.h \
	src/session/world_of.c src/session/world_of.h \
	src/kind/checker.c src/kind/checker.h \
	src/kind/database_kind.c \
	src/kind/kind.h \
	src/kind/kinds.c src/kind/kinds.h \
	src/kind/region_kind.c \
	src/kind/song_check.c src/kind/song_check.h \
	src/kind/song_kind.c \
	src/kind/tree_kind.c \
	src/kind/world_check.c src/kind/world_check.h \
	src/command/families.c src/command/families.h \
	src/command/help.c \
	src/command/block/block_scope.c src/command/block/block_scope.h \
	src/command/block/block_warnings.c src/command/block/block_warnings.h \
	src/command/block/count_blocks.c \
	src/command/block/edit_blocks.c \
	src/command/block/map_picture.c src/command/block/map_picture.h \
	src/command/block/region_rewrite.c src/command/block/region_rewrite.h \
	src/command/block/scaled_picture.c src/command/block/scaled_picture.h \
	src/command/file/export.c \
	src/command/file/export_form.c src/command/file/export_form.h \
	src/command/file/info.c \
	src/command/file/restore.c \
	src/command/file/revert.c \
	src/command/file/save_world.c src/command/file/save_world.h \
	src/command/file/saving.c \
	src/command/file/summary.c src/command/file/summary.h \
	src/command/file/writing.c src/command/file/writing.h \
	src/command/song/bulk.c src/command/song/bulk.h \
	src/command/song/export_packs.c src/command/song/export_packs.h \
	src/command/song/note_edits.c \
	src/command/song/play.c \
	src/command/song/ticks.c \
	src/command/tag/browse.c \
	src/command/tag/change.c \
	src/command/tag/compare.c src/command/tag/compare.h \
	src/command/tag/du.c \
	src/command/tag/external_editor.c src/command/tag/external_editor.h \
	src/command/tag/history.c \
	src/command/tag/import.c \
	src/command/tag/move.c \
	src/command/tag/search.c \
	src/command/world/bedrock_chunks.c src/command/world/bedrock_chunks.h \
	src/command/world/chunks.c \
	src/command/world/places.c \
	src/command/world/players.c \
	src/command/world/restore_chunks.c src/command/world/restore_chunks.h \
	src/command/world/selecting.c src/command/world/selecting.h \
	src/command/world/top.c src/command/world/top.h \
	src/cli/batch.c src/cli/batch.h \
	src/cli/opening.c src/cli/opening.h \
	src/cli/options.c src/cli/options.h \
	src/cli/readline_setup.c src/cli/readline_setup.h \
	src/cli/shell.c src/cli/shell.h

tables = data/hints.tsv data/choices.tsv data/summary.tsv data/items.tsv data/containers.tsv
texts = data/blocks/bedrock_blocks.tsv data/blocks/bedrock_numbers.tsv data/blocks/biomes.tsv \
	data/blocks/colours.tsv data/blocks/entity_kinds.tsv data/blocks/item_names.tsv \
	data/blocks/java_blocks.tsv data/blocks/java_numbers.tsv
nodist_libnbedit_a_SOURCES = tables.c texts.c
CLEANFILES = tables.c texts.c examples.tsv
examples.tsv: scripts/examples.awk man/nbedit.1
	$(AM_V_GEN)$(AWK) -f $(srcdir)/scripts/examples.awk $(srcdir)/man/nbedit.1 >$@.new && mv $@.new $@
texts.c: scripts/texts.awk $(texts) examples.tsv
	$(AM_V_GEN)(cd $(srcdir) && $(AWK) -f scripts/texts.awk $(texts) '$(abs_builddir)/examples.tsv') >$@.new && mv $@.new $@
tables.c: scripts/tables.awk $(tables)
	$(AM_V_GEN)(cd $(srcdir) && $(AWK) -f scripts/tables.awk $(tables)) >$@.new && mv $@.new $@

dist_man_MANS = man/nbedit.1 man/nbedit-formats.5
nobase_dist_doc_DATA = NEWS README.md docs/architecture.md docs/bedrock.md docs/blocks.md docs/performance.md docs/recipes.md docs/songs.md \
	docs/images/map.svg docs/images/roll.svg docs/images/tree.svg docs/images/world.svg

bashcompletiondir = $(datadir)/bash-completion/completions
fishcompletiondir = $(datadir)/fish/vendor_completions.d
zshcompletiondir = $(datadir)/zsh/site-functions
dist_bashcompletion_DATA = data/completions/nbedit
dist_fishcompletion_DATA = data/completions/nbedit.fish
dist_zshcompletion_DATA = data/completions/_nbedit

EXTRA_DIST = $(tables) $(texts) data/level.dat data/tune.nbs scripts .clang-format .clang-tidy .shellcheckrc \
	$(script_tests) tests/lib.sh tests/screen/lib.sh tests/screen/leaks.supp tests/bench/run tests/released \
	tests/interop/package.json tests/interop/package-lock.json tests/interop/compare-midi.js tests/interop/compare-regions.js \
	tests/fault/lib.sh tests/interop/lib.sh tests/interop/list-chunks.js \
	tests/interop/list-blocks.js tests/interop/list-leveldb.js tests/interop/read-png.js tests/interop/typed-json.js \
	tests/interop/make-tone.js tests/interop/parse-functions.js tests/interop/play-pack.js \
	tests/interop/run-redstone.js tests/interop/song-notes.js \
	tests/interop/measure-wav.js tests/interop/read-nbt.js tests/interop/read-song.js

# Tests. Each reports in TAP; tests/lib.sh says how the scripts are written.
check_PROGRAMS = tests/fault/nbedit tests/fault/hold-lock tests/bench/keys tests/reference/print
tests_reference_print_SOURCES = tests/reference/print.c tests/reference/completions.c \
	tests/reference/completions.h $(screen_sources)
tests_fault_nbedit_SOURCES = $(nbedit_SOURCES) tests/fault/faults.c
tests_fault_nbedit_LDFLAGS = -Wl,--wrap=write,--wrap=fsync,--wrap=close,--wrap=rename,--wrap=linkat \
	-Wl,--wrap=link,--wrap=unlink,--wrap=ftruncate,--wrap=fstatfs,--wrap=flock,--wrap=library_find \
	-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign
tests_fault_hold_lock_SOURCES = tests/fault/hold_lock.c
tests_bench_keys_SOURCES = tests/bench/keys.c

check_PROGRAMS += tests/leveldb/dump tests/bench/bedrock
tests_leveldb_dump_SOURCES = tests/leveldb/dump.c
leveldb_builder = tests/leveldb/builder.c tests/leveldb/builder.h

fuzz_targets = tests/fuzz/blocks.c tests/fuzz/blocks.h tests/fuzz/lazy.c tests/fuzz/lazy.h \
	tests/fuzz/text_edits.c tests/fuzz/text_edits.h \
	tests/fuzz/targets.c tests/fuzz/targets.h tests/fuzz/leveldb.c tests/fuzz/leveldb.h \
	$(leveldb_builder) tests/leveldb/fake_folder.c tests/leveldb/fake_folder.h
unit_sources = \
	tests/unit/blocks.c \
	tests/unit/commands.c \
	tests/unit/format.c \
	tests/unit/game.c \
	tests/unit/lazy.c \
	tests/unit/leveldb.c \
	tests/unit/limits.c \
	tests/unit/main.c \
	tests/unit/model.c \
	tests/unit/parallel.c \
	tests/unit/samples.c \
	tests/unit/scratch.c \
	tests/unit/splice.c \
	tests/unit/store.c \
	tests/unit/support.c tests/unit/support.h \
	tests/unit/text.c \
	tests/unit/timing.c
tests_unit_unit_SOURCES = $(unit_sources) $(fuzz_targets)
tests_unit_unit_LDADD = $(LDADD) $(CHECK_LIBS)

# The slowest come first, so that a parallel run ends soon after them.
script_tests = \
	tests/fault/worlds.test \
	tests/fault/text.test \
	tests/fault/faults.test \
	tests/fault/runs.test \
	tests/cli/corpus.test \
	tests/interop/blocks.test \
	tests/interop/in_game.test \
	tests/interop/midi.test \
	tests/interop/sounds.test \
	tests/interop/database.test \
	tests/interop/large.test \
	tests/interop/readers.test \
	tests/interop/worlds.test \
	tests/cli/bedrock.test \
	tests/cli/blocks.test \
	tests/cli/json.test \
	tests/cli/odd_files.test \
	tests/cli/splice.test \
	tests/cli/chunks.test \
	tests/cli/commands.test \
	tests/cli/database.test \
	tests/cli/players.test \
	tests/cli/docs.test \
	tests/cli/harness.test \
	tests/cli/leveldb.test \
	tests/cli/mcworld.test \
	tests/cli/nbt.test \
	tests/cli/reference.test \
	tests/cli/runs.test \
	tests/cli/saving.test \
	tests/cli/song.test \
	tests/cli/arrange.test \
	tests/cli/text.test \
	tests/cli/world.test \
	tests/screen/database.test \
	tests/screen/map.test \
	tests/screen/shell.test \
	tests/screen/song.test \
	tests/screen/terminal.test \
	tests/screen/tree.test \
	tests/screen/world.test

TESTS =
if HAVE_CHECK
check_PROGRAMS += tests/unit/unit
TESTS += tests/unit/unit
endif
TESTS += $(script_tests)

LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
TEST_LOG_DRIVER = $(LOG_DRIVER)
TEST_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = NBEDIT_BUILD='$(abs_builddir)'; export NBEDIT_BUILD;

# Needs clang; see scripts/fuzz.
EXTRA_PROGRAMS = tests/fuzz/fuzzer
tests_fuzz_fuzzer_SOURCES = tests/fuzz/main.c $(fuzz_targets)
tests_fuzz_fuzzer_LDFLAGS = -fsanitize=fuzzer

check_PROGRAMS += tests/bench/generate
EXTRA_PROGRAMS += tests/bench/inflate tests/bench/land tests/bench/small-pages
tests_bench_small_pages_SOURCES = tests/bench/small_pages.c
tests_bench_land_SOURCES = tests/bench/land.c
tests_bench_generate_SOURCES = tests/bench/generate.c
tests_bench_inflate_SOURCES = tests/bench/inflate.c
tests_bench_bedrock_SOURCES = tests/bench/bedrock.c $(leveldb_builder)
CLEANFILES += $(EXTRA_PROGRAMS)

.PHONY: bench completions
completions: tests/reference/print
	tests/reference/print bash >$(srcdir)/data/completions/nbedit
	tests/reference/print fish >$(srcdir)/data/completions/nbedit.fish
	tests/reference/print zsh >$(srcdir)/data/completions/_nbedit

bench: nbedit tests/bench/bedrock tests/bench/generate tests/bench/inflate tests/bench/keys tests/bench/land \
		tests/bench/small-pages
	@$(srcdir)/tests/bench/run . $(PARTS)
