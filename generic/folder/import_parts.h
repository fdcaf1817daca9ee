/* What the files of import.c share. Each function that gives false has left a reason in the set. */
#ifndef MOO_IMPORT_PARTS_H
#define MOO_IMPORT_PARTS_H

#include "folder/read_members.h"

/* A block, and what it describes. */
typedef struct {
    const DefFile *file;
    const DefBlock *block;
    ObjectId id;
    bool is_new;
    bool needs_name; /* it is to become a property of #0 */
    Value member;    /* the waif or anonymous object of a label, once it is made; else TYPE_NONE */
    Tcl_Size next;   /* the next subject for the same object, or NO_SUBJECT */
} Subject;

enum {
    NO_SUBJECT = -1
};

/* What the names without a `define` stand for. */
typedef struct {
    Names names;
    IdArray ids;
} Meanings;

typedef struct {
    World *world;
    DefSet *set;
    DefResolver resolver;
    World *before;             /* as it was */
    ObjectId first_wizard;     /* the lowest-numbered player that was one, or NOTHING */
    PropertySlot **kept_slots; /* by object_index() in `before`: see import_slots.c */
    Meanings meanings;
    ARRAY(Subject) objects;
    Names labels;
    ARRAY(Subject) labelled; /* by their numbers in `labels` */
    ARRAY(Tcl_Size) made;    /* those of them that some value has needed */
    IdArray created;
} Import;

static inline DefSource import_source(const Import *import, const Subject *subject)
{
    return (DefSource){import->set, subject->file, &import->resolver};
}

static inline Value import_value(Import *import, const Subject *subject, const DefValue *value)
{
    return def_value(import->set, subject->file, value, &import->resolver);
}

/* import_attributes.c */

/* A list of valid objects, or one of them or #-1. */
Value import_parents(Import *import, const Subject *subject, const DefAttribute *attribute);

bool import_owner(Import *import, const Subject *subject);

/* All else that concerns the object alone, and its parents. */
bool import_attributes(Import *import, const Subject *subject);

/* These two are for when every object has its parents. */
bool import_locations(Import *import);
bool import_order(Import *import, const Subject *subject);

/* import_properties.c */

bool import_properties(Import *import, const Subject *subject);

/* Makes the object a property of #0. */
bool import_system_name(Import *import, const Subject *subject);
bool import_waif(Import *import, const Subject *subject);

/* import_slots.c */

/* The first is for before anything changes, and the second for when all is done. */
void import_keep_slots(Import *import);
void import_drop_slots(const Import *import);

/* For when an object has its parents and they are done, but it has had no `override` yet. */
void import_settle_slots(const Import *import, ObjectId id);

/* import_verbs.c */

bool import_verbs(Import *import, const Subject *subject);

#endif
