/* Keeps ToastStunt's syntax out of format 4: LambdaMOO would refuse the whole database for it. */
#ifndef MOO_DB_DIALECT_H
#define MOO_DB_DIALECT_H

#include "world/db_writer.h"

/* Fails the writer if the source needs ToastStunt. Source that does not parse is let through. */
void dialect_check(DbWriter *writer, Tcl_Obj *source);

/* Whether this is a variable that only ToastStunt defines, such as `true`. */
bool dialect_is_toast_variable(Tcl_Obj *name);

#endif
