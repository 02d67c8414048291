#include "model/type.h"

#include "base/nearest.h"

const TypeInfo type_table[TAG_TYPE_LIMIT] = {
    [TAG_END] = {"end", "TAG_End", .kind = KIND_NONE},
    [TAG_BYTE] = {"byte", "TAG_Byte", KIND_INTEGER, .width = 1, .suffix = 'b'},
    [TAG_SHORT] = {"short", "TAG_Short", KIND_INTEGER, .width = 2, .suffix = 's'},
    [TAG_INT] = {"int", "TAG_Int", KIND_INTEGER, .width = 4},
    [TAG_LONG] = {"long", "TAG_Long", KIND_INTEGER, .width = 8, .suffix = 'L'},
    [TAG_FLOAT] = {"float", "TAG_Float", KIND_REAL, .width = 4, .suffix = 'f'},
    [TAG_DOUBLE] = {"double", "TAG_Double", KIND_REAL, .width = 8, .suffix = 'd'},
    [TAG_BYTE_ARRAY] = {"byte_array", "TAG_Byte_Array", KIND_ARRAY, TAG_BYTE, .suffix = 'B'},
    [TAG_STRING] = {"string", "TAG_String", .kind = KIND_STRING},
    [TAG_LIST] = {"list", "TAG_List", .kind = KIND_LIST},
    [TAG_COMPOUND] = {"compound", "TAG_Compound", .kind = KIND_COMPOUND},
    [TAG_INT_ARRAY] = {"int_array", "TAG_Int_Array", KIND_ARRAY, TAG_INT, .suffix = 'I'},
    [TAG_LONG_ARRAY] = {"long_array", "TAG_Long_Array", KIND_ARRAY, TAG_LONG, .suffix = 'L'},

    [TAG_IMAGE_ARRAY] = {"image_array", "TAG_Image_Array", KIND_LIST, .element = TAG_IMAGE},
    [TAG_ULONG_ARRAY] = {"ulong_array", "TAG_ULong_Array", KIND_ARRAY, .element = TAG_ULONG},
    [TAG_UINT_ARRAY] = {"uint_array", "TAG_UInt_Array", KIND_ARRAY, .element = TAG_UINT},
    [TAG_USHORT_ARRAY] = {"ushort_array", "TAG_UShort_Array", KIND_ARRAY, .element = TAG_USHORT},
    [TAG_SBYTE_ARRAY] = {"sbyte_array", "TAG_SByte_Array", KIND_ARRAY, .element = TAG_SBYTE},
    [TAG_DOUBLE_ARRAY] = {"double_array", "TAG_Double_Array", KIND_ARRAY, .element = TAG_DOUBLE},
    [TAG_FLOAT_ARRAY] = {"float_array", "TAG_Float_Array", KIND_ARRAY, .element = TAG_FLOAT},
    [TAG_SLONG_ARRAY] = {"slong_array", "TAG_SLong_Array", KIND_ARRAY, .element = TAG_LONG},
    [TAG_TIMESPAN] = {"timespan", "TAG_TimeSpan", KIND_INTEGER, .width = 8},
    [TAG_DATETIME] = {"datetime", "TAG_DateTime", KIND_INTEGER, .width = 8},
    [TAG_SHORT_ARRAY] = {"short_array", "TAG_Short_Array", KIND_ARRAY, .element = TAG_SHORT},
    [TAG_ULONG] = {"ulong", "TAG_ULong", KIND_INTEGER, .width = 8, .is_unsigned = true},
    [TAG_UINT] = {"uint", "TAG_UInt", KIND_INTEGER, .width = 4, .is_unsigned = true},
    [TAG_USHORT] = {"ushort", "TAG_UShort", KIND_INTEGER, .width = 2, .is_unsigned = true},
    [TAG_SBYTE] = {"sbyte", "TAG_SByte", KIND_INTEGER, .width = 1},
    [TAG_IMAGE] = {"image", "TAG_Image", .kind = KIND_BLOB},
    [TAG_IP] = {"ip", "TAG_IP", .kind = KIND_BLOB},
    [TAG_MAC] = {"mac", "TAG_MAC", KIND_INTEGER, .width = 6, .is_unsigned = true},
};

const char *type_name(TagType type)
{
    if (type == TAG_SEALED)
        return "chunk";
    return type_table[type].name ? type_table[type].name : "unknown";
}

bool type_find(Bytes name, TagType *type, Error *error)
{
    Nearest nearest = {.typed = name};
    for (*type = TAG_END; *type < TAG_TYPE_LIMIT; (*type)++) {
        const TypeInfo *info = type_info(*type);
        if (info->name &&
            (bytes_are_caseless(name, info->name) || bytes_are_caseless(name, info->long_name)))
            return true;
    }
    for (size_t id = TAG_BYTE; id < TAG_TYPE_LIMIT; id++)
        if (type_table[id].name)
            nearest_offer(&nearest,
                          bytes_of(bytes_start_with(name, "TAG") ? type_table[id].long_name
                                                                 : type_table[id].name));
    *type = TAG_END;
    error_set(error, ERROR_INVALID, "unknown type '%.*s'", BYTES_ARGS(name));
    nearest_suggest(&nearest, error);
    return false;
}
