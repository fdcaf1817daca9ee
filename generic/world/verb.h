/* Verbs: their definitions, their lookup, and their code, which is compiled on first use. */
#ifndef MOO_VERB_H
#define MOO_VERB_H

#include "compile/program.h"
#include "world/world.h"

/* These three have the numbers of a database file. */
typedef enum {
    VERB_READ = 1,
    VERB_WRITE = 2,
    VERB_EXECUTE = 4,
    VERB_DEBUG = 8
} VerbFlag;

typedef enum {
    SPECIFIER_NONE,
    SPECIFIER_ANY,
    SPECIFIER_THIS
} Specifier;

enum {
    PREPOSITION_ANY = -2,
    PREPOSITION_NONE = -1,
    PREPOSITION_COUNT = 15
};

/* A cache would keep a longer name alive, unseen by `-memory`. */
enum {
    LONGEST_CACHED_NAME = 200
};

/* Counted: clones and running frames share it. Change it only through verb_edit(). */
struct Verb {
    Tcl_Size references;
    unsigned flags;
    Specifier direct, indirect;
    int preposition;
    ObjectId owner;
    Value names;
    Value source;   /* lines that each end with a newline; TYPE_NONE if it was never programmed */
    bool is_loaded; /* the source is just as a database had it */
    bool predates_maps; /* that database was LambdaMOO's: see ParseOptions */
    bool predates_floats;
    Tcl_Obj *original; /* the database's text, if loading renamed something in it; else NULL */
    Tcl_Obj *file;     /* that the source came from, or NULL: see verb_origin.h */
    Tcl_Size file_line;
    Program *program;
};

typedef struct {
    Verb *verb; /* borrowed; NULL if none was found */
    ObjectId definer;
} FoundVerb;

static inline Verb *verb_retain(Verb *verb)
{
    verb->references++;
    return verb;
}

void verb_free(Verb *verb);

static inline void verb_release(TAKEN Verb *verb)
{
    if (--verb->references == 0) {
        verb_free(verb);
    }
}

/* A new last verb, with no code and the arguments "none none none". The caller may fill it in. */
BORROWED Verb *verb_add(World *world, ObjectId id, TAKEN Value names, ObjectId owner,
                        unsigned flags);
void verb_delete(World *world, ObjectId id, Tcl_Size index);

/* The verb as this object's alone, with no compiled code. */
BORROWED Verb *verb_edit(World *world, ObjectId id, Tcl_Size index);

/* Whether one of a verb's names, such as "l*ook", matches a word. */
bool verb_is_named(const Verb *verb, const char *word);

/* The index of the object's own first verb with that name, executable or not; else -1. */
Tcl_Size verb_index(const Object *object, const char *word);

/*
 * An object's class is the nearest of itself and its ancestors that has verbs, or has not just one
 * parent. The same verbs are found on both, so lookups are cached by class.
 */
static ALWAYS_INLINE const Object *verb_class_of(World *world, const Object *object)
{
    for (int steps = 0; object->verbs.count == 0 && object->parents.count == 1; steps++) {
        object = world->objects.items[object->parents.items[0]];
        if (UNLIKELY(steps >= FREE_STEPS)) {
            world->work++;
        }
    }
    return object;
}

/* The verb that a call on a valid object runs. */
FoundVerb verb_find(World *world, ObjectId id, Value name);

/* The same, on a class that heads lookups. */
FoundVerb verb_find_in_class(World *world, ObjectId class_, Value name);
void verb_cache_free(VerbCache *cache);

/* Of the lookups that reach verb_find's cache; a call site that remembers its verb makes none. */
typedef struct {
    int64_t hits, negative_hits, misses, clearings;
    int64_t buckets[3]; /* how many hold no entry, one and two */
} VerbCacheFigures;

VerbCacheFigures verb_cache_figures(World *world);

/* Parses a verb's source. The tree refers to it, and must be freed. */
void verb_parse(const World *world, const Verb *verb, Tree *tree);

/* NULL if the source, which then came from a database, does not compile, or if memory is short. */
BORROWED Program *verb_program(const World *world, Verb *verb);

#endif
