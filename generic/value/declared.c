#include "value/declared.h"

#include "value/list.h"
#include "value/literal.h"
#include "value/map.h"
#include "value/meter.h"
#include "value/print.h"
#include "value/reachable.h"
#include "value/scan.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *word;
    Type type;
    const char *complaint;
} kinds[] = {
    [DECLARED_STR] = {"str", TYPE_STR, NULL},
    [DECLARED_INT] = {"int", TYPE_INT, "%s expects a 64-bit integer but got %v"},
    [DECLARED_FLOAT] = {"float", TYPE_FLOAT, "%s expects a finite float but got %v"},
    [DECLARED_BOOL] = {"bool", TYPE_BOOL, "%s expects a boolean but got %v"},
    [DECLARED_OBJ] = {"obj", TYPE_OBJ, "%s expects an object such as #12 but got %v"},
    [DECLARED_ERR] = {"err", TYPE_ERR, "%s expects an error such as E_PERM but got %v"},
    [DECLARED_LITERAL] = {"literal", TYPE_NONE, "%s expects a MOO literal but got %v: %s"},
    [DECLARED_LIST] = {"list", TYPE_LIST, "%s expects a list but got %v"},
    [DECLARED_MAP] = {"map", TYPE_MAP, "%s expects a dict but got %v"},
};

Type declared_type(const Declared *type)
{
    return kinds[type->parts[0]].type;
}

static int bad_type(Tcl_Interp *interp, const char *text, const char *reason)
{
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("bad type \"%s\": %s", text, reason));
    Tcl_SetErrorCode(interp, "TCL", "LOOKUP", "TYPE", text, (char *)NULL);
    return TCL_ERROR;
}

static bool find_kind(const char *word, size_t size, DeclaredKind *kind)
{
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        if (word[0] == kinds[i].word[0] && strncmp(word, kinds[i].word, size) == 0 &&
            kinds[i].word[size] == '\0') {
            *kind = (DeclaredKind)i;
            return true;
        }
    }
    return false;
}

int declared_parse(Tcl_Interp *interp, const char *text, Declared *type)
{
    *type = (Declared){{DECLARED_STR}};
    const char *word = text;
    for (int count = 0, wanted = 1;; count++) {
        const size_t size = strcspn(word, ":");
        DeclaredKind kind = DECLARED_STR;
        if (wanted == 0 || !find_kind(word, size, &kind)) {
            return bad_type(interp, text,
                            "must be str, int, float, bool, obj, err, literal, list:T, or map:K:V");
        }
        if (kind >= DECLARED_LIST && count > 0 && type->parts[count - 1] == DECLARED_MAP) {
            return bad_type(interp, text, "a map's key cannot be a list or a map");
        }
        wanted += kind == DECLARED_MAP ? 1 : kind == DECLARED_LIST ? 0 : -1;
        if (count + wanted >= DECLARED_PARTS) {
            return bad_type(interp, text, "a type may have at most 32 parts");
        }
        type->parts[count] = (uint8_t)kind;
        if (word[size] == '\0') {
            return TCL_OK;
        }
        word += size + 1;
    }
}

/* These give TYPE_NONE for a value that does not fit. */

static Value convert_int(Tcl_Obj *object)
{
    Tcl_WideInt integer = 0;
    double real = 0.0;
    if (Tcl_GetWideIntFromObj(NULL, object, &integer) != TCL_OK) {
        return VALUE_NONE;
    }
    /* Tcl 8.6 lets magnitudes up to 2**64 wrap around; the sign gives them away. */
    if (Tcl_GetDoubleFromObj(NULL, object, &real) != TCL_OK || (real < 0.0) != (integer < 0)) {
        return VALUE_NONE;
    }
    return value_int(integer);
}

static Value convert_float(Tcl_Obj *object)
{
    double real = 0.0;
    const bool fits = Tcl_GetDoubleFromObj(NULL, object, &real) == TCL_OK && isfinite(real);
    return fits ? value_float(real) : VALUE_NONE;
}

