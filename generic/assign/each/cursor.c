#include "assign/each/cursor.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/inspect.h"

/* Reading no more of the source than the turns need */

enum {
    FIRST_WINDOW = 256,
    LOOKAHEAD = 2 /* enough to see a surrogate pair, and whether anything follows it */
};

static void stop_reading(Cursor *cursor)
{
    if (cursor->unread != NULL && !cursor_is_textual(cursor)) {
        Tcl_DictObjDone(&cursor->search);
    }
    hold_instead(&cursor->unread, NULL);
}

static void add_pair(Cursor *cursor, Tcl_Obj *key, Tcl_Obj *value, int is_done)
{
    if (is_done) {
        stop_reading(cursor);
    } else {
        Tcl_ListObjAppendElement(NULL, cursor->items, key);
        Tcl_ListObjAppendElement(NULL, cursor->items, value);
    }
}

/* The search keeps the dict's table, even if the body makes the value shimmer. */
static void begin_pairs(Cursor *cursor, Tcl_Obj *dict)
{
    stop_reading(cursor);
    hold_instead(&cursor->items, Tcl_NewListObj(0, NULL));
    Tcl_Obj *key = NULL, *value = NULL;
    int is_done = 1;
    if (Tcl_DictObjFirst(NULL, dict, &cursor->search, &key, &value, &is_done) == TCL_OK) {
        cursor->unread = hold(dict);
        add_pair(cursor, key, value, is_done);
    }
}

/* Goes one pair further, so that the dict is let go in time for the last turn. */
static void read_pairs(Cursor *cursor, int64_t index)
{
    Tcl_Size length;
    Tcl_ListObjLength(NULL, cursor->items, &length);
    for (int64_t read = length / 2; cursor->unread != NULL && read <= index + 1; read++) {
        Tcl_Obj *key = NULL, *value = NULL;
        int is_done;
        Tcl_DictObjNext(&cursor->search, &key, &value, &is_done);
        add_pair(cursor, key, value, is_done);
    }
}

static int read_characters(Tcl_Interp *interp, Cursor *cursor)
{
    while (cursor->unread != NULL && cursor->index + LOOKAHEAD > cursor->last) {
        cursor->window = cursor->window < INT_MAX / 8 ? 4 * cursor->window + FIRST_WINDOW : INT_MAX;
        bool is_whole;
        hold_instead(&cursor->items, inspect_new_prefix(cursor->unread, cursor->window, &is_whole));
        if (is_whole) {
            stop_reading(cursor);
        }
        Tcl_Size size;
        if (step_count_characters(interp, cursor->items, &size) != TCL_OK) {
            return TCL_ERROR;
        }
        cursor->last = size - 1;
    }
    return TCL_OK;
}

/* Keeps what later turns need of a source that is about to change in place. */
static void release_source(Cursor *cursor)
{
    if (!cursor->has_more) {
        stop_reading(cursor);
    } else if (cursor_is_textual(cursor)) {
        if (cursor->unread != NULL && !cursor->owns_unread) {
            hold_instead(&cursor->unread, Tcl_DuplicateObj(cursor->unread));
            cursor->owns_unread = true;
        }
    } else if (cursor->unread != NULL) {
        read_pairs(cursor, cursor->last);
    }
}

/* Shares the list's elements. Tcl_DuplicateObj would also copy its text. */
static Tcl_Obj *new_twin(Tcl_Obj *list)
{
    Tcl_Obj *const twin = Tcl_NewObj();
    Tcl_InvalidateStringRep(twin);
    list->typePtr->dupIntRepProc(list, twin);
    return twin;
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
    if (cursor->kind == CURSOR_LIST && !cursor->is_on_place &&
        inspect_form(source) == HELD_AS_DICT) {
        Tcl_DictObjSize(NULL, source, &size);
        size *= 2;
        begin_pairs(cursor, source);
    } else if (cursor->kind == CURSOR_LIST) {
        if (Tcl_ListObjLength(interp, source, &size) != TCL_OK) {
            return TCL_ERROR;
        }
        cursor->items = hold(cursor->is_on_place || size == 0 ? source : new_twin(source));
    } else if (cursor_is_textual(cursor)) {
        cursor->unread = hold(source);
        return read_characters(interp, cursor);
    } else {
        if (Tcl_DictObjSize(interp, source, &size) != TCL_OK) {
            return TCL_ERROR;
        }
        begin_pairs(cursor, source);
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
    stop_reading(cursor);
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
    read_pairs(cursor, index);
    hold_instead(&cursor->key, element(cursor->items, 2 * index));
    if (!cursor->is_on_place) {
        return element(cursor->items, 2 * index + 1);
    }
    Tcl_Obj *const value = look_up(cursor->dict, cursor->key);
    if (value != NULL || cursor->kind != CURSOR_STRUCT) {
        return value;
    }
    /* A struct goes by position, and a setter or a trace has given this one other keys. */
    begin_pairs(cursor, cursor->dict);
    read_pairs(cursor, index);
    hold_instead(&cursor->key, element(cursor->items, 2 * index));
    return element(cursor->items, 2 * index + 1);
}

/* Sets the value, to NULL if this turn is to be skipped. */
static void take_item(Cursor *cursor)
{
    Tcl_Obj *value;
    cursor->width = 1;
    if (cursor->kind == CURSOR_LIST) {
        if (UNLIKELY(cursor->unread != NULL)) {
            read_pairs(cursor, cursor->index / 2);
        }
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
        if (cursor_is_textual(cursor) && read_characters(interp, cursor) != TCL_OK) {
            return TCL_ERROR;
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
            begin_pairs(cursor, contents);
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
        release_source(cursor);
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
    release_source(cursor);
    hold_instead(&cursor->dict, NULL);
    return true;
}
