/* What the reader and the writer of a folder agree on. doc/folder-format.md describes it. */
#ifndef MOO_FOLDER_SCHEMA_H
#define MOO_FOLDER_SCHEMA_H

#include "database/archive.h"
#include "world/layout.h"

#define CONSTANTS_FILE "constants.moo"
#define WORLD_FILE "_world.moo"
#define ANONYMOUS_FILE "_anonymous_objects.moo"
#define WAIFS_FILE "_waifs.moo"
#define INVALID_LABEL "#anon_invalid"
#define PROPERTY_LETTERS "rwc"
#define VERB_LETTERS "rwxd"

enum {
    /* A world has a place for every lower number, so one short line could use up the memory. */
    FOLDER_MOST_OBJECT = 20000000,
    USUAL_PROPERTY_FLAGS = PROPERTY_READ | PROPERTY_CHOWN,
    FLAG_ATTRIBUTE_COUNT = 7,
    ARCHIVE_ATTRIBUTE_COUNT = 12
};

typedef struct {
    const char *name;
    ObjectFlag flag;
} FlagAttribute;

extern const FlagAttribute flag_attributes[FLAG_ATTRIBUTE_COUNT];

/* An attribute of the `world` block that holds a part of the archive as it is. */
typedef struct {
    const char *name;
    ArchivePart part;
    const char *shape;
} ArchiveAttribute;

extern const ArchiveAttribute archive_attributes[ARCHIVE_ATTRIBUTE_COUNT];

/* Whether the value is one that the rest of the program may rely on as that part. */
bool schema_fits(const ArchiveAttribute *attribute, Value value);

/* The slot that the one at `index` hides, since it has the same name; else NO_PROPERTY. */
Tcl_Size schema_hidden_slot(const Layout *layout, Tcl_Size index);

/* The last part of a path that def_list_folder() gave. */
const char *schema_file_name(Value path);

/* Whether it is an identifier, and so needs no quotes. */
bool schema_is_word(const char *text);

/* Of a waif or an anonymous object. */
int64_t schema_serial(Value value);

#endif
