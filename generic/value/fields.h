/* The Tcl dicts in which commands and callbacks describe things. */
#ifndef MOO_VALUE_FIELDS_H
#define MOO_VALUE_FIELDS_H

#include "value/print.h"

/* `dict` must be unshared. */
static inline void field_put(Tcl_Obj *dict, const char *key, Tcl_Obj *value)
{
    Tcl_DictObjPut(NULL, dict, Tcl_NewStringObj(key, -1), value);
}

/* Such as #12. */
static inline Tcl_Obj *field_new_id(ObjectId id)
{
    return Tcl_ObjPrintf("#%s", print_digits(id).text);
}

#endif
