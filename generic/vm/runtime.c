#include "vm/runtime.h"

#include <string.h>

Runtime *runtime_new(Tcl_Interp *interp)
{
    Runtime *const runtime = memory_new(sizeof *runtime);
    runtime->references = 1;
    runtime->interp = interp;
    runtime->identity = Tcl_NewObj();
    Tcl_IncrRefCount(runtime->identity);
    commons_init(&runtime->commons);
    return runtime;
}

static Gate gate_of(const Builtin *builtin)
{
    const Signature *const signature = &builtin->signature;
    const size_t typed = strlen(signature->types);
    Gate gate = {.proc = builtin->proc, .edits = builtin->style == BUILTIN_EDITS};
    for (int count = signature->least; count <= GATE_ARGUMENTS; count++) {
        gate.counts |=
            (uint16_t)((signature->most == ANY_NUMBER || count <= signature->most) << count);
    }
    for (size_t i = 0; i < GATE_ARGUMENTS; i++) {
        gate.types[i] = signature_types(i < typed ? signature->types[i] : 'a');
    }
    return gate;
}

void runtime_add_family(Runtime *runtime, const BuiltinFamily *family)
{
    for (Tcl_Size i = 0; i < family->count; i++) {
        assert(runtime->functions.signatures.count < MOST_FUNCTIONS);
        const Signature *const signature = &family->rows[i].signature;
        runtime->gates[runtime->functions.signatures.count] = gate_of(&family->rows[i]);
        names_add(&runtime->functions.names, signature->name, (Tcl_Size)strlen(signature->name));
        ARRAY_PUSH(runtime->functions.signatures, signature);
    }
}

void runtime_release(TAKEN Runtime *runtime)
{
    if (--runtime->references > 0) {
        return;
    }
    pattern_cache_free(runtime->patterns);
    Tcl_DecrRefCount(runtime->identity);
    commons_free(&runtime->commons);
    names_free(&runtime->functions.names);
    free(runtime->functions.signatures.items);
    free(runtime);
}
