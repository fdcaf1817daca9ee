/* ::moo::Definitions, which shows moosh's check and format the inside of an object file. */
#ifndef MOO_DEFINITIONS_H
#define MOO_DEFINITIONS_H

#include "value/base.h"

/*
 * Takes a text, and returns "" unless that is an object file. Otherwise it returns a dict:
 *
 *   errors  at most one finding, as `moo check` has them, about what is outside the verbs' bodies
 *   verbs   a dict for each verb before that error:
 *     names        as its header has them
 *     line, lines  the first line of its body, and how many lines that has
 *     source       the body in a server's spelling, with the same lines
 *     findings     the errors and warnings in the body, at their places in the file
 *
 * Given also a world and a list as for `check -expect`, it warns of names that the world lacks.
 */
void definitions_init(Tcl_Interp *interp);

#endif
