#include "inspect/coverage.h"

#include "vm/hooks.h"
#include "world/verb_origin.h"

enum {
    RECENT_COUNT = 256,
    FIRST_SWEEP = 1024,
    VARIANT_COUNT = 2 /* a source always compiles alike, but for the `d` flag */
};

typedef struct {
    Program *program;
    int64_t *counters; /* by instruction */
} Variant;

typedef struct {
    Value source;
    int64_t calls;
    Variant variants[VARIANT_COUNT];
    Verb *imported; /* if a clone imported it */
    ObjectId definer;
} Record;

/* Counted: a world and its clones have one between them. */
typedef struct {
    Tcl_Size references;
    const Machine *original; /* only ever compared */
    Tcl_HashTable records;   /* by source */
    Tcl_Size sweep_size;
    ARRAY(const Record *) imports;
    Record *recent[RECENT_COUNT]; /* spares most calls the table */
} Tally;

static void free_record(Record *record)
{
    for (int i = 0; i < VARIANT_COUNT; i++) {
        if (record->variants[i].program != NULL) {
            program_release(record->variants[i].program);
            free(record->variants[i].counters);
        }
    }
    if (record->imported != NULL) {
        verb_release(record->imported);
    }
    value_release(record->source);
    free(record);
}

/* Whether the record and its programs are all that holds the source. */
static bool is_obsolete(const Record *record)
{
    int holders = 1;
    for (int i = 0; i < VARIANT_COUNT; i++) {
        holders += record->variants[i].program != NULL;
    }
    return record->source.text->refCount == holders;
}

/* Without this, a world that keeps reprogramming verbs would grow for ever. */
static void sweep(Tally *tally)
{
    Tcl_HashSearch search;
    for (Tcl_HashEntry *entry = Tcl_FirstHashEntry(&tally->records, &search); entry != NULL;
         entry = Tcl_NextHashEntry(&search)) {
        if (is_obsolete(Tcl_GetHashValue(entry))) {
            free_record(Tcl_GetHashValue(entry));
            Tcl_DeleteHashEntry(entry);
        }
    }
    memset((void *)tally->recent, 0, sizeof tally->recent);
    tally->sweep_size = 2 * tally->records.numEntries + FIRST_SWEEP;
}

static NEVER_INLINE Record *find_or_add(Tally *tally, Value source)
{
    if (tally->records.numEntries >= tally->sweep_size) {
        sweep(tally);
    }
    int is_new = 0;
    Tcl_HashEntry *const entry = Tcl_CreateHashEntry(&tally->records, source.text, &is_new);
    if (is_new) {
        Record *const record = memory_new(sizeof *record);
        record->source = value_retain(source);
        Tcl_SetHashValue(entry, record);
    }
    return Tcl_GetHashValue(entry);
}

static bool has_source(const Verb *verb)
{
    return verb != NULL && verb->source.type == TYPE_STR;
}

static ALWAYS_INLINE Record *record_of(Tally *tally, const Verb *verb)
{
    const Tcl_Obj *const text = verb->source.text;
    Record **const recent = &tally->recent[((uintptr_t)text >> 4) % RECENT_COUNT];
    if (UNLIKELY(*recent == NULL || (*recent)->source.text != text)) {
        Record *const record = find_or_add(tally, verb->source);
        *recent = record;
    }
    return *recent;
}

static void count_call(void *state, Task *task, Value args)
{
    (void)args;
    if (has_source(task->frame->definition)) {
        record_of(state, task->frame->definition)->calls++;
    }
}

static int64_t *counters_for(void *state, const Frame *frame)
{
    if (!has_source(frame->definition)) {
        return NULL;
    }
    Variant *const variant =
        &record_of(state, frame->definition)->variants[frame->program->raises_errors];
    if (UNLIKELY(variant->program == NULL)) {
        variant->program = program_retain(frame->program);
        variant->counters = memory_new((size_t)frame->program->code.count * sizeof(int64_t));
    }
    return variant->counters;
}

static void *share_tally(void *state, Machine *clone)
{
    (void)clone;
    ((Tally *)state)->references++;
    return state;
}

static void release_tally(TAKEN void *state)
{
    Tally *const tally = state;
    if (--tally->references > 0) {
        return;
    }
    Tcl_HashSearch search;
    for (Tcl_HashEntry *entry = Tcl_FirstHashEntry(&tally->records, &search); entry != NULL;
         entry = Tcl_NextHashEntry(&search)) {
        free_record(Tcl_GetHashValue(entry));
    }
    Tcl_DeleteHashTable(&tally->records);
    free((void *)tally->imports.items);
    free(tally);
}

