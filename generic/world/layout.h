/* The table that tells which property each of an object's slots holds. */
#ifndef MOO_LAYOUT_H
#define MOO_LAYOUT_H

#include "world/world.h"

typedef struct {
    PropertyDefinition definition;
    ObjectId definer;
    uint32_t hash;
    bool names_attribute; /* as only a database can have it; then the attribute wins */
} LayoutEntry;

/* Shared by an object and those of its descendants that define nothing. */
struct Layout {
    Tcl_Size references;
    Tcl_Size count, capacity;
    bool hides; /* it has two properties of one name */
    uint32_t mask;
    Tcl_Size *buckets; /* an entry's index plus one */
    LayoutEntry entries[];
};

enum {
    NO_PROPERTY = -1
};

BORROWED const Layout *layout_make(World *world, ObjectId id);

static inline BORROWED const Layout *layout_of(World *world, ObjectId id)
{
    const Layout *const layout = (*world_entry(world, id))->layout;
    return LIKELY(layout != NULL) ? layout : layout_make(world, id);
}

void layout_release(TAKEN Layout *layout);

/* The index of a name, or NO_PROPERTY. */
Tcl_Size layout_find(const Layout *layout, const char *name, Tcl_Size size);

/* The same, of a string. */
Tcl_Size layout_find_text(const Layout *layout, Tcl_Obj *name);

/* Where a layout has the same definition, or NO_PROPERTY. `guess` saves looking, if it is right. */
Tcl_Size layout_index_of(const Layout *layout, const LayoutEntry *entry, Tcl_Size guess);

/*
 * Changes in place, for a layout that hides nothing and will not come to. They take time for each
 * entry from `end` on. The first needs room; the second fills `index` with the entry before `end`.
 */
void layout_insert(Layout *layout, Tcl_Size end, PropertyDefinition definition, ObjectId definer);
void layout_remove(Layout *layout, Tcl_Size index, Tcl_Size end);
void layout_rename(Layout *layout, Tcl_Size index, Value name);

#endif
