#include "vm/eval_cache.h"

#include "value/text.h"

enum {
    SLOT_BITS = 8,
    SLOTS = 1 << SLOT_BITS,
    MOST_SOURCE_BYTES = 1024,
    MOST_PROGRAM_BYTES = 8192
};

/* Only a source that comes twice gets in, so code that is always new pushes nothing out. */
typedef struct {
    uint32_t last_missed; /* the hash of a source */
    uint32_t hash;        /* of the program's source */
    Program *program;     /* may be NULL */
} EvalSlot;

struct EvalCache {
    EvalSlot slots[SLOTS];
};

/* Quicker than bytes_hash(), as case matters here and a collision costs only a miss. */
static uint32_t hash_of(Tcl_Obj *source)
{
    const char *bytes = text_bytes(source);
    Tcl_Size size = text_size(source);
    uint64_t hash = 0;
    for (; size > 8; bytes += 8, size -= 8) {
        hash = (hash ^ bytes_eight(bytes)) * HASH_MULTIPLIER;
        hash ^= hash >> 32;
    }
    return (uint32_t)(((hash ^ bytes_few(bytes, size)) * HASH_MULTIPLIER) >> 32);
}

Program *eval_cache_find(Machine *machine, Tcl_Obj *source, bool *is_wanted)
{
    *is_wanted = false;
    if (text_size(source) > MOST_SOURCE_BYTES) {
        return NULL;
    }
    if (machine->eval_cache == NULL) {
        machine->eval_cache = memory_new(sizeof *machine->eval_cache);
    }
    const uint32_t hash = hash_of(source);
    EvalSlot *const slot = &machine->eval_cache->slots[hash >> (32 - SLOT_BITS)];
    if (slot->hash == hash && slot->program != NULL &&
        strcmp(text_bytes(slot->program->source.text), text_bytes(source)) == 0) {
        return program_retain(slot->program);
    }
    *is_wanted = slot->last_missed == hash;
    slot->last_missed = hash;
    return NULL;
}

void eval_cache_keep(Machine *machine, Program *program)
{
    if (program_bytes(program) > MOST_PROGRAM_BYTES) {
        return;
    }
    const uint32_t hash = hash_of(program->source.text);
    EvalSlot *const slot = &machine->eval_cache->slots[hash >> (32 - SLOT_BITS)];
    if (slot->program != NULL) {
        program_release(slot->program);
    }
    *slot = (EvalSlot){.hash = hash, .program = program_retain(program)};
}

void eval_cache_drop(Machine *machine)
{
    for (int i = 0; machine->eval_cache != NULL && i < SLOTS; i++) {
        if (machine->eval_cache->slots[i].program != NULL) {
            program_release(machine->eval_cache->slots[i].program);
        }
    }
    free(machine->eval_cache);
    machine->eval_cache = NULL;
}
