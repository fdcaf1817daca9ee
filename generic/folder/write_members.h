/*
 * The usual text of each thing that a block holds, from its first word to its last. Two members
 * mean the same if and only if these texts are the same.
 */
#ifndef MOO_FOLDER_WRITE_MEMBERS_H
#define MOO_FOLDER_WRITE_MEMBERS_H

#include "folder/write_values.h"

Value spell_attribute(Speller *speller, const char *name, Value value);
Value spell_property(Speller *speller, Value name, const PropertySlot *slot);

/* Empty if the slot is just as `inherited`, which is NULL to have the owner and flags stated. */
Value spell_override(Speller *speller, const char *name, const PropertySlot *slot,
                     const PropertySlot *inherited);

Value spell_verb(Speller *speller, const Verb *verb);

#endif
