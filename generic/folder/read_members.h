/* What a block's members say, to a load or an import. A false result has left its reason in the
 * set. */
#ifndef MOO_FOLDER_READ_MEMBERS_H
#define MOO_FOLDER_READ_MEMBERS_H

#include "folder/parse_value.h"

/* A file, and what gives its names their values. */
typedef struct {
    DefSet *set;
    const DefFile *file;
    const DefResolver *resolver;
} DefSource;

/* The value of an attribute that may be left out, which then is `absent`; or VALUE_FAILED. */
Value read_attribute(const DefSource *source, const DefAttributes *attributes, const char *name,
                     TAKEN Value absent);

/* Leaves `id` as it is if there is no such attribute. */
bool read_object_attribute(const DefSource *source, const DefAttributes *attributes,
                           const char *name, ObjectId *id);

/* Fails for an attribute that `is_known` turns down. `holder` is a phrase such as "a verb". */
bool read_only_known(const DefSource *source, const DefAttributes *attributes, const char *holder,
                     bool (*is_known)(const DefFile *file, Span name));

/* Whether the span spells one of the words, which have a space after each. */
bool read_is_among(const DefFile *file, Span name, const char *words);

/* Fails for an attribute that no object has. */
bool read_only_object_attributes(const DefSource *source, const DefBlock *block);

/* Sets the class and the owner, and fails for any other attribute. */
bool read_waif_attributes(const DefSource *source, const DefBlock *block, Waif *waif);

/* Replaces those of the slot's value, owner and flags that the property gives. */
bool read_slot(World *world, const DefSource *source, const DefProperty *property,
               PropertySlot *slot);

/* Fills in all but the names of a verb that has no code yet. */
bool read_verb(const DefSource *source, const DefVerb *written, const World *world, Verb *verb);

#endif
