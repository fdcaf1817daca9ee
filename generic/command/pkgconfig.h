/* `moo::pkgconfig`: how the package was built. */
#ifndef MOO_PKGCONFIG_H
#define MOO_PKGCONFIG_H

#include "value/base.h"

void pkgconfig_init(Tcl_Interp *interp);

#endif