static Value convert_bool(Tcl_Obj *object)
{
    int truth = 0;
    return Tcl_GetBooleanFromObj(NULL, object, &truth) == TCL_OK ? value_bool(truth != 0)
                                                                 : VALUE_NONE;
}

static Value convert_obj(Tcl_Obj *object)
{
    const char *const text = text_bytes(object);
    if (text[0] != '#' || !scan_is_digit(text[text[1] == '-' ? 2 : 1])) {
        return VALUE_NONE;
    }
    char *end = NULL;
    errno = 0;
    const ObjectId id = strtoll(text + 1, &end, 10);
    return *end == '\0' && errno == 0 ? value_obj(id) : VALUE_NONE;
}

static Value convert_err(Tcl_Obj *object)
{
    ErrorCode code = E_NONE;
    return error_named(text_bytes(object), text_size(object), &code) ? value_err(code) : VALUE_NONE;
}

static Value convert_literal(Meter *meter, Tcl_Obj *object, Tcl_Obj *subject)
{
    LiteralProblem problem;
    const Value value = literal_parse(meter, text_bytes(object), &problem);
    if (problem.message != NULL) {
        const Value reason = text_from_c(problem.message);
        RAISE(meter, E_TYPE, kinds[DECLARED_LITERAL].complaint, text_borrow(subject),
              text_borrow(object), reason);
        value_release(reason);
    }
    return value;
}

static Value convert(Meter *meter, const uint8_t *type, Tcl_Obj *object, Tcl_Obj *subject);

static Value convert_elements(Meter *meter, const uint8_t *type, const List *strings,
                              Tcl_Obj *subject)
{
    const Value list = list_new(meter, strings->length);
    for (Tcl_Size i = 0; i < strings->length && !value_failed(list); i++) {
        const Value item = convert(meter, type, strings->strings[i], subject);
        if (value_failed(item)) {
            return value_if(false, list);
        }
        list_push(list.list, item);
    }
    return list;
}

/* A dict may repeat a key, and the last counts. Two that only MOO takes for one are refused. */
static bool keys_stay_apart(Meter *meter, const uint8_t *type, const List *strings,
                            Tcl_Obj *subject)
{
    Value spellings = map_new();
    bool apart = true;
    for (Tcl_Size i = 0; i < strings->length && apart; i += 2) {
        Tcl_Obj *const spelling = strings->strings[i];
        const Value key = convert(meter, type, spelling, subject);
        const MapNode *const earlier = value_failed(key) ? NULL : map_find(spellings.map, key);
        if (earlier == NULL) {
            apart = !value_failed(key) && map_put(meter, &spellings, key, text_from_obj(spelling));
        } else if (text_compare(earlier->value.text, spelling, true) != 0) {
            apart = REFUSE(meter, E_INVARG, "%s has the keys %v and %v, which are one key in MOO",
                           text_borrow(subject), earlier->value, text_borrow(spelling));
        }
        value_release(key);
    }
    value_release(spellings);
    return apart;
}

static Value convert_entries(Meter *meter, const uint8_t *type, const List *strings,
                             Tcl_Obj *subject)
{
    if (strings->length % 2 != 0) {
        return VALUE_NONE;
    }
    Value map = map_new();
    bool stored = true;
    for (Tcl_Size i = 0; i < strings->length && stored; i += 2) {
        const Value key = convert(meter, type, strings->strings[i], subject);
        const Value value = value_failed(key) || !map_accepts_key(meter, key)
                                ? VALUE_FAILED
                                : convert(meter, type + 1, strings->strings[i + 1], subject);
        stored = !value_failed(value) && map_put(meter, &map, key, value);
        value_release(key);
    }
    return value_if(stored && (map_length(map.map) == strings->length / 2 ||
                               keys_stay_apart(meter, type, strings, subject)),
                    map);
}

