#include "assign/each/write_back.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/inspect.h"

struct WriteBack {
    ResolvedPlace resolved;
    Cursor *cursor;
    Tcl_Obj *const *names;
    Tcl_Size count;
    int body_code;
    bool has_changes; /* that are still to be written */
    bool goes_on;     /* another turn will need the place's contents */
    /* For each variable, what the turn gave it; after the body, its new value or else NULL. */
    Tcl_Obj *values[];
};

enum {
    LAST_CODE_POINT = 0x10FFFF
};

WriteBack *write_back_new(TAKEN Place *place, Cursor *cursor, Tcl_Obj *const names[],
                          Tcl_Size count)
{
    WriteBack *const write_back =
        memory_new(sizeof *write_back + (size_t)count * sizeof(Tcl_Obj *));
    resolved_begin(&write_back->resolved, place);
    write_back->cursor = cursor;
    write_back->names = names;
    write_back->count = count;
    return write_back;
}

static void clear_values(WriteBack *write_back)
{
    for (Tcl_Size i = 0; i < write_back->count; i++) {
        hold_instead(&write_back->values[i], NULL);
    }
}

void write_back_free(TAKEN WriteBack *write_back)
{
    clear_values(write_back);
    resolved_end(&write_back->resolved);
    free(write_back);
}

/* Opening */

static int begin_cursor(void *data[], Tcl_Interp *interp, int code)
{
    WriteBack *const write_back = data[0];
    if (code != TCL_OK) {
        return code;
    }
    if (write_back->resolved.root == NULL) {
        Tcl_NRAddCallback(interp, begin_cursor, write_back, NULL, NULL, NULL);
        return resolved_fetch_nr(interp, &write_back->resolved);
    }
    Tcl_Obj *const contents = resolved_select(interp, &write_back->resolved);
    resolved_forget_root(&write_back->resolved);
    code = contents == NULL ? TCL_ERROR : cursor_begin(interp, write_back->cursor, &contents);
    hold_end(contents);
    return code;
}

int write_back_open_nr(Tcl_Interp *interp, WriteBack *write_back)
{
    Tcl_NRAddCallback(interp, begin_cursor, write_back, NULL, NULL, NULL);
    return resolved_open_nr(interp, &write_back->resolved);
}

/* What the body changed */

void write_back_note(WriteBack *write_back, Tcl_Size n, Tcl_Obj *value)
{
    if (n > 0 || !cursor_has_keys(write_back->cursor)) {
        hold_instead(&write_back->values[n], value);
    }
}

void write_back_offer(WriteBack *write_back, TAKEN Tcl_Obj *item)
{
    hold_end(write_back->values[0]);
    write_back->values[0] = item;
}

/* A variable that cannot be read is unchanged, so only an interruption is an error. */
static int collect_changes(Tcl_Interp *interp, WriteBack *write_back)
{
    if (write_back->names == NULL) {
        write_back->has_changes = write_back->values[0] != NULL;
        return TCL_OK;
    }
    write_back->has_changes = false;
    for (Tcl_Size i = 0; i < write_back->count; i++) {
        if (write_back->values[i] != NULL) {
            Tcl_Obj *const now =
                Tcl_ObjGetVar2(interp, write_back->names[i], NULL, TCL_LEAVE_ERR_MSG);
            if (UNLIKELY(now == NULL)) {
                if (error_is_interruption(interp)) {
                    return TCL_ERROR;
                }
                Tcl_ResetResult(interp);
            }
            const bool is_changed =
                now != NULL && !inspect_is_surely_same(now, write_back->values[i]);
            hold_instead(&write_back->values[i], is_changed ? now : NULL);
            write_back->has_changes |= is_changed;
        }
    }
    return TCL_OK;
}

/* NULL after an error. */
static Tcl_Obj *character_for_code(Tcl_Interp *interp, Tcl_Obj *word)
{
    int64_t code;
    if (tcl_index_read_integer(interp, word, &code) != TCL_OK) {
        error_recode(interp, "E_TYPE");
        return NULL;
    }
    if (code < 0 || code > LAST_CODE_POINT) {
        error_quoting(interp, "E_INVARG", "bad code point", Tcl_GetString(word),
                      ": must be from 0 to 0x10FFFF");
        return NULL;
    }
    if (code < 0x10000) {
        return hold(Tcl_NewUnicodeObj(&(Tcl_UniChar){(Tcl_UniChar)code}, 1));
    }
    const Tcl_UniChar pair[] = {(Tcl_UniChar)(0xD800 + ((code - 0x10000) >> 10)),
                                (Tcl_UniChar)(0xDC00 + (code & 0x3FF))};
    return hold(Tcl_NewUnicodeObj(pair, COUNT_OF(pair)));
}

/* A mapping's value as it now is, with the changes to the elements that it still has. */
static Tcl_Obj *revised_row(Tcl_Interp *interp, const WriteBack *write_back, Tcl_Obj *row)
{
    Tcl_Size length;
    if (Tcl_ListObjLength(interp, row, &length) != TCL_OK) {
        return NULL;
    }
    Tcl_Obj *const copy = hold(Tcl_DuplicateObj(row));
    for (Tcl_Size i = 1; i < write_back->count && i <= length; i++) {
        if (write_back->values[i] != NULL) {
            Tcl_ListObjReplace(NULL, copy, i - 1, 1, 1, &write_back->values[i]);
        }
    }
    return copy;
}

