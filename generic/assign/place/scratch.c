#include "assign/place/scratch.h"

#include "assign/hold.h"
#include "value/memory.h"

#define POOL_KEY "moo scratch"

typedef struct {
    ARRAY(Tcl_Obj *) spare;
    long made;
} Pool;

static void free_pool(void *client_data, Tcl_Interp *interp)
{
    (void)interp;
    Pool *const pool = client_data;
    for (Tcl_Size i = 0; i < pool->spare.count; i++) {
        hold_end(pool->spare.items[i]);
    }
    free((void *)pool->spare.items);
    free(pool);
}

Tcl_Obj *scratch_new(Tcl_Interp *interp)
{
    Pool *pool = Tcl_GetAssocData(interp, POOL_KEY, NULL);
    if (pool == NULL) {
        pool = memory_new(sizeof *pool);
        Tcl_SetAssocData(interp, POOL_KEY, free_pool, pool);
    }
    return pool->spare.count > 0 ? pool->spare.items[--pool->spare.count]
                                 : hold(Tcl_ObjPrintf("::moo::place%ld", ++pool->made));
}

void scratch_free(Tcl_Interp *interp, TAKEN Tcl_Obj *name)
{
    Tcl_UnsetVar2(interp, Tcl_GetString(name), NULL, TCL_GLOBAL_ONLY);
    Pool *const pool = Tcl_GetAssocData(interp, POOL_KEY, NULL);
    if (pool == NULL) {
        hold_end(name);
    } else {
        ARRAY_PUSH(pool->spare, name);
    }
}
