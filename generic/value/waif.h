/*
 * A waif is a light object that is a value: it has a class, and lives as long as something holds
 * it. It is the one value that changes where it lies. It may never come to hold itself, so counting
 * references is enough to free it.
 */
#ifndef MOO_WAIF_H
#define MOO_WAIF_H

#include "value/meter.h"

struct Waif {
    Tcl_Size references;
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
    Tcl_HashTable copies; /* by the address of a list, map or waif */
} WaifCopier;

void waif_copier_init(WaifCopier *copier, const Commons *commons);
void waif_copier_free(WaifCopier *copier);

/* The value itself if it holds no waif. The result lives as long as the copier. */
BORROWED Value waif_copier_copy(WaifCopier *copier, Value value);

#endif
