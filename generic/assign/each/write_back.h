/*
 * Ties a `moo each` loop to a place: after each turn it writes back what the body changed, and
 * shows the cursor what the place holds. The _nr functions are used as those of location.h are.
 */
#ifndef MOO_LINK_H
#define MOO_LINK_H

#include "assign/cursor.h"
#include "assign/location.h"

typedef struct Link Link;

/* The cursor and the `count` variable names must outlive the link. */
Link *link_new(TAKEN Place *place, Cursor *cursor, Tcl_Obj *const names[], Tcl_Size count);
void link_free(TAKEN Link *link);

/* Reads the place and begins the cursor. */
int link_open_nr(Tcl_Interp *interp, Link *link);

/* Records the value with which the nth variable starts the turn. */
void link_note(Link *link, Tcl_Size n, Tcl_Obj *value);

/*
 * Ends a turn whose body gave `code`. The outcome is the body's, result and all, unless the link
 * fails after a body that did not.
 */
int link_settle_nr(Tcl_Interp *interp, Link *link, int code);

#endif
