/* Finds where a world's verbs use a property, a verb or a function. */
#ifndef MOO_INSPECT_REFERENCES_H
#define MOO_INSPECT_REFERENCES_H

#include "inspect/uses.h"
#include "value/excerpt.h"

typedef struct {
    UseKind kind;
    ObjectId object; /* a valid one, or NOTHING for any */
    Value name;
    bool is_dollar; /* it was asked for as $name, so unknown receivers do not count */
} Sought;

typedef struct {
    ObjectId object;
    const Verb *verb;
    Position position; /* in what verb_code() lists */
    bool is_certain;
} Mention;

typedef ARRAY(Mention) Mentions;

/* Adds them in order of object, verb and place. False if the meter has a fault. */
bool references_find(Meter *meter, World *world, const Names *host_functions, const Sought *sought,
                     Mentions *mentions);

#endif
