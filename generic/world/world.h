/*
 * A world's objects. This layer keeps them consistent and checks no permissions.
 *
 * A clone shares its objects with the original until either changes one. So an Object is read
 * through world_object() and changed only through world_edit(), and a pointer to one is good only
 * until the next change to the world.
 */
#ifndef MOO_WORLD_H
#define MOO_WORLD_H

#include "syntax/functions.h"
#include "value/census.h"
#include "value/meter.h"

enum {
    FORMAT_LAMBDA = 4,
    FORMAT_TOAST = 17
};

enum {
    STAMPED_RUN = 256,
    FREE_STEPS = 16 /* so few steps up the hierarchy are not counted as work */
};

/* The ids from here on are those of anonymous objects: see anonymous.h. */
#define FIRST_ANONYMOUS_ID (INT64_C(1) << 62)

/* These are the bits of a database file. */
typedef enum {
    FLAG_PLAYER = 1 << 0,
    FLAG_PROGRAMMER = 1 << 1,
    FLAG_WIZARD = 1 << 2,
    FLAG_READ = 1 << 4,
    FLAG_WRITE = 1 << 5,
    FLAG_FERTILE = 1 << 7,
    FLAG_ANONYMOUS = 1 << 8
} ObjectFlag;

typedef enum {
    PROPERTY_READ = 1,
    PROPERTY_WRITE = 2,
    PROPERTY_CHOWN = 4
} PropertyFlag;

typedef struct {
    Value name;
    int64_t serial; /* unique in the world, and kept through a rename: a waif's key for it */
} PropertyDefinition;

typedef int32_t OwnerCode;

typedef struct {
    Value value;          /* TYPE_CLEAR if it is inherited */
    OwnerCode owner_code; /* see slot_owner.h */
    unsigned flags;
} PropertySlot;

typedef ARRAY(ObjectId) IdArray;
typedef struct Holdings Holdings;
typedef struct Layout Layout;
typedef struct Verb Verb;
typedef struct VerbCache VerbCache;

typedef struct {
    Tcl_Size references;
    unsigned flags;
    ObjectId id, owner, location;
    int64_t serial; /* tells it from an earlier object with its number */
    Value name;
    Value last_move; /* may be packed: see last_move.h */
    IdArray parents;
    ObjectId sole_parent;       /* where `parents` may have its one item: see world_put_parents() */
    bool has_parent_list;       /* they were given as a list, and a database keeps that */
    IdArray children, contents; /* these may have gaps: see roster.h */
    IdArray anonymous_children; /* and so may this */
    ARRAY(Verb *) verbs;
    ARRAY(PropertyDefinition) definitions;
    ARRAY(PropertySlot) slots; /* in the order of its layout: see property.h */
    Layout *layout;            /* made on demand */
} Object;

typedef ARRAY(Object *) ObjectTable;

/* When cycles are to be collected, and what the last collection found: see collector.h. */
typedef struct {
    bool is_requested;
    int64_t debt, allowance; /* of work, which making anonymous objects adds to */
    int64_t last_serial;     /* the world's, at the time */
} Collection;

typedef struct {
    const Commons *commons;
    const FunctionTable *functions;
    ObjectTable objects;   /* by number; NULL where one was recycled */
    ObjectTable anonymous; /* by their places in the census */
    /* One for each run of STAMPED_RUN numbers. Worlds that share one share all those objects. */
    ValueArray stamps;
    Census census;
    Collection collection;
    Holdings *holdings; /* NULL until it is needed: see ownership.h */
    Value far_owners;   /* a map from each to its code, and back: see slot_owner.h */
    IdArray players;
    Tcl_HashTable *guides; /* to the rosters that have gaps */
    bool is_shuffled;      /* some definitions may be out of order: see property.h */
    int64_t last_serial;
    bool has_waifs; /* or anonymous objects, now or ever */
    int format;     /* of the database that it came from, or 0 */
    Value archive;  /* the rest of that database, such as its tasks; TYPE_NONE if there is none */
    /* Replaced whenever a verb lookup could change. Worlds that share one agree on every lookup. */
    Value epoch;
    VerbCache *verb_cache;
    /* 0 after any world_edit(). The VM may then number this state, which clones come to share. */
    int64_t edition;
    int64_t work; /* steps taken through the hierarchy, for the VM to charge to a meter */
} World;

