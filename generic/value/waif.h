/*
 * A waif is a light object that is a value: it has a class, and lives as long as something holds
 * it. It changes where it lies. It may never come to hold itself, except through an anonymous
 * object, so only those make cycles.
 */
#ifndef MOO_WAIF_H
#define MOO_WAIF_H

#include "value/meter.h"

struct Waif {
    Tcl_Size references;
    Tcl_Size place;    /* in its census */
    Census *census;    /* or NULL */
    bool is_finalized; /* its `recycle` verb has been called */
    ObjectId class_, owner;
    int64_t class_serial; /* the class is gone if the object of that number has another */
    int64_t serial;       /* orders waifs as the keys of a map */
    Value properties;     /* a map from a definition's serial to a value; a missing one is clear */
};

Value waif_new(ObjectId class_, int64_t class_serial, ObjectId owner, int64_t serial);

/* 1 if the waif can be reached from the value, else 0; or VALUE_FAILED. */
Value waif_is_within(Meter *meter, const Waif *waif, Value value);

/* Copies values so that they hold new waifs, and one new waif wherever there was one old one. */
typedef struct {
    Meter meter;
    Census *census;       /* of the new waifs */
    Tcl_HashTable copies; /* by the address of a list, map, waif or anonymous object */
} WaifCopier;

void waif_copier_init(WaifCopier *copier, const Commons *commons, Census *census);
void waif_copier_free(WaifCopier *copier);

/* Says what is to stand for an anonymous object. The copier keeps a reference to the copy. */
void waif_copier_substitute(WaifCopier *copier, Value original, TAKEN Value copy);

/* The value itself if it holds nothing to replace. The result lives as long as the copier. */
BORROWED Value waif_copier_copy(WaifCopier *copier, Value value);

#endif
