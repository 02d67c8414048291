#include "game/inventory.h"

#include "base/nearest.h"
#include "base/number.h"
#include "game/block_state.h"
#include "game/player.h"
#include "game/tables.h"
#include "game/text_table.h"
#include "game/version.h"

enum { PLAYER_SLOTS = 36, ENDER_SLOTS = 27, USUAL_STACK = 64 };

/* For a table of names and numbers. A mod's things are in none. */
static uint32_t look_up(TableRow *table, Bytes id, uint32_t otherwise)
{
    const Bytes name = block_short_name(id);
    int64_t number = 0;

    if (bytes_find(name, bytes_of(":")) != SIZE_MAX)
        return otherwise;
    for (TableRow *row = table; (*row)[AMOUNT_NAME]; row++)
        if (bytes_fit_pattern(name, bytes_of((*row)[AMOUNT_NAME])) &&
            number_parse_integer(bytes_of((*row)[AMOUNT_NUMBER]), &number))
            return (uint32_t)number;
    return otherwise;
}

uint32_t item_stack_size(Bytes id)
{
    return look_up(items_table, id, USUAL_STACK);
}

bool item_parse_id(Arena *arena, Bytes text, Bytes *id, Error *error)
{
    const size_t colon = bytes_find(text, bytes_of(":"));
    bool is_valid = text.size > 0 && colon != 0 && colon != text.size - 1;
    Buffer full = {0};

    for (size_t i = 0; i < text.size; i++)
        is_valid &= is_letter(text.data[i]) || is_digit(text.data[i]) ||
                    is_one_of(text.data[i], "_-./") || i == colon;
    if (!is_valid || bytes_are_caseless(text, "air") ||
        bytes_are_caseless(text, GAME_NAMESPACE "air") || number_parse_integer(text, &(int64_t){0}))
        return FAIL(error, "expected an item's id, such as diamond or mod:thing, not '%.*s'",
                    BYTES_ARGS(text));
    buffer_puts(&full, colon == SIZE_MAX ? GAME_NAMESPACE : "");
    for (size_t i = 0; i < text.size; i++)
        buffer_put(&full, to_lower(text.data[i]));
    *id = (Bytes){full.failed ? NULL : arena_copy(arena, buffer_bytes(&full)), full.size};
    buffer_free(&full);
    return id->data || FAIL_MEMORY(error);
}

bool item_check_id(Bytes id, Error *problem)
{
    Nearest nearest = {.typed = block_short_name(id)};

    if (!bytes_start_with(id, GAME_NAMESPACE))
        return true;
    for (Bytes rest = item_names_text; rest.size > 0;) {
        const Bytes name = bytes_split(&rest, '\n');
        if (bytes_equal(name, nearest.typed))
            return true;
        nearest_offer(&nearest, name);
    }
    return FAIL_AS(problem, ERROR_MISSING, "no such item is known (the nearest is %.*s)",
                   BYTES_ARGS(nearest.best));
}

static const char *const ender_lists[] = {"EnderItems", "EnderChestInventory"};

bool inventory_is_list(const Place *place)
{
    const Tag *list = place->tag;
    return list && list->type == TAG_LIST &&
           (list->count == 0 || list->item_type == TAG_COMPOUND) &&
           (bytes_are(tag_name(list), "Inventory") || bytes_are(tag_name(list), ender_lists[0]) ||
            bytes_are(tag_name(list), ender_lists[1]) || bytes_are(tag_name(list), "Items"));
}

static Bytes id_of(const Tag *thing)
{
    const Tag *id = tag_lookup(thing, "id");
    return id && id->type == TAG_STRING ? tag_bytes(id) : (Bytes){0};
}

bool inventory_around(const Place *place, Place room[2], Inventory *inventory, Error *error)
{
    const Place *player = player_around(place, room);

    if (player) {
        const Tag *list = place_ancestor(place, player->depth + 1)->tag;
        *inventory = (Inventory){player, "Inventory", PLAYER_SLOTS};
        for (size_t i = 0; list && i < COUNT_OF(ender_lists); i++)
            if (bytes_are(tag_name(list), ender_lists[i]))
                *inventory = (Inventory){player, ender_lists[i], ENDER_SLOTS};
        return true;
    }
    for (; place; place = place->parent) {
        const Bytes id = id_of(place->tag);
        const bool is_stack = tag_lookup(place->tag, "Slot") || tag_lookup(place->tag, "Count") ||
                              tag_lookup(place->tag, "count");
        *inventory = (Inventory){place, "Items", is_stack ? 0 : look_up(containers_table, id, 0)};
        if (inventory->slots > 0 && tag_lookup(place->tag, "LootTable"))
            return FAIL(error, "the game has yet to fill this from its LootTable, and would ignore "
                               "other items; remove that tag first");
        if (inventory->slots > 0)
            return true;
        if (!is_stack && tag_lookup(place->tag, "Items"))
            return FAIL(error, "it is not known which slots '%.*s' has; use 'add Items[] VALUE'",
                        BYTES_ARGS(id));
    }
    return FAIL(error, "there is no player or container here; go to one with 'player WHO' or cd");
}

