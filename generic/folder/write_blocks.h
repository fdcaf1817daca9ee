/* A world as blocks of text, before they are dealt out to files. */
#ifndef MOO_FOLDER_WRITE_BLOCKS_H
#define MOO_FOLDER_WRITE_BLOCKS_H

#include "folder/write_members.h"

typedef enum {
    MEMBER_ATTRIBUTE,
    MEMBER_PROPERTY,
    MEMBER_OVERRIDE,
    MEMBER_VERB,
    MEMBER_KINDS
} MemberKind;

typedef struct {
    MemberKind kind;
    Value name, text;
} Member;

typedef struct {
    DefKind kind;
    Value self; /* borrowed: the object or waif; TYPE_NONE for the world */
    ARRAY(Member) members;

    /* Where the folder has it already, if it does. */
    OldFile *old_file;
    const DefBlock *old_block;
} Block;

typedef struct {
    Block world;
    Block *numbered;       /* by number; one that was recycled has no members */
    ARRAY(Block) labelled; /* by the numbers of their labels */
} Blocks;

/* Each numbered object is one step of `total`. Free them either way. */
bool blocks_make(Blocks *blocks, Speller *speller, Tcl_Obj *encoding, int64_t total);
void blocks_free(Blocks *blocks, const World *world);

#endif
