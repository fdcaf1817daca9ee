#include "assign/each/cursor.h"

#include "assign/error.h"
#include "assign/hold.h"

/* The keys and values of a dict, in order. */
static Tcl_Obj *new_pairs(Tcl_Obj *dict)
{
    Tcl_Obj *const pairs = Tcl_NewListObj(0, NULL);
    Tcl_DictSearch search;
    Tcl_Obj *key, *value;
    int done = 1;
    Tcl_DictObjFirst(NULL, dict, &search, &key, &value, &done);
    for (; !done; Tcl_DictObjNext(&search, &key, &value, &done)) {
        Tcl_ListObjAppendElement(NULL, pairs, key);
        Tcl_ListObjAppendElement(NULL, pairs, value);
    }
    return pairs;
}

static BORROWED Tcl_Obj *element(Tcl_Obj *list, int64_t index)
{
    Tcl_Obj *found = NULL;
    Tcl_ListObjIndex(NULL, list, (Tcl_Size)index, &found);
    return found;
}

/* NULL also if `dict` is NULL or no dict. */
static BORROWED Tcl_Obj *look_up(Tcl_Obj *dict, Tcl_Obj *key)
{
    Tcl_Obj *found = NULL;
    return dict != NULL && Tcl_DictObjGet(NULL, dict, key, &found) == TCL_OK ? found : NULL;
}

/* Beginning */

static int begin_count(Tcl_Interp *interp, Cursor *cursor, Tcl_Obj *source)
{
    int64_t count;
    if (tcl_index_read_integer(interp, source, &count) != TCL_OK) {
        return TCL_ERROR;
    }
    if (count < 0) {
        return error_quoting(interp, "E_INVARG", "bad count", Tcl_GetString(source),
                             ": must not be negative");
    }
    cursor->last = count - 1;
    return TCL_OK;
}

/* The items are a copy, where possible, so that the body cannot make them shimmer. */
static int begin_container(Tcl_Interp *interp, Cursor *cursor, Tcl_Obj *source)
{
    Tcl_Size size;
    if (cursor->kind == CURSOR_LIST) {
        if (Tcl_ListObjLength(interp, source, &size) != TCL_OK) {
            return TCL_ERROR;
        }
        cursor->items = hold(cursor->is_on_place ? source : Tcl_DuplicateObj(source));
    } else if (cursor_is_textual(cursor)) {
        cursor->items = hold(Tcl_DuplicateObj(source));
        if (step_count_characters(interp, cursor->items, &size) != TCL_OK) {
            return TCL_ERROR;
        }
    } else {
        if (Tcl_DictObjSize(interp, source, &size) != TCL_OK) {
            return TCL_ERROR;
        }
        cursor->items = hold(new_pairs(source));
        cursor->dict = hold(cursor->is_on_place ? source : NULL);
    }
    cursor->last = size - 1;
    return TCL_OK;
}

int cursor_begin(Tcl_Interp *interp, Cursor *cursor, Tcl_Obj *const sources[])
{
    int code;
    if (cursor->kind == CURSOR_COUNT) {
        code = begin_count(interp, cursor, sources[0]);
    } else if (cursor->kind == CURSOR_RANGE) {
        code = tcl_index_read_integer(interp, sources[0], &cursor->index) == TCL_OK
                   ? tcl_index_read_integer(interp, sources[1], &cursor->last)
                   : TCL_ERROR;
    } else {
        code = begin_container(interp, cursor, sources[0]);
    }
    cursor->has_more = cursor->index <= cursor->last;
    return code;
}

void cursor_end(Cursor *cursor)
{
    hold_end(cursor->items);
    hold_end(cursor->dict);
    hold_end(cursor->key);
    hold_end(cursor->value);
}

/* Advancing */

static Tcl_Obj *new_character(Cursor *cursor)
{
    const Tcl_UniChar *const units = Tcl_GetUnicode(cursor->items) + cursor->index;
    const bool is_pair = cursor->index < cursor->last && (units[0] & ~0x3FFU) == 0xD800 &&
                         (units[1] & ~0x3FFU) == 0xDC00;
    cursor->width = is_pair ? 2 : 1;
    if (cursor->kind == CURSOR_CHARS) {
        return Tcl_NewUnicodeObj(units, cursor->width);
    }
    return Tcl_NewWideIntObj(is_pair ? 0x10000 + ((units[0] & 0x3FF) << 10) + (units[1] & 0x3FF)
                                     : units[0]);
}

