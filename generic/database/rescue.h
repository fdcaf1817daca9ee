/* The nearest things that a database can hold, for a save that must not be refused. */
#ifndef MOO_RESCUE_H
#define MOO_RESCUE_H

#include "database/write_lines.h"

/* Each gives its argument back if that fits, and otherwise warns of the writer's subject. */

/* With spaces for NULs and newlines, and cut short if it is too long. */
Value rescue_text(LineWriter *writer, Tcl_Obj *text);

/* The same, but it keeps its newlines, and no line begins with a dot. */
Value rescue_code(LineWriter *writer, Tcl_Obj *source);

/*
 * As rescue_text(), for a name or a key that must differ from its fellows, the keys of `fellows`.
 * `stand_ins` is a map from each result so far to what it stood for.
 */
Value rescue_name(LineWriter *writer, Tcl_Obj *name, const Map *fellows, Value *stand_ins);

/* The first items of a list or a map that is too large to write, or 0 for such a waif. */
Value rescue_bulk(LineWriter *writer, Value value);

/* A map whose keys are the names of all of the world's properties. */
Value rescue_property_names(LineWriter *writer);

#endif
