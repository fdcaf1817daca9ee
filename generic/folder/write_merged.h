/* A block as text, which keeps whatever of its old text still means the same. */
#ifndef MOO_FOLDER_WRITE_MERGED_H
#define MOO_FOLDER_WRITE_MERGED_H

#include "folder/write_blocks.h"

/* From the block's first word to its last. */
void write_block(Speller *speller, Builder *out, const Block *block);

#endif
