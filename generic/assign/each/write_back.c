#include "assign/link.h"

#include "assign/hold.h"
#include "assign/problem.h"

#include <string.h>

struct Link {
    Location location;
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

Link *link_new(TAKEN Place *place, Cursor *cursor, Tcl_Obj *const names[], Tcl_Size count)
{
    Link *const link = memory_new(sizeof *link + (size_t)count * sizeof(Tcl_Obj *));
    location_begin(&link->location, place);
    link->cursor = cursor;
    link->names = names;
    link->count = count;
    return link;
}

static void clear_values(Link *link)
{
    for (Tcl_Size i = 0; i < link->count; i++) {
        hold_instead(&link->values[i], NULL);
    }
}

void link_free(TAKEN Link *link)
{
    clear_values(link);
    location_end(&link->location);
    free(link);
}

/* Opening */

static int begin_cursor(void *data[], Tcl_Interp *interp, int code)
{
    Link *const link = data[0];
    if (code != TCL_OK) {
        return code;
    }
    if (link->location.root == NULL) {
        Tcl_NRAddCallback(interp, begin_cursor, link, NULL, NULL, NULL);
        return location_fetch_nr(interp, &link->location);
    }
    Tcl_Obj *const contents = location_select(interp, &link->location);
    location_forget_root(&link->location);
    code = contents == NULL ? TCL_ERROR : cursor_begin(interp, link->cursor, &contents);
    hold_end(contents);
    return code;
}

int link_open_nr(Tcl_Interp *interp, Link *link)
{
    Tcl_NRAddCallback(interp, begin_cursor, link, NULL, NULL, NULL);
    return location_open_nr(interp, &link->location);
}

/* What the body changed */

void link_note(Link *link, Tcl_Size n, Tcl_Obj *value)
{
    if (n > 0 || !cursor_has_keys(link->cursor)) {
        hold_instead(&link->values[n], value);
    }
}

static bool is_same(Tcl_Obj *left, Tcl_Obj *right)
{
    return left == right || strcmp(Tcl_GetString(left), Tcl_GetString(right)) == 0;
}

static void collect_changes(Tcl_Interp *interp, Link *link)
{
    link->has_changes = false;
    for (Tcl_Size i = 0; i < link->count; i++) {
        if (link->values[i] != NULL) {
            Tcl_Obj *const now = Tcl_ObjGetVar2(interp, link->names[i], NULL, 0);
            const bool is_changed = now != NULL && !is_same(now, link->values[i]);
            hold_instead(&link->values[i], is_changed ? now : NULL);
            link->has_changes |= is_changed;
        }
    }
}

/* NULL after an error. */
static Tcl_Obj *character_for_code(Tcl_Interp *interp, Tcl_Obj *word)
{
    int64_t code;
    if (subscript_read_integer(interp, word, &code) != TCL_OK) {
        problem_recode(interp, "E_TYPE");
        return NULL;
    }
    if (code < 0 || code > LAST_CODE_POINT) {
        problem_quoting(interp, "E_INVARG", "bad code point", Tcl_GetString(word),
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
static Tcl_Obj *revised_row(Tcl_Interp *interp, const Link *link, Tcl_Obj *row)
{
    Tcl_Size length;
    if (Tcl_ListObjLength(interp, row, &length) != TCL_OK) {
        return NULL;
    }
    Tcl_Obj *const copy = hold(Tcl_DuplicateObj(row));
    for (Tcl_Size i = 1; i < link->count && i <= length; i++) {
        if (link->values[i] != NULL) {
            Tcl_ListObjReplace(NULL, copy, i - 1, 1, 1, &link->values[i]);
        }
    }
    return copy;
}

/* What is to be written at `step` of the contents, or NULL after an error. */
static Tcl_Obj *revised_item(Tcl_Interp *interp, const Link *link, const Step *step,
                             Tcl_Obj *contents)
{
    switch (link->cursor->kind) {
    case CURSOR_CODES:
        return character_for_code(interp, link->values[0]);
    case CURSOR_DICT:
        return hold(link->values[1]);
    case CURSOR_MAPPING: {
        Tcl_Obj *const row = step_read(step, contents);
        Tcl_Obj *const revised = revised_row(interp, link, row);
        hold_end(row);
        return revised;
    }
    default:
        return hold(link->values[0]);
    }
}

/* Settling: read the place, write to it if need be, and then read it again. */

static Tcl_NRPostProc after_fetch;

static int fetch_nr(Tcl_Interp *interp, Link *link)
{
    Tcl_NRAddCallback(interp, after_fetch, link, NULL, NULL, NULL);
    return location_fetch_nr(interp, &link->location);
}

/* Shows the cursor the place's contents and returns them; NULL if the place is no longer there. */
static Tcl_Obj *show_contents(Tcl_Interp *interp, Link *link)
{
    Location *const location = &link->location;
    Tcl_Obj *const contents = location->root == NULL ? NULL : location_select(interp, location);
    if (contents == NULL) {
        Tcl_ResetResult(interp);
    }
    cursor_show(link->cursor, contents);
    return contents;
}

static bool is_within_slice(const Location *location)
{
    for (Tcl_Size i = 0; i < location->steps.count; i++) {
        if (!step_is_member(&location->steps.items[i])) {
            return true;
        }
    }
    return false;
}

static int after_store(void *data[], Tcl_Interp *interp, int code)
{
    Link *const link = data[0];
    hold_end(data[1]);
    if (code != TCL_OK || !link->goes_on) {
        return code;
    }
    /* First what was written, which the loop falls back on if a setter or trace has resized it. */
    hold_end(show_contents(interp, link));
    return fetch_nr(interp, link);
}

static int after_fetch(void *data[], Tcl_Interp *interp, int code)
{
    Link *const link = data[0];
    Cursor *const cursor = link->cursor;
    if (code != TCL_OK && (link->location.getter != NULL ||
                           !problem_is(interp, (const char *[]){"MOO", "E_VARNF", NULL}))) {
        return code;
    }
    Tcl_Obj *const contents = show_contents(interp, link);
    Step step;
    if (!link->has_changes || !cursor_surrender(cursor, contents, &step)) {
        hold_end(contents);
        return TCL_OK;
    }
    if (is_within_slice(&link->location)) {
        /* The write copies such contents anyway, and may move the slice off them. */
        cursor_show(cursor, contents);
    }
    Tcl_Obj *const item = revised_item(interp, link, &step, contents);
    hold_end(contents);
    if (item == NULL) {
        return TCL_ERROR;
    }
    if (cursor_is_textual(cursor)) {
        cursor->shift += Tcl_GetCharLength(item) - cursor->width;
    }
    link->has_changes = false;
    Tcl_NRAddCallback(interp, after_store, link, item, NULL, NULL);
    return location_store_nr(interp, &link->location, &step, item);
}

static int after_settling(void *data[], Tcl_Interp *interp, int code)
{
    Link *const link = data[0];
    const Tcl_InterpState body = data[1];
    clear_values(link);
    location_forget_root(&link->location);
    if (code == TCL_OK || link->body_code == TCL_ERROR) {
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

int link_settle_nr(Tcl_Interp *interp, Link *link, int code)
{
    const Cursor *const cursor = link->cursor;
    if (cursor->is_detached || Tcl_InterpDeleted(interp)) {
        return code;
    }
    link->body_code = code;
    link->goes_on =
        (code == TCL_OK || code == TCL_CONTINUE) && cursor->has_more && !cursor_is_textual(cursor);
    if (code == TCL_OK) {
        /* The body's result may be the very container, which saving it would make shared. */
        Tcl_ResetResult(interp);
    }
    Tcl_NRAddCallback(interp, after_settling, link, Tcl_SaveInterpState(interp, code), NULL, NULL);
    Tcl_ResetResult(interp);
    collect_changes(interp, link);
    return link->has_changes || link->goes_on ? fetch_nr(interp, link) : TCL_OK;
}
