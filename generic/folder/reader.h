/* What the parts of the reader of a folder share. A false result has left its reason in the set. */
#ifndef MOO_FOLDER_READER_H
#define MOO_FOLDER_READER_H

#include "folder/read_members.h"

typedef struct {
    DefSource source;
    const DefBlock *block;
    Value self; /* the object or waif that it defines */
} ReadBlock;

typedef ARRAY(ReadBlock) ReadBlocks;

typedef struct {
    DbJob *job;
    DefSet *set;
    World *world;
    DefResolver resolver;
    ReadBlock header;    /* the `world` block, or an empty one */
    ReadBlocks objects;  /* in the order of the files */
    ReadBlocks waifs;    /* by their places in the census */
    Tcl_Size *by_index;  /* for each object_index(), its place in `objects` */
    Names names;         /* the labels, and the names of objects that have no `define` */
    ValueArray named;    /* by their numbers in `names` */
    int64_t done, total; /* of the work */
} FolderReader;

/* Fails at one of the block's attributes or, if it has none of that name, at its heading. */
bool reader_blame(const ReadBlock *read, const char *attribute, const char *format, ...)
    PRINTF_LIKE(3);

/* Reads all but the object's slots, for which its ancestors must be known. */
bool read_object_block(World *world, const ReadBlock *read);

/* Fills in the children, contents and players. Parents and locations must be there already. */
bool read_relations(const FolderReader *reader);

/* Fills in the slots of all objects, once they have their relations and definitions. */
bool read_slots(const FolderReader *reader);
bool read_waifs(const FolderReader *reader);

/* Reads what the `world` block says of the format, before any verb is read. */
bool read_header_settings(const FolderReader *reader);

/* Reads the orders of maps, once all values are in place. */
bool read_header_orders(const FolderReader *reader);

#endif
