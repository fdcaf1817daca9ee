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
    Gate gate = {.proc = builtin->proc, .edits = builtin->style == BUILTIN_EDITS};
    for (; gate.typed < GATE_ARGUMENTS && signature->types[gate.typed] != '\0'; gate.typed++) {
        gate.types[gate.typed] = signature_types(signature->types[gate.typed]);
    }
    const int end = signature->types[gate.typed] == '\0' ? GATE_COUNTS : GATE_ARGUMENTS + 1;
    for (int count = signature->least; count < end; count++) {
        gate.counts |= (uint32_t)(signature->most == ANY_NUMBER || count <= signature->most)
                       << count;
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
    joined_names_free(&runtime->joined_names);
    Tcl_DecrRefCount(runtime->identity);
    commons_free(&runtime->commons);
    names_free(&runtime->functions.names);
    free(runtime->functions.signatures.items);
    free(runtime);
}
