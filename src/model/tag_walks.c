/* Those of tag.h's functions that go through a whole subtree, and leave what is lazy unbuilt. */
#include "model/lazy.h"

bool tag_identical(const Tag *a, const Tag *b)
{
    Unbuilt left;
    Unbuilt right;

    if (a->type != b->type)
        return false;
    if (type_is_number(a->type))
        return a->bits == b->bits;
    if (!tag_has_items(a))
        return bytes_equal(tag_bytes(a), tag_bytes(b));
    if (tag_is_unbuilt(a, &left) && tag_is_unbuilt(b, &right) && left.build == right.build)
        return bytes_equal(left.bytes, right.bytes);
    if (a->count != b->count || tag_element_type(a) != tag_element_type(b))
        return false;
    for (uint32_t i = 0; i < a->count; i++)
        if (!bytes_equal(tag_name(tag_item(a, i)), tag_name(tag_item(b, i))) ||
            !tag_identical(tag_item(a, i), tag_item(b, i)))
            return false;
    return true;
}

typedef struct {
    TagSurvey found;
    uint32_t depth;
} Surveyor;

static bool survey_tag(const Tag *tag, void *context)
{
    Surveyor *surveyor = context;
    TagSurvey *survey = &surveyor->found;
    Unbuilt unbuilt;

    if (tag_is_unbuilt(tag, &unbuilt))
        return lazy_visit(tag, survey_tag, surveyor);
    survey->tags++;
    survey->has_extended |= type_is_extended(tag->type) || type_is_extended(tag->item_type);
    if (tag->type == TAG_STRING)
        survey->longest_string = MAX(survey->longest_string, tag->count);
    if (tag->type != TAG_LIST && tag->type != TAG_COMPOUND)
        return true;
    surveyor->depth++;
    survey->depth = MAX(survey->depth, surveyor->depth);
    for (uint32_t i = 0; i < tag->count; i++)
        survey_tag(tag_item(tag, i), surveyor);
    surveyor->depth--;
    return true;
}

TagSurvey tag_survey(const Tag *tag)
{
    Surveyor surveyor = {0};
    survey_tag(tag, &surveyor);
    return surveyor.found;
}
