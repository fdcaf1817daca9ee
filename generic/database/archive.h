/*
 * What a database holds besides objects. It is a MOO list, kept in `world->archive`, so that a
 * clone shares it and its waifs are copied with the world's.
 */
#ifndef MOO_ARCHIVE_H
#define MOO_ARCHIVE_H

#include "value/list.h"
#include "world/world.h"

typedef enum {
    ARCHIVE_FORKED,      /* a list of forked tasks: see ForkField */
    ARCHIVE_SUSPENDED,   /* a list of kept tasks: see KeptField */
    ARCHIVE_INTERRUPTED, /* the same */
    ARCHIVE_FINALIZING,  /* a list of the waifs and anonymous objects about to be recycled */
    ARCHIVE_CONNECTIONS, /* a list of {player, listener} */

    /* The rest means nothing to a world, and is there to give the same bytes back. */
    ARCHIVE_CONNECTION_STYLE, /* a ConnectionStyle */
    ARCHIVE_CLOCKS,           /* a list of lines */
    ARCHIVE_SPARE_NUMBER,     /* the unused number in LambdaMOO's header */
    ARCHIVE_TIGHT_RECYCLED,   /* 1 if format 17 had "#5 recycled" and not "# 5 recycled" */
    ARCHIVE_WIDE_INTEGERS,    /* 1 if this LambdaMOO had integers beyond 32 bits */
    ARCHIVE_LAST_ERROR,       /* the highest error that this LambdaMOO had, as an integer */
    ARCHIVE_SPELLINGS,        /* a map from archive_spelling_key() to a line */
    ARCHIVE_MAP_ORDERS,       /* a list of {map, its keys in an order that is not ours} */
    ARCHIVE_PARENT_LISTS,     /* a map from an object's serial to its parents, if one was #-1 */
    ARCHIVE_COUNT
} ArchivePart;

typedef enum {
    CONNECTIONS_ABSENT,
    CONNECTIONS_PLAIN,
    CONNECTIONS_WITH_LISTENERS
} ConnectionStyle;

/* A forked task that has not started is a list of these. */
typedef enum {
    FORK_ID,         /* integer */
    FORK_START,      /* integer: seconds since 1970 */
    FORK_LINE,       /* integer: the number, in its verb, of the source's first line */
    FORK_THIS,       /* any value */
    FORK_PLAYER,     /* object */
    FORK_PROGRAMMER, /* object */
    FORK_LOCATION,   /* object, perhaps anonymous: where the verb is defined */
    FORK_VERB,       /* string: the name that it was called by */
    FORK_NAMES,      /* string: the verb's names */
    FORK_DEBUG,      /* integer: any but 0 for the `d` flag */
    FORK_VARIABLES,  /* a list of {name, value}, or just {name} for one that is unassigned */
    FORK_SOURCE,     /* string: the body as a database lists it, each line ended by a newline */
    FORK_RESIDUE,    /* only a task from a database has this one: see ResidueField */
    FORK_COUNT
} ForkField;

typedef enum {
    RESIDUE_PREDATES_MAPS, /* 1 if the source is LambdaMOO's: see ParseOptions */
    RESIDUE_THREADED,      /* ToastStunt's thread mode */
    RESIDUE_RECEIVER,      /* the object that stands for `this` */
    RESIDUE_VALUE,         /* this and the next two fill places that the servers no longer read */
    RESIDUE_NUMBERS,       /* six integers */
    RESIDUE_LINES,         /* four strings */
    RESIDUE_COUNT
} ResidueField;

/* A task in the middle of a server's bytecode. It fits only the format of its world. */
typedef enum {
    KEPT_ID,
    /* A list of strings, to be written as they are, and of {value}; empty if none can resume it. */
    KEPT_PIECES,
    /* These two describe it, and are not written. */
    KEPT_FRAMES,   /* outermost first, each as a forked task is, with the line that it waits on */
    KEPT_FUNCTIONS /* for each frame, the name of the built-in function that called it, or "" */
} KeptField;

/* What stands for "as large as can be" in a world, so that its own format can hold it. */
static inline int64_t archive_largest_integer(const World *world)
{
    return world_is_lambda(world) ? INT32_MAX : INT64_MAX;
}

/* The archive of a world that came from no database. It is editable. */
Value archive_new(void);

static inline BORROWED Value archive_get(Value archive, ArchivePart part)
{
    return archive.list->items[part];
}

/* Replaces a part of a world's archive, which it need not have yet. Clones keep the old one. */
void archive_set(World *world, ArchivePart part, TAKEN Value value);

/* The list that the object was loaded with, if it has #-1 in it and still holds; else TYPE_NONE. */
BORROWED Value archive_parents(const World *world, const Object *object);

/*
 * A server may write a float with other digits than we would, or an error with stray high bits.
 * Such a line is remembered by its place: the nth float or error of an object or a task. It is
 * used again only if it still means the value in that place.
 */
typedef struct {
    int64_t holder;
    uint32_t floats, errors;
} SpellingPlace;

static inline SpellingPlace archive_object_place(ObjectId id)
{
    return (SpellingPlace){.holder = id};
}

static inline SpellingPlace archive_task_place(int64_t id)
{
    return (SpellingPlace){.holder = ~id};
}

/* The key of the next float or error. */
Value archive_spelling_key(SpellingPlace *place, Type type);

enum {
    SPELLING_BYTES = 32
};

/* The usual line for a float or an error. Gives its size. */
Tcl_Size archive_spell(Value value, char line[SPELLING_BYTES]);

/* The float or error that a line, ended by a newline or a NUL, stands for; else TYPE_NONE. */
Value archive_unspell(Type type, const char *line, Tcl_Size size);

#endif
