#include "assign/inspect.h"

#include <string.h>

HeldAs inspect_form(const Tcl_Obj *value)
{
    static const struct {
        const char *name;
        HeldAs form;
    } types[] = {{"int", HELD_AS_NUMBER},     {"list", HELD_AS_LIST},
                 {"dict", HELD_AS_DICT},      {"string", HELD_AS_UNICODE},
                 {"double", HELD_AS_NUMBER},  {"bignum", HELD_AS_NUMBER},
                 {"wideInt", HELD_AS_NUMBER}, {"bytearray", HELD_AS_BYTES}};
    if (value->typePtr != NULL) {
        const char *const name = value->typePtr->name;
        for (Tcl_Size i = 0; i < COUNT_OF(types); i++) {
            if (*name == *types[i].name && strcmp(name, types[i].name) == 0) {
                const HeldAs form = types[i].form;
                return value->bytes == NULL || form == HELD_AS_NUMBER ? form : HELD_AS_TEXT;
            }
        }
    }
    return HELD_AS_TEXT;
}

/* A value's characters where they lie. Text is taken as bytes, which is exact for ASCII. */
typedef struct {
    const unsigned char *bytes;
    const Tcl_UniChar *units; /* if there are no bytes */
    Tcl_Size length, next;
} Reader;

static Reader reader_of(Tcl_Obj *value, HeldAs form)
{
    Reader reader = {0};
    if (form == HELD_AS_UNICODE) {
        reader.units = Tcl_GetUnicodeFromObj(value, &reader.length);
    } else if (form == HELD_AS_BYTES) {
        reader.bytes = Tcl_GetByteArrayFromObj(value, &reader.length);
    } else {
        reader.bytes = (const unsigned char *)Tcl_GetStringFromObj(value, &reader.length);
    }
    return reader;
}

static bool skip_one(Reader *reader, const char *choices)
{
    if (reader->next == reader->length) {
        return false;
    }
    const int found =
        reader->units != NULL ? reader->units[reader->next] : reader->bytes[reader->next];
    while (*choices != '\0' && *choices != found) {
        choices++;
    }
    reader->next += *choices != '\0' ? 1 : 0;
    return *choices != '\0';
}

static bool skip_all(Reader *reader, const char *choices)
{
    const Tcl_Size start = reader->next;
    while (skip_one(reader, choices)) {
    }
    return reader->next > start;
}

/* Stops at the first character that rules out `false`, `no`, `off` and a zero. */
static bool may_be_false(Reader reader, bool allows_space)
{
    static const char digits[] = "0123456789";
    const char *const space = allows_space ? WHITE_SPACE : "";
    if (skip_one(&reader, "fnoFNO")) {
        return reader.length < (Tcl_Size)sizeof "false";
    }
    skip_all(&reader, space);
    skip_one(&reader, "+-");
    if (skip_all(&reader, "0") && skip_one(&reader, "xobdXOBD")) {
        skip_all(&reader, "0");
    } else {
        /* Other digits can still round to zero, given a fraction or an exponent. */
        const bool has_whole_part = skip_all(&reader, digits);
        if (skip_one(&reader, ".")) {
            skip_all(&reader, digits);
        }
        if (skip_one(&reader, "eE")) {
            skip_one(&reader, "+-");
            skip_all(&reader, digits);
        } else if (has_whole_part) {
            return false;
        }
    }
    skip_all(&reader, space);
    return reader.next == reader.length;
}

static Tcl_Size size_of(Tcl_Obj *value, HeldAs form)
{
    Tcl_Size size = 1;
    if (form == HELD_AS_LIST) {
        Tcl_ListObjLength(NULL, value, &size);
    } else if (form == HELD_AS_DICT) {
        Tcl_DictObjSize(NULL, value, &size);
    } else if (form != HELD_AS_NUMBER) {
        size = reader_of(value, form).length;
    }
    return size;
}

bool inspect_is_empty(Tcl_Obj *value)
{
    return value->bytes != NULL ? value->length == 0 : size_of(value, inspect_form(value)) == 0;
}

/* Numbers that fit a machine word own no memory. */
static bool is_cheap_to_spell(const Tcl_Obj *value)
{
    return value->bytes != NULL || value->typePtr->freeIntRepProc == NULL ||
           inspect_form(value) == HELD_AS_UNICODE;
}

bool inspect_is_surely_same(Tcl_Obj *left, Tcl_Obj *right)
{
    return left == right || (is_cheap_to_spell(left) && is_cheap_to_spell(right) &&
                             strcmp(Tcl_GetString(left), Tcl_GetString(right)) == 0);
}

bool inspect_is_false(Tcl_Obj *value)
{
    if (inspect_is_empty(value)) {
        return true;
    }
    /* A list of one reads as its element, unless that needs braces, which make it true. */
    HeldAs form = inspect_form(value);
    const bool is_element = form == HELD_AS_LIST;
    while (form == HELD_AS_LIST && size_of(value, form) == 1) {
        Tcl_ListObjIndex(NULL, value, 0, &value);
        form = inspect_form(value);
    }
    if (form == HELD_AS_LIST || form == HELD_AS_DICT) {
        return false;
    }
    const bool needs_reading = form != HELD_AS_NUMBER || (is_element && value->bytes != NULL);
    if (needs_reading && !may_be_false(reader_of(value, form), !is_element)) {
        return false;
    }
    int truth;
    return Tcl_GetBooleanFromObj(NULL, value, &truth) == TCL_OK && truth == 0;
}

int inspect_first(Tcl_Interp *interp, Tcl_Obj *list, Tcl_Obj **first)
{
    const HeldAs form = inspect_form(list);
    if (form == HELD_AS_NUMBER && list->bytes == NULL) {
        *first = list;
        return TCL_OK;
    }
    if (form != HELD_AS_DICT) {
        return Tcl_ListObjIndex(interp, list, 0, first);
    }
    Tcl_DictSearch search;
    int is_done = 1;
    Tcl_DictObjFirst(NULL, list, &search, first, NULL, &is_done);
    Tcl_DictObjDone(&search);
    *first = is_done ? NULL : *first;
    return TCL_OK;
}

Tcl_Obj *inspect_new_prefix(Tcl_Obj *value, Tcl_Size size, bool *is_whole)
{
    const HeldAs form = inspect_form(value);
    const Reader reader = reader_of(value, form);
    *is_whole = reader.length <= size;
    size = *is_whole ? reader.length : size;
    if (form == HELD_AS_UNICODE) {
        return Tcl_NewUnicodeObj(reader.units, size);
    }
    if (form == HELD_AS_BYTES) {
        return Tcl_NewByteArrayObj(reader.bytes, size);
    }
    while (size > 0 && (reader.bytes[size] & 0xC0) == 0x80) {
        size--;
    }
    return Tcl_NewStringObj((const char *)reader.bytes, size);
}
