/* The private command `::moo::WriteFile path bytes`: replaces a file as `save` does. */
#ifndef MOO_REPLACE_FILE_H
#define MOO_REPLACE_FILE_H

#include "value/base.h"

/* Creates it, unless the interpreter is safe. */
void replace_file_init(Tcl_Interp *interp);

#endif