static Value convert_collection(Meter *meter, const uint8_t *type, Tcl_Obj *object,
                                Tcl_Obj *subject)
{
    const Value strings = list_borrow(object);
    if (strings.type == TYPE_NONE || (type[0] == DECLARED_LIST && type[1] == DECLARED_STR)) {
        return strings;
    }
    const Value value = type[0] == DECLARED_LIST
                            ? convert_elements(meter, type + 1, strings.list, subject)
                            : convert_entries(meter, type + 1, strings.list, subject);
    value_release(strings);
    return value;
}

static Value convert_or_none(Meter *meter, const uint8_t *type, Tcl_Obj *object, Tcl_Obj *subject)
{
    switch ((DeclaredKind)*type) {
    case DECLARED_STR:
        return text_from_obj(object);
    case DECLARED_INT:
        return convert_int(object);
    case DECLARED_FLOAT:
        return convert_float(object);
    case DECLARED_BOOL:
        return convert_bool(object);
    case DECLARED_OBJ:
        return convert_obj(object);
    case DECLARED_ERR:
        return convert_err(object);
    case DECLARED_LITERAL:
        return convert_literal(meter, object, subject);
    default:
        return convert_collection(meter, type, object, subject);
    }
}

static Value convert(Meter *meter, const uint8_t *type, Tcl_Obj *object, Tcl_Obj *subject)
{
    const Value value = convert_or_none(meter, type, object, subject);
    if (value.type != TYPE_NONE) {
        return value;
    }
    return RAISE(meter, E_TYPE, kinds[*type].complaint, text_borrow(subject), text_borrow(object));
}

Value declared_convert(Meter *meter, const Declared *type, Tcl_Obj *object, Tcl_Obj *subject)
{
    return convert(meter, type->parts, object, subject);
}

static const uint8_t *type_of_part(const uint8_t *type, Tcl_Size index)
{
    return type + 1 + (*type == DECLARED_MAP ? index % 2 : 0);
}

static Value admits(Meter *meter, const uint8_t *type, Value value)
{
    if (*type == DECLARED_LITERAL || value.type != kinds[*type].type) {
        return value_int(*type == DECLARED_LITERAL);
    }
    const bool is_borrowed =
        value.type == TYPE_LIST && value.list->strings != NULL && type[1] == DECLARED_STR;
    Value fits = value_if(meter_spend(meter, 1), value_int(1));
    for (Tcl_Size i = 0; !is_borrowed && i < reachable_count_parts(value) && value_is_true(fits);
         i++) {
        fits = admits(meter, type_of_part(type, i), reachable_part(value, i));
    }
    return fits;
}

Value declared_admits(Meter *meter, const Declared *type, Value value)
{
    return admits(meter, type->parts, value);
}

/* The value with each part that was declared `literal` replaced by its literal. */
static Value quote_literals(Meter *meter, const uint8_t *type, Value value)
{
    if (*type == DECLARED_LITERAL) {
        return value_to_exact_literal(meter, value);
    }
    if (!value_is_collection(value) || value.type != kinds[*type].type) {
        return value_retain(value);
    }
    const Value quoted = list_new(meter, reachable_count_parts(value));
    for (Tcl_Size i = 0; i < reachable_count_parts(value) && !value_failed(quoted); i++) {
        const Value part = quote_literals(meter, type_of_part(type, i), reachable_part(value, i));
        if (value_failed(part)) {
            return value_if(false, quoted);
        }
        list_push(quoted.list, part);
    }
    return quoted;
}

Tcl_Obj *declared_export(Meter *meter, const Declared *type, Value value)
{
    const bool has_literal = memchr(type->parts, DECLARED_LITERAL, sizeof type->parts) != NULL;
    const Value outgoing =
        has_literal ? quote_literals(meter, type->parts, value) : value_retain(value);
    Tcl_Obj *const object = value_failed(outgoing) ? NULL : value_to_tcl(meter, outgoing);
    if (object != NULL) {
        Tcl_IncrRefCount(object);
    }
    value_release(outgoing);
    return object;
}
