/*
 * Ties a `moo each` loop to a place: after each turn it writes back what the body changed, and
 * shows the cursor what the place holds. The _nr functions are used as those of resolved.h are.
 */
#ifndef MOO_WRITE_BACK_H
#define MOO_WRITE_BACK_H

#include "assign/each/cursor.h"
#include "assign/place/resolved.h"

typedef struct WriteBack WriteBack;

/*
 * The cursor and the `count` variable names must outlive the result. If `names` is NULL, `count` is
 * 1 and no variable is watched: changes come only by write_back_offer.
 */
WriteBack *write_back_new(TAKEN Place *place, Cursor *cursor, Tcl_Obj *const names[],
                          Tcl_Size count);
void write_back_free(TAKEN WriteBack *write_back);

/* Reads the place and begins the cursor. */
int write_back_open_nr(Tcl_Interp *interp, WriteBack *write_back);

/* Records the value with which the nth variable starts the turn. */
void write_back_note(WriteBack *write_back, Tcl_Size n, Tcl_Obj *value);

/* Without variables: gives the item that settling this turn is to write, or NULL for none. */
void write_back_offer(WriteBack *write_back, TAKEN Tcl_Obj *item);

/*
 * Ends a turn whose body gave `code`. The outcome is the body's, result and all, unless writing
 * back fails after a body that did not.
 */
int write_back_settle_nr(Tcl_Interp *interp, WriteBack *write_back, int code);

#endif
