/* Values as a folder spells them. */
#ifndef MOO_FOLDER_WRITE_VALUES_H
#define MOO_FOLDER_WRITE_VALUES_H

#include "folder/constants.h"

/*
 * A waif or an anonymous object is labelled after the object through which it is first reached, so
 * that a change to one object leaves the labels in the others as they are.
 */
typedef struct {
    DbJob *job;
    World *world;
    Meter meter;
    Constants constants;
    Names labels;
    ValueArray labelled;     /* borrowed, by their numbers in `labels` */
    Tcl_HashTable by_serial; /* those numbers; a waif shares its serial with its copy in a clone */
    ObjectId holder;         /* NOTHING for the world itself */
    Tcl_Size first_held;     /* the number of the holder's first label */
} Speller;

void speller_init(Speller *speller, DbJob *job, World *world, const OldFolder *old);
void speller_free(Speller *speller);

/* What a name or a label will stand for once the export is done. `data` is the speller. */
Value speller_resolve(void *data, DefNameKind kind, const DefFile *file, Span span);

/* Ends the builder. If the text is too long it fails the job, and gives an empty string. */
Value speller_finish(Speller *speller, Builder *out);

/* The builder holds the start of a member of a block. A long list is broken into lines. */
void spell_value(Speller *speller, Builder *out, Value value);

/* A property's or a verb's name, quoted unless it is a word. */
void spell_name(Builder *out, const char *name);

/* Whether a string would need no escapes but for its newlines, tabs, quotes and backslashes. */
bool spell_is_plain(const char *text);

#endif
