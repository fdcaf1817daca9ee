/*
 * The script that scatters `args` at the start of a `moo proc`.
 *
 * Calling even a C command costs about as much as unpacking arguments by hand, so the usual counts
 * are dealt out beforehand, by value/scatter_range.h, into commands that Tcl compiles inline. For
 * {a ?b}:
 *
 *     if {[llength $args] == 1} {set a [lindex $args 0]; unset args} \
 *     elseif {[llength $args] == 2} {set a [lindex $args 0]; set b [lindex $args 1]; unset args} \
 *     else {unpack $args[unset args]}
 *
 * It is all on one line, so the lines of the body keep their numbers.
 */
#ifndef MOO_PROLOGUE_H
#define MOO_PROLOGUE_H

#include "assign/scatter/target.h"

enum {
    /* The prologue is at most this many times the size of its targets, plus a little. */
    PROLOGUE_GROWTH = 64
};

/* `unpack` is called with the signature and the arguments for every count not dealt with inline. */
void prologue_append(Tcl_Obj *script, const TargetList *targets, const char *unpack,
                     Tcl_Obj *signature);

#endif
