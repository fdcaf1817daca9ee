#include "value/value.h"

#include "value/list.h"
#include "value/map.h"
#include "value/text.h"

bool value_is_true(Value value)
{
    switch (value.type) {
    case TYPE_INT:
    case TYPE_BOOL:
        return value.integer != 0;
    case TYPE_FLOAT:
        return value.real != 0.0;
    case TYPE_STR:
        return text_size(value.text) != 0;
    case TYPE_LIST:
        return value.list->length != 0;
    case TYPE_MAP:
        return value.map->root != NULL;
    default:
        return false;
    }
}

const char *type_name(Type type)
{
    switch (type) {
    case TYPE_INT:
        return "integer";
    case TYPE_OBJ:
        return "object";
    case TYPE_STR:
        return "string";
    case TYPE_ERR:
        return "error";
    case TYPE_LIST:
        return "list";
    case TYPE_FLOAT:
        return "float";
    case TYPE_MAP:
        return "map";
    case TYPE_ANON:
        return "anonymous object";
    case TYPE_WAIF:
        return "waif";
    case TYPE_BOOL:
        return "bool";
    default:
        return "none";
    }
}

static const struct {
    const char *name, *message;
} errors[] = {
#define X(name, message) {#name, message},
    MOO_ERRORS(X)
#undef X
};

const char *error_name(ErrorCode code)
{
    return errors[code].name;
}

const char *error_message(ErrorCode code)
{
    return errors[code].message;
}

bool error_named(const char *name, Tcl_Size length, ErrorCode *code)
{
    if (length < 3 || name[1] != '_') {
        return false;
    }
    for (int i = 0; i < ERROR_COUNT; i++) {
        if ((name[2] | CASE_BIT) == (errors[i].name[2] | CASE_BIT) &&
            text_is_word(name, length, errors[i].name)) {
            *code = (ErrorCode)i;
            return true;
        }
    }
    return false;
}