/* A world with no objects. */
World *world_new(const Commons *commons, const FunctionTable *functions);

/* Fills an empty world with a system object, a root, a room and a wizard. */
void world_make_minimal(World *world);

World *world_clone(const World *world);
void world_free(World *world);

/* Whether it came from LambdaMOO, whose cores expect a few of that server's ways. */
static inline bool world_is_lambda(const World *world)
{
    return world->format > 0 && world->format <= FORMAT_LAMBDA;
}

/* NULL if there is no such object. */
static inline const Object *world_object(const World *world, ObjectId id)
{
    return (uint64_t)id < (uint64_t)world->objects.count ? world->objects.items[id] : NULL;
}

static inline bool world_is_valid(const World *world, ObjectId id)
{
    return world_object(world, id) != NULL;
}

static inline bool world_has_flag(const World *world, ObjectId id, ObjectFlag flag)
{
    const Object *const object = world_object(world, id);
    return object != NULL && (object->flags & flag) != 0;
}

static inline bool world_is_wizard(const World *world, ObjectId id)
{
    return world_has_flag(world, id, FLAG_WIZARD);
}

static inline bool id_is_anonymous(ObjectId id)
{
    return id >= FIRST_ANONYMOUS_ID;
}

/* Where the world keeps an object. The id must be one that it has given out, not MOO code's. */
static inline Object **world_entry(const World *world, ObjectId id)
{
    return LIKELY(!id_is_anonymous(id)) ? &world->objects.items[id]
                                        : &world->anonymous.items[id - FIRST_ANONYMOUS_ID];
}

/* As world_object, for an id that may also be that of an anonymous object's Object. */
static inline const Object *world_any_object(const World *world, ObjectId id)
{
    return id_is_anonymous(id) && id - FIRST_ANONYMOUS_ID < world->anonymous.count
               ? *world_entry(world, id)
               : world_object(world, id);
}

/* To go through all the objects, numbered and then anonymous: the one at an index, or NULL. */
static inline const Object *world_nth_object(const World *world, Tcl_Size index)
{
    return index < world->objects.count ? world->objects.items[index]
                                        : world->anonymous.items[index - world->objects.count];
}

static inline Tcl_Size world_count_entries(const World *world)
{
    return world->objects.count + world->anonymous.count;
}

Object *world_unshare(World *world, ObjectId id);

/* The object, which must be valid, as this world's alone. */
static inline Object *world_edit(World *world, ObjectId id)
{
    Object *const object = *world_entry(world, id);
    world->edition = 0;
    return LIKELY(object->references == 1) ? object : world_unshare(world, id);
}

/* Adds a nameless object with no relations, at a free number; the table grows to hold it. */
Object *world_add_object(World *world, ObjectId id);

/* Takes an object out of the table, whatever still refers to it. */
void world_drop_object(World *world, ObjectId id);

/* Replaces the list of parents with a copy of another, and changes nothing else. */
void world_put_parents(Object *object, const IdArray *parents);

/* To be called when a number's entry in the table of objects is replaced. */
void world_restamp(World *world, ObjectId id);

/* Whether verb lookups may be cached under it. Anonymous objects come and go too often for that. */
static inline bool object_heads_lookups(const Object *object)
{
    return object->verbs.count > 0 || (object->parents.count > 1 && !id_is_anonymous(object->id));
}

/* Whether a change to its parents could alter a cached lookup. */
static inline bool object_bears_on_lookups(const Object *object)
{
    return object_heads_lookups(object) || object->children.count > 0 ||
           object->anonymous_children.count > 0;
}

/* To be called after any change that could alter a cached lookup of a verb. */
void world_forget_verbs(World *world);

/* The place of an id, or -1. */
Tcl_Size ids_find(const IdArray *ids, ObjectId id);
void ids_remove(IdArray *ids, ObjectId id);

/* Leaves out gaps. */
Value ids_to_list(Meter *meter, const IdArray *ids);

#endif
