/*
 * Names that were joined from two strings, as in `o:("on_" + event)()`. The same two strings give
 * the very same name again, which has its hash already and which the caches know at sight.
 */
#ifndef MOO_JOINED_NAMES_H
#define MOO_JOINED_NAMES_H

#include "value/text.h"

enum {
    JOINED_NAME_BITS = 9
};

/* It holds all three, so none can be edited, or give its address to another. */
typedef struct {
    Value left, right, name;
} JoinedName;

/* All zeroes is an empty table. One to an interpreter. */
typedef struct {
    JoinedName entries[1 << JOINED_NAME_BITS];
} JoinedNames;

/* Fills the entry; TYPE_NONE if the strings are too long or not known to be ASCII. */
BORROWED Value joined_names_add(JoinedName *entry, Meter *meter, Tcl_Obj *left, Tcl_Obj *right);

/* `left + right`, or TYPE_NONE as above. */
static ALWAYS_INLINE BORROWED Value joined_names_get(JoinedNames *names, Meter *meter,
                                                     Tcl_Obj *left, Tcl_Obj *right)
{
    const uint64_t addresses = (uint64_t)(uintptr_t)left * 5 + (uintptr_t)right;
    JoinedName *const entry =
        &names->entries[addresses * HASH_MULTIPLIER >> (64 - JOINED_NAME_BITS)];
    return LIKELY(entry->left.text == left && entry->right.text == right)
               ? text_borrow(entry->name.text)
               : joined_names_add(entry, meter, left, right);
}

void joined_names_free(JoinedNames *names);

#endif