/* What is to be written at `step` of the contents, or NULL after an error. */
static Tcl_Obj *revised_item(Tcl_Interp *interp, const WriteBack *write_back, const Step *step,
                             Tcl_Obj *contents)
{
    switch (write_back->cursor->kind) {
    case CURSOR_CODES:
        return character_for_code(interp, write_back->values[0]);
    case CURSOR_DICT:
        return hold(write_back->values[1]);
    case CURSOR_MAPPING: {
        Tcl_Obj *const row = step_read(step, contents);
        Tcl_Obj *const revised = revised_row(interp, write_back, row);
        hold_end(row);
        return revised;
    }
    default:
        return hold(write_back->values[0]);
    }
}

/* Settling: read the place, write to it if need be, and then read it again. */

static Tcl_NRPostProc after_fetch;

static int fetch_nr(Tcl_Interp *interp, WriteBack *write_back)
{
    Tcl_NRAddCallback(interp, after_fetch, write_back, NULL, NULL, NULL);
    return resolved_fetch_nr(interp, &write_back->resolved);
}

/* Shows the cursor the place's contents and returns them; NULL if the place is no longer there. */
static Tcl_Obj *show_contents(Tcl_Interp *interp, WriteBack *write_back)
{
    ResolvedPlace *const resolved = &write_back->resolved;
    Tcl_Obj *const contents = resolved->root == NULL ? NULL : resolved_select(interp, resolved);
    if (contents == NULL) {
        Tcl_ResetResult(interp);
    }
    cursor_show(write_back->cursor, contents);
    return contents;
}

static bool is_within_slice(const ResolvedPlace *resolved)
{
    for (Tcl_Size i = 0; i < resolved->steps.count; i++) {
        if (!step_is_member(&resolved->steps.items[i])) {
            return true;
        }
    }
    return false;
}

static int after_store(void *data[], Tcl_Interp *interp, int code)
{
    WriteBack *const write_back = data[0];
    hold_end(data[1]);
    if (code != TCL_OK || !write_back->goes_on) {
        return code;
    }
    /* First what was written, which the loop falls back on if a setter or trace has resized it. */
    hold_end(show_contents(interp, write_back));
    return fetch_nr(interp, write_back);
}

static int after_fetch(void *data[], Tcl_Interp *interp, int code)
{
    WriteBack *const write_back = data[0];
    Cursor *const cursor = write_back->cursor;
    if (code != TCL_OK && (write_back->resolved.getter != NULL ||
                           !error_is(interp, (const char *[]){"MOO", "E_VARNF", NULL}))) {
        return code;
    }
    Tcl_Obj *const contents = show_contents(interp, write_back);
    Step step;
    if (!write_back->has_changes || !cursor_surrender(cursor, contents, &step)) {
        hold_end(contents);
        return TCL_OK;
    }
    if (is_within_slice(&write_back->resolved)) {
        /* The write copies such contents anyway, and may move the slice off them. */
        cursor_show(cursor, contents);
    }
    Tcl_Obj *const item = revised_item(interp, write_back, &step, contents);
    hold_end(contents);
    if (item == NULL) {
        return TCL_ERROR;
    }
    if (cursor_is_textual(cursor)) {
        cursor->shift += Tcl_GetCharLength(item) - cursor->width;
    }
    write_back->has_changes = false;
    Tcl_NRAddCallback(interp, after_store, write_back, item, NULL, NULL);
    return resolved_store_nr(interp, &write_back->resolved, &step, item);
}

static int after_settling(void *data[], Tcl_Interp *interp, int code)
{
    WriteBack *const write_back = data[0];
    const Tcl_InterpState body = data[1];
    clear_values(write_back);
    resolved_forget_root(&write_back->resolved);
    if (code == TCL_OK || (write_back->body_code == TCL_ERROR &&
                           (code != TCL_ERROR || !error_is_interruption(interp)))) {
        return Tcl_RestoreInterpState(interp, body);
    }
    Tcl_DiscardInterpState(body);
    if (code != TCL_ERROR) {
        /* The cursor may have missed the place's contents, so there can be no further turn. */
        return code == TCL_CONTINUE ? TCL_BREAK : code;
    }
    Tcl_AddErrorInfo(interp, "\n    (updating the place of \"moo each\")");
    return TCL_ERROR;
}

int write_back_settle_nr(Tcl_Interp *interp, WriteBack *write_back, int code)
{
    const Cursor *const cursor = write_back->cursor;
    if (cursor->is_detached || Tcl_InterpDeleted(interp)) {
        return code;
    }
    write_back->body_code = code;
    write_back->goes_on =
        (code == TCL_OK || code == TCL_CONTINUE) && cursor->has_more && !cursor_is_textual(cursor);
    if (code == TCL_OK) {
        /* The body's result may be the very container, which saving it would make shared. */
        Tcl_ResetResult(interp);
    }
    Tcl_NRAddCallback(interp, after_settling, write_back, Tcl_SaveInterpState(interp, code), NULL,
                      NULL);
    Tcl_ResetResult(interp);
    if (collect_changes(interp, write_back) != TCL_OK) {
        return TCL_ERROR;
    }
    return write_back->has_changes || write_back->goes_on ? fetch_nr(interp, write_back) : TCL_OK;
}