static Tag named(const char *name, Tag tag)
{
    tag_set_name(&tag, bytes_of(name));
    return tag;
}

static bool make_bedrock_stack(Arena *arena, Bytes id, uint32_t count, uint32_t slot, Tag *stack,
                               Error *error)
{
    Tag text;
    if (!tag_make_bytes(arena, TAG_STRING, id, &text, error))
        return false;
    const Tag fields[] = {
        named("Count", tag_from_bits(TAG_BYTE, count)),
        named("Damage", tag_from_bits(TAG_SHORT, 0)),
        named("Name", text),
        named("Slot", tag_from_bits(TAG_BYTE, slot)),
        named("WasPickedUp", tag_from_bits(TAG_BYTE, 0)),
    };
    return tag_make_container(arena, TAG_COMPOUND, fields, COUNT_OF(fields), stack, error);
}

static bool make_java_stack(Arena *arena, int32_t version, Bytes id, uint32_t count, uint32_t slot,
                            Tag *stack, Error *error)
{
    Tag text;
    if (!tag_make_bytes(arena, TAG_STRING, id, &text, error))
        return false;
    const Tag fields[] = {
        named("Slot", tag_from_bits(TAG_BYTE, slot)),
        named("id", text),
        version >= VERSION_1_20_5 ? named("count", tag_int(count))
                                  : named("Count", tag_from_bits(TAG_BYTE, count)),
        named("Damage", tag_from_bits(TAG_SHORT, 0)),
    };
    return tag_make_container(arena, TAG_COMPOUND, fields,
                              COUNT_OF(fields) - (version >= VERSION_1_13), stack, error);
}

/* Bedrock keeps a player's empty slots in the list. */
static bool is_empty_slot(const Tag *stack)
{
    const Tag *name = tag_lookup(stack, "Name");
    return name && name->type == TAG_STRING && name->count == 0;
}

static bool put_stack(Edit *edit, const Place *list, Tag stack, Error *error)
{
    for (uint32_t i = 0; i < list->tag->count; i++) {
        const Place old = place_item(list, i);
        const Tag *slot = tag_lookup(old.tag, "Slot");
        if (is_empty_slot(old.tag) && slot && tag_identical(slot, tag_lookup(&stack, "Slot")))
            return edit_replace(edit, &old, stack, error);
    }
    return edit_insert(edit, list, list->tag->count, stack, error);
}

static bool find_free_slots(const Tag *list, uint32_t slots, uint64_t *free_slots, Error *error)
{
    *free_slots = (UINT64_C(1) << slots) - 1;
    if (list && (list->type != TAG_LIST || (list->count > 0 && list->item_type != TAG_COMPOUND)))
        return FAIL(error, "%.*s is no list of items", BYTES_ARGS(tag_name(list)));
    for (uint32_t i = 0; list && i < list->count; i++) {
        const Tag *slot = tag_lookup(tag_item(list, i), "Slot");
        const Tag *id = tag_lookup(tag_item(list, i), "id");
        const int64_t number = slot && tag_kind(slot) == KIND_INTEGER ? slot->integer : 0;
        if (id && id->type == TAG_SHORT)
            return FAIL(error,
                        "items here have numbers, as in old versions; use 'add' with the number");
        if (number >= 0 && number < slots && !is_empty_slot(tag_item(list, i)))
            *free_slots &= ~(UINT64_C(1) << number);
    }
    return true;
}

bool inventory_give(Edit *edit, Edition edition, const Inventory *inventory, Bytes id,
                    uint32_t count, uint32_t *first, Error *error)
{
    const Place *holder = inventory->holder;
    const uint32_t size = item_stack_size(id);
    const uint32_t needed = (count + size - 1) / size;
    uint64_t free_slots = 0;

    if (!find_free_slots(tag_lookup(holder->tag, inventory->list), inventory->slots, &free_slots,
                         error))
        return false;
    const uint32_t room = (uint32_t)__builtin_popcountll(free_slots);
    if (room < needed)
        return FAIL(error, "there is no room in %s: that takes %u slot%s, and %u %s free",
                    inventory->list, needed, plural(needed), room, room == 1 ? "is" : "are");
    if (!tag_lookup(holder->tag, inventory->list) &&
        !edit_insert(edit, holder, holder->tag->count,
                     named(inventory->list, (Tag){.type = TAG_LIST}), error))
        return false;

    const Place list = place_of_child(holder, tag_lookup(holder->tag, inventory->list));
    *first = (uint32_t)__builtin_ctzll(free_slots);
    for (; count > 0; count -= MIN(count, size), free_slots &= free_slots - 1) {
        Arena *arena = &edit->document->arena;
        const uint32_t slot = (uint32_t)__builtin_ctzll(free_slots);
        Tag stack;
        const bool is_made =
            edition == EDITION_BEDROCK
                ? make_bedrock_stack(arena, id, MIN(count, size), slot, &stack, error)
                : make_java_stack(arena, version_at(holder), id, MIN(count, size), slot, &stack,
                                  error);
        if (!is_made || !put_stack(edit, &list, stack, error))
            return false;
    }
    return true;
}
