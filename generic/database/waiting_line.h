/*
 * The line that a frame of a server's suspended task waits on. A database gives only an offset in
 * that server's bytecode, so this is the line of the call that the frame must be in. Of several
 * such calls, it is the one whose offset is likely to be nearest.
 */
#ifndef MOO_WAITING_LINE_H
#define MOO_WAITING_LINE_H

#include "world/world.h"

enum {
    MAIN_VECTOR = -1
};

typedef struct {
    int64_t vector;       /* which fork's body it is in, counted as they end; or MAIN_VECTOR */
    int64_t offset;       /* of the call, in that body's bytecode */
    const char *function; /* that it called, or NULL */
    const char *verb;     /* that it called, or NULL; with neither, it is the frame that waits */
} WaitingPlace;

/* 1 if the source has no such call. */
Tcl_Size waiting_line(const World *world, Tcl_Obj *source, const WaitingPlace *place);

#endif
