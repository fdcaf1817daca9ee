/* What all the worlds of one interpreter share. It is counted, since a world may outlive a call. */
#ifndef MOO_RUNTIME_H
#define MOO_RUNTIME_H

#include "pattern/cache.h"
#include "vm/builtin.h"
#include "vm/joined_names.h"

enum {
    MOST_FUNCTIONS = 320,
    GATE_ARGUMENTS = 4,
    GATE_COUNTS = 32
};

/* A signature as bits, so that the usual call is checked without reading it. */
typedef struct {
    BuiltinProc *proc;
    bool edits;
    uint8_t typed;   /* how many of `types` matter */
    uint32_t counts; /* bit n: it takes n arguments, and `types` says all about them */
    uint16_t types[GATE_ARGUMENTS]; /* a bit for each typeof() that it takes there */
} Gate;

typedef struct {
    Tcl_Size references;
    Tcl_Interp *interp;
    Tcl_Obj *identity;    /* marks the programs compiled for this interpreter, and may outlive it */
    int64_t last_name;    /* the number of the last command that was named for its maker */
    int64_t last_edition; /* of any world */
    Commons commons;
    FunctionTable functions;
    Gate gates[MOST_FUNCTIONS];
    PatternCache *patterns;
    JoinedNames joined_names;
} Runtime;

Runtime *runtime_new(Tcl_Interp *interp);
void runtime_add_family(Runtime *runtime, const BuiltinFamily *family);
void runtime_release(TAKEN Runtime *runtime);

static inline Runtime *runtime_retain(Runtime *runtime)
{
    runtime->references++;
    return runtime;
}

static inline const Builtin *runtime_builtin(const Runtime *runtime, Tcl_Size number)
{
    return (const Builtin *)runtime->functions.signatures.items[number];
}

#endif
