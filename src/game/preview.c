#include "game/preview.h"

#include "game/block_state.h"
#include "game/component.h"
#include "game/position.h"
#include "model/value.h"

#include <inttypes.h>

static const Tag *either(const Tag *compound, const char *name, const char *other_name)
{
    const Tag *found = tag_child(compound, bytes_of(name));
    return found ? found : tag_child(compound, bytes_of(other_name));
}

static void put_id(Buffer *out, const Tag *id, Dialect dialect)
{
    if (id->type == TAG_STRING)
        text_put_safe(out, text_head(block_short_name(tag_bytes(id)), 100), dialect.text);
    else
        value_put_brief(out, id, dialect);
}

static void put_custom_name(Buffer *out, const Tag *compound, Dialect dialect)
{
    const Tag *name = tag_lookup(compound, "components.minecraft:custom_name");
    name = name ? name : tag_lookup(compound, "tag.display.Name");
    name = name ? name : tag_lookup(compound, "CustomName");
    if (!name)
        return;
    buffer_puts(out, " \"");
    const size_t start = out->size;
    component_put_text(out, name, dialect);
    if (out->size == start && name->type == TAG_STRING)
        text_put_safe(out, text_head(tag_bytes(name), 100), dialect.text);
    buffer_put(out, '"');
}

/* An item, an entity or a block entity. */
static bool put_thing(Buffer *out, const Tag *compound, const PreviewStyle *style)
{
    const Tag *count = either(compound, "count", "Count");
    const Tag *slot = either(compound, "Slot", "slot");
    const Tag *id = either(compound, "id", count ? "Name" : "identifier");
    BlockPosition position;
    const bool has_position = position_of_thing(compound, &position);

    if (!id || !(count || slot || has_position))
        return false;
    if (id->type == TAG_STRING && id->count == 0) /* Bedrock lists a player's free slots too */
        buffer_puts(out, "empty");
    else if (count && tag_kind(count) == KIND_INTEGER && count->integer != 1)
        buffer_printf(out, "%" PRId64 " %s ", count->integer, style->times);
    put_id(out, id, style->dialect);
    put_custom_name(out, compound, style->dialect);
    if (slot && tag_kind(slot) == KIND_INTEGER)
        buffer_printf(out, ", slot %" PRId64, slot->integer);
    if (has_position)
        buffer_printf(out, " at %d %d %d", position.x, position.y, position.z);
    return true;
}

void preview_put_block_state(Buffer *out, const Tag *state, TextEncoding encoding)
{
    BlockState read;
    if (block_state_of_tag(state, &read))
        block_state_put(out, &read, PROPERTIES_AS_STORED);
    else
        value_put_raw(out, state, (Dialect){.text = encoding});
}

static void put_first_values(Buffer *out, const Tag *container, const PreviewStyle *style,
                             size_t end);

static void put_value(Buffer *out, const Tag *value, const PreviewStyle *style, size_t end)
{
    const Tag *inner = tag_unwrap(value);
    value = inner ? inner : value;
    if (type_is_number(value->type)) {
        value_put_raw(out, value, style->dialect);
    } else if (tag_kind(value) < KIND_ARRAY) {
        value_put_brief(out, value, style->dialect);
    } else if (value->type != TAG_COMPOUND || value->count > 200 || !put_thing(out, value, style)) {
        buffer_put(out, value->type == TAG_COMPOUND ? '{' : '[');
        put_first_values(out, value, style, end);
        buffer_put(out, value->type == TAG_COMPOUND ? '}' : ']');
    }
}

static void put_first_values(Buffer *out, const Tag *container, const PreviewStyle *style,
                             size_t end)
{
    for (uint32_t i = 0; i < container->count && out->size < end; i++) {
        const Tag item = tag_element(container, i);
        buffer_puts(out, i == 0                                                     ? ""
                         : item.type == TAG_COMPOUND && container->type == TAG_LIST ? "; "
                                                                                    : ", ");
        if (container->type == TAG_COMPOUND) {
            text_put_safe(out, text_head(tag_name(&item), style->width), style->dialect.text);
            buffer_puts(out, ": ");
        }
        put_value(out, &item, style, end);
    }
}

void preview_put(Buffer *out, const Tag *container, const PreviewStyle *style)
{
    const Tag *small =
        container->count <= 200 ? container : NULL; /* looking up keys must stay cheap */
    const Tag *name = tag_lookup(small, "name");
    const Tag *address = tag_lookup(small, "ip");
    const Tag *block = tag_lookup(small, "Name");

    if (name && address) {
        value_put_raw(out, name, style->dialect);
        buffer_puts(out, " (");
        value_put_raw(out, address, style->dialect);
        buffer_put(out, ')');
    } else if (block && block->type == TAG_STRING &&
               container->count == 1U + (tag_lookup(small, "Properties") != NULL)) {
        preview_put_block_state(out, container, style->dialect.text);
    } else if (!small || !put_thing(out, container, style)) {
        put_first_values(out, container, style, out->size + style->width);
    }
}