/* Sets the key, and returns its value; NULL if the dict in its place has lost it. */
static BORROWED Tcl_Obj *find_entry(Cursor *cursor, int64_t index)
{
    hold_instead(&cursor->key, element(cursor->items, 2 * index));
    if (!cursor->is_on_place) {
        return element(cursor->items, 2 * index + 1);
    }
    Tcl_Obj *const value = look_up(cursor->dict, cursor->key);
    if (value != NULL || cursor->kind != CURSOR_STRUCT) {
        return value;
    }
    /* A struct goes by position, and a setter or a trace has given this one other keys. */
    hold_instead(&cursor->items, new_pairs(cursor->dict));
    hold_instead(&cursor->key, element(cursor->items, 2 * index));
    return element(cursor->items, 2 * index + 1);
}

/* Sets the value, to NULL if this turn is to be skipped. */
static void take_item(Cursor *cursor)
{
    Tcl_Obj *value;
    cursor->width = 1;
    if (cursor->kind == CURSOR_LIST) {
        value = element(cursor->items, cursor->index);
    } else if (cursor->kind == CURSOR_COUNT || cursor->kind == CURSOR_RANGE) {
        value = Tcl_NewWideIntObj(cursor->index);
    } else if (cursor_is_textual(cursor)) {
        value = new_character(cursor);
    } else {
        value = find_entry(cursor, cursor->index);
    }
    hold_instead(&cursor->value, value);

    /* A range may end at the largest integer, which the index cannot pass. */
    cursor->has_more = cursor->index + (cursor->width - 1) < cursor->last;
    if (cursor->index < INT64_MAX) {
        cursor->index += cursor->width;
    }
}

int cursor_advance(Tcl_Interp *interp, Cursor *cursor)
{
    do {
        if (!cursor->has_more) {
            return TCL_BREAK;
        }
        take_item(cursor);
    } while (cursor->value == NULL);

    if (cursor_has_keys(cursor)) {
        /* No earlier state of the dict is ever needed, so the body may change it in place. */
        hold_instead(&cursor->dict, NULL);
    }
    if (cursor->kind == CURSOR_MAPPING &&
        Tcl_ListObjLength(interp, cursor->value, &(Tcl_Size){0}) != TCL_OK) {
        Tcl_AppendObjToErrorInfo(interp, Tcl_ObjPrintf("\n    (value of mapping key \"%.60s\")",
                                                       Tcl_GetString(cursor->key)));
        return TCL_ERROR;
    }
    return TCL_OK;
}

BORROWED Tcl_Obj *cursor_value(const Cursor *cursor, Tcl_Size n)
{
    if (n == 0) {
        return cursor_has_keys(cursor) ? cursor->key : cursor->value;
    }
    if (cursor->kind == CURSOR_MAPPING) {
        return element(cursor->value, n - 1);
    }
    return cursor->kind == CURSOR_DICT && n == 1 ? cursor->value : NULL;
}

/* Following a place */

static bool keeps_size(const Cursor *cursor, Tcl_Obj *contents)
{
    Tcl_Size size = 0;
    return contents != NULL &&
           (cursor->kind == CURSOR_LIST ? Tcl_ListObjLength(NULL, contents, &size)
                                        : Tcl_DictObjSize(NULL, contents, &size)) == TCL_OK &&
           size == cursor->last + 1;
}

void cursor_show(Cursor *cursor, Tcl_Obj *contents)
{
    if (cursor_is_textual(cursor)) {
        return;
    }
    if (cursor_has_keys(cursor)) {
        hold_instead(&cursor->dict, contents);
    } else if (!keeps_size(cursor, contents)) {
        cursor->is_detached = true;
    } else if (cursor->kind == CURSOR_LIST) {
        hold_instead(&cursor->items, contents);
    } else {
        /* A dict that the cursor holds cannot change in place, so the same one has the same keys.
         */
        if (cursor->dict != NULL && cursor->dict != contents) {
            hold_instead(&cursor->items, new_pairs(contents));
        }
        hold_instead(&cursor->dict, contents);
    }
}

bool cursor_surrender(Cursor *cursor, Tcl_Obj *contents, Step *step)
{
    if (contents == NULL || cursor->is_detached) {
        return false;
    }
    const int64_t index = cursor->index - cursor->width;
    if (cursor_is_textual(cursor)) {
        const int64_t first = index + cursor->shift;
        *step = (Step){.kind = STEP_SUBSTRING,
                       .first.offset = first,
                       .last.offset = first + cursor->width - 1};
        return step->last.offset < Tcl_GetCharLength(contents);
    }
    if (cursor->kind == CURSOR_LIST) {
        *step = (Step){.kind = STEP_ELEMENT, .first.offset = index};
        hold_instead(&cursor->items, NULL);
        return true;
    }
    if (find_entry(cursor, index) == NULL) {
        return false;
    }
    *step = (Step){.kind = STEP_KEY, .key = cursor->key};
    hold_instead(&cursor->dict, NULL);
    return true;
}