void coverage_configure(Machine *machine)
{
    static const Hooks hooks = {.entered = count_call,
                                .counters = counters_for,
                                .clone = share_tally,
                                .free = release_tally};
    const bool counts = machine->settings.has_coverage;
    if (counts && hooks_state(machine, TOOL_COVERAGE) == NULL) {
        Tally *const tally = memory_new(sizeof *tally);
        tally->references = 1;
        tally->original = machine;
        tally->sweep_size = FIRST_SWEEP;
        Tcl_InitHashTable(&tally->records, TCL_ONE_WORD_KEYS);
        hooks_attach(machine, TOOL_COVERAGE, &hooks, tally);
    }
    if (counts != machine->observers[TOOL_COVERAGE].listens) {
        hooks_listen(machine, TOOL_COVERAGE, counts);
    }
}

static CoveredVerbs own_file_verbs(const World *world)
{
    CoveredVerbs verbs = {0};
    for (ObjectId id = 0; id < world->objects.count; id++) {
        const Object *const object = world_object(world, id);
        for (Tcl_Size i = 0; object != NULL && i < object->verbs.count; i++) {
            if (verb_has_origin(object->verbs.items[i])) {
                ARRAY_PUSH(verbs, ((CoveredVerb){object->verbs.items[i], id}));
            }
        }
    }
    return verbs;
}

void coverage_note_import(Machine *machine)
{
    Tally *const tally = hooks_state(machine, TOOL_COVERAGE);
    if (!machine->settings.has_coverage || tally->original == machine) {
        return;
    }
    const CoveredVerbs verbs = own_file_verbs(machine->world);
    for (Tcl_Size i = 0; i < verbs.count; i++) {
        const CoveredVerb each = verbs.items[i];
        /* What it shares with another world came with the cloning. */
        if (each.verb->references > 1 ||
            world_object(machine->world, each.definer)->references > 1) {
            continue;
        }
        Record *const record = record_of(tally, each.verb);
        if (record->imported == NULL) {
            record->imported = verb_retain(each.verb);
            record->definer = each.definer;
            ARRAY_PUSH(tally->imports, record);
        }
    }
    free(verbs.items);
}

CoveredVerbs coverage_file_verbs(const Machine *machine)
{
    const Tally *const tally = hooks_state(machine, TOOL_COVERAGE);
    CoveredVerbs verbs = own_file_verbs(machine->world);
    Tcl_HashTable listed;
    int is_new = 0;
    Tcl_InitHashTable(&listed, TCL_ONE_WORD_KEYS);
    for (Tcl_Size i = 0; i < verbs.count; i++) {
        Tcl_CreateHashEntry(&listed, verbs.items[i].verb->source.text, &is_new);
    }
    for (Tcl_Size i = 0; tally != NULL && i < tally->imports.count; i++) {
        const Record *const record = tally->imports.items[i];
        if (Tcl_FindHashEntry(&listed, record->source.text) == NULL) {
            ARRAY_PUSH(verbs, ((CoveredVerb){record->imported, record->definer}));
        }
    }
    Tcl_DeleteHashTable(&listed);
    return verbs;
}

/* With no counters, it only marks the lines that could run. */
static void add_lines(VerbCounts *counts, const Program *program, const int64_t *counters)
{
    for (Tcl_Size i = 0; program != NULL && i < program->code.count; i++) {
        if (!instruction_begins_statement(&program->code.items[i])) {
            continue;
        }
        const Tcl_Size index = program->origins.items[i].line - 1;
        while (counts->lines.items == NULL || counts->lines.count <= index) {
            ARRAY_PUSH(counts->lines, COVERAGE_NO_CODE);
        }
        int64_t *const count = &counts->lines.items[index];
        *count = (*count == COVERAGE_NO_CODE ? 0 : *count) + (counters == NULL ? 0 : counters[i]);
    }
}

VerbCounts coverage_counts(const Machine *machine, Verb *verb)
{
    VerbCounts counts = {0};
    if (!has_source(verb)) {
        return counts;
    }
    add_lines(&counts, verb_program(machine->world, verb), NULL);
    Tally *const tally = hooks_state(machine, TOOL_COVERAGE);
    const Tcl_HashEntry *const entry =
        tally == NULL ? NULL : Tcl_FindHashEntry(&tally->records, verb->source.text);
    if (entry != NULL) {
        const Record *const record = Tcl_GetHashValue(entry);
        counts.calls = record->calls;
        for (int i = 0; i < VARIANT_COUNT; i++) {
            add_lines(&counts, record->variants[i].program, record->variants[i].counters);
        }
    }
    return counts;
}
