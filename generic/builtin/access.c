#include "builtin/access.h"

#include "value/list.h"
#include "world/anonymous.h"

Value access_function_name(const Call *call)
{
    return text_from_c(
        runtime_builtin(call->task->machine->runtime, call->function)->signature.name);
}

/* The format's operands are the function's name, the programmer and the subject. */
static bool refuse(const Call *call, const char *format, Value subject)
{
    const Value name = access_function_name(call);
    RAISE(call->meter, E_PERM, format, name, value_obj(access_programmer(call)), subject);
    value_release(name);
    return false;
}

bool access_check(const Call *call, bool is_allowed, Value subject)
{
    return is_allowed || refuse(call, "%s() is not allowed to %v for %v", subject);
}

bool access_needs_wizard(const Call *call)
{
    return access_is_wizard(call) ||
           refuse(call, "%s() is for wizards, and %v is not one", VALUE_NONE);
}

bool access_needs_programmer(const Call *call)
{
    return world_has_flag(access_world(call), access_programmer(call), FLAG_PROGRAMMER) ||
           refuse(call, "%s() is for programmers, and %v is not one", VALUE_NONE);
}

static bool is_unnumbered(Value value)
{
    return value.type == TYPE_ANON || value.type == TYPE_WAIF;
}

bool access_has_number(const Call *call, Value value)
{
    return value.type == TYPE_OBJ ||
           REFUSE(call->meter, E_TYPE,
                  is_unnumbered(value) ? "expected an object that has a number, not %t"
                                       : "expected an object, not %t",
                  value);
}

bool access_is_object(const Call *call, Value value)
{
    return is_unnumbered(value) || access_has_number(call, value);
}

const Object *access_object_or(const Call *call, Value value, ErrorCode if_invalid)
{
    const Object *const object =
        value.type == TYPE_OBJ ? world_object(access_world(call), value.integer) : NULL;
    if (object == NULL && access_has_number(call, value)) {
        RAISE(call->meter, if_invalid, "%v is not a valid object", value);
    }
    return object;
}

const Object *access_any_object_or(const Call *call, Value value, ErrorCode if_invalid)
{
    if (!is_unnumbered(value)) {
        return access_object_or(call, value, if_invalid);
    }
    if (value.type == TYPE_WAIF) {
        RAISE(call->meter, if_invalid, "%v is not a valid object", value);
        return NULL;
    }
    const Object *const object = anonymous_object(access_world(call), value.anon);
    if (object == NULL) {
        RAISE(call->meter, if_invalid, "this anonymous object is not valid");
    }
    return object;
}

static const Object *if_allowed(const Call *call, const Object *object, ObjectFlag flag)
{
    return object != NULL && access_check(call, access_allows(call, object, flag), call->args[0])
               ? object
               : NULL;
}

const Object *access_readable(const Call *call)
{
    return if_allowed(call, access_any_object(call, call->args[0]), FLAG_READ);
}

const Object *access_permitted(const Call *call, ObjectFlag flag)
{
    return if_allowed(call, access_object(call, call->args[0]), flag);
}

bool access_are_objects(Value value)
{
    for (Tcl_Size i = 0; value.type == TYPE_LIST && i < value.list->length; i++) {
        if (list_at(value.list, i).type != TYPE_OBJ) {
            return false;
        }
    }
    return value.type == TYPE_OBJ || value.type == TYPE_LIST;
}

bool access_has_shape(const List *list, const char *letters)
{
    bool fits = (size_t)list->length == strlen(letters);
    for (Tcl_Size i = 0; i < list->length && fits; i++) {
        fits = list_at(list, i).type == signature_type(letters[i]);
    }
    return fits;
}

bool access_parse_flags(const Call *call, Value text, const char *known, unsigned *flags)
{
    *flags = 0;
    for (const char *at = text_bytes(text.text); *at != '\0'; at++) {
        const char *const letter = strchr(known, (int)text_fold((unsigned char)*at));
        if (letter == NULL) {
            return REFUSE(call->meter, E_INVARG, "%v has a letter that is no permission", text);
        }
        *flags |= 1U << (letter - known);
    }
    return meter_spend(call->meter, text_size(text.text));
}

Value access_spell_flags(unsigned flags, const char *known)
{
    char letters[8];
    Tcl_Size count = 0;
    for (unsigned i = 0; known[i] != '\0'; i++) {
        if ((flags >> i & 1) != 0) {
            letters[count++] = known[i];
        }
    }
    return text_from_bytes(letters, count);
}
