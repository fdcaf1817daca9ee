/*
 * A map is a weight-balanced tree in key order. Its nodes are counted too, so storing into a
 * shared map copies one path and not the map, and they know their sizes, so the nth entry is as
 * near as any key.
 */
#ifndef MOO_MAP_H
#define MOO_MAP_H

#include "value/to_tcl.h"

typedef struct MapNode {
    Tcl_Size references;
    Tcl_Size size;
    struct MapNode *child[2];
    Value key, value;
} MapNode;

struct Map {
    Tcl_Size references;
    int32_t nested; /* see weight.h */
    MapNode *root;
    union {
        TclForm *form;
        Map *next_dead;
    };
};

Value map_new(void);

/* The same, counted by a meter, from whose spares it may come. */
Value map_noted(Meter *meter);

static inline Tcl_Size map_length(const Map *map)
{
    return map->root == NULL ? 0 : map->root->size;
}

/* False, with E_TYPE, for a list or a map. */
bool map_accepts_key(Meter *meter, Value key);

/* The order of keys: by type, then by value, with strings in any case alike. */
int map_compare_keys(Value left, Value right);

/* The entry at an index from 0, which must exist. */
BORROWED const MapNode *map_at(const Map *map, Tcl_Size index);

/* These give NULL and -1 for a key that is not there. */
BORROWED const MapNode *map_find(const Map *map, Value key);
Tcl_Size map_index_of(const Map *map, Value key);

/* A key that is there already takes the new spelling. */
bool map_put(Meter *meter, Value *map, Value key, TAKEN Value value);

/* The key must be there for these two. The entry's value may be edited through the result. */
BORROWED MapNode *map_open(Meter *meter, Value *map, Value key);
bool map_remove(Meter *meter, Value *map, Value key);

/* Puts in the entries of `from` whose indexes are `first` up to but not including `end`. */
bool map_put_range(Meter *meter, Value *map, const Map *from, Tcl_Size first, Tcl_Size end);

typedef struct {
    const char *key;
    Value value;
} MapField;

/* A map with strings for keys. */
Value map_of(Meter *meter, Tcl_Size count, TAKEN const MapField *fields);

#define MAP_OF(meter, ...) \
    map_of(meter, COUNT_OF(((const MapField[]){__VA_ARGS__})), (const MapField[]){__VA_ARGS__})

#endif
