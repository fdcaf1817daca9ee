/*
 * Goes through the source of a `moo each` loop, a turn at a time. Nothing here runs Tcl code.
 *
 * A cursor over a value sees nothing that happens later. One over a place is
 * shown the place's contents between turns and follows them by the rules of its kind.
 */
#ifndef MOO_CURSOR_H
#define MOO_CURSOR_H

#include "assign/place/step.h"

typedef enum {
    CURSOR_LIST,
    CURSOR_CHARS,
    CURSOR_CODES,
    CURSOR_STRUCT,
    CURSOR_DICT,
    CURSOR_MAPPING,
    CURSOR_COUNT,
    CURSOR_RANGE
} CursorKind;

typedef struct {
    CursorKind kind;
    bool is_on_place;
    bool has_more;       /* false if there is certainly no further turn */
    bool is_detached;    /* a list or struct in a place has changed size, and is followed no more */
    int64_t index, last; /* of the next turn and the last; for a string, in Tcl's characters */
    Tcl_Size width;      /* of this turn's character: 2 for a surrogate pair */
    Tcl_Size shift;      /* how much longer writing back has made the string */
    Tcl_Obj *items;      /* the list, the string, or a dict's keys and values as a list */
    Tcl_Obj *unread; /* the string or dict of which `items` has only the start so far, or NULL */
    Tcl_DictSearch search; /* in such a dict */
    Tcl_Size window;       /* how much of such a string has been asked for */
    bool owns_unread;      /* it is a copy, which does not keep the place from changing in place */
    Tcl_Obj *dict;         /* a dict in a place, as last shown; NULL if there was none */
    Tcl_Obj *key, *value;  /* of this turn */
} Cursor;

/*
 * `cursor` is zeroed but for its kind and is_on_place. A range has two sources, the others one.
 * Call cursor_end whatever the outcome.
 */
int cursor_begin(Tcl_Interp *interp, Cursor *cursor, Tcl_Obj *const sources[]);
void cursor_end(Cursor *cursor);

/* Moves to the next turn; TCL_BREAK if there is none. */
int cursor_advance(Tcl_Interp *interp, Cursor *cursor);

/* What this turn gives the loop's nth variable, or NULL. */
BORROWED Tcl_Obj *cursor_value(const Cursor *cursor, Tcl_Size n);

static inline bool cursor_is_textual(const Cursor *cursor)
{
    return cursor->kind == CURSOR_CHARS || cursor->kind == CURSOR_CODES;
}

/* Whether the first variable gets a key. */
static inline bool cursor_has_keys(const Cursor *cursor)
{
    return cursor->kind == CURSOR_DICT || cursor->kind == CURSOR_MAPPING;
}

/* Shows the cursor what its place holds now; NULL for nothing. */
void cursor_show(Cursor *cursor, Tcl_Obj *contents);

/*
 * Finds this turn's item in the contents just shown, for writing it back; false if it is gone.
 * The cursor then lets go of the contents, so that they can change in place. It must be shown the
 * changed ones before it advances.
 */
bool cursor_surrender(Cursor *cursor, Tcl_Obj *contents, Step *step);

#endif
