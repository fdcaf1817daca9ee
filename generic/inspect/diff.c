#include "inspect/diff.h"

#include "inspect/diff_verbs.h"
#include "inspect/likeness.h"
#include "inspect/portrait.h"
#include "value/text.h"
#include "world/property.h"

static bool attributes_match(const Object *old, const Object *new)
{
    return old->owner == new->owner && old->location == new->location &&
           old->flags == new->flags &&text_compare(old->name.text, new->name.text, true) == 0 &&
           old->parents.count == new->parents.count &&
           (old->parents.count == 0 || memcmp(old->parents.items, new->parents.items,
                                              (size_t)old->parents.count * sizeof(ObjectId)) == 0);
}

static void diff_attributes(Changes *changes, const Object *old, const Object *new)
{
    const Value before = text_from_obj(changes_new_attributes(changes, old));
    const Value after = text_from_obj(changes_new_attributes(changes, new));
    Tcl_DictSearch search;
    Tcl_Obj *name = NULL;
    Tcl_Obj *was = NULL;
    int is_done = 0;
    for (Tcl_DictObjFirst(NULL, before.text, &search, &name, &was, &is_done); !is_done;
         Tcl_DictObjNext(&search, &name, &was, &is_done)) {
        Tcl_Obj *is = NULL;
        Tcl_DictObjGet(NULL, after.text, name, &is);
        if (text_compare(was, is, true) != 0) {
            changes_add(changes, "attribute", old->id, name, was, is);
        }
    }
    value_release(before);
    value_release(after);
}

static bool entries_match(const LayoutEntry *left, const LayoutEntry *right)
{
    return left->definer == right->definer && left->hash == right->hash &&
           text_compare(left->definition.name.text, right->definition.name.text, true) == 0;
}

/* Where another world's layout, which may be NULL, has the same name from the same definer. */
static Tcl_Size counterpart(const Layout *layout, const LayoutEntry *entry, Tcl_Size guess)
{
    if (layout == NULL) {
        return NO_PROPERTY;
    }
    if (guess < layout->count && entries_match(&layout->entries[guess], entry)) {
        return guess;
    }
    for (Tcl_Size i = 0; layout->hides && i < layout->count; i++) {
        if (entries_match(&layout->entries[i], entry)) {
            return i;
        }
    }
    Tcl_Obj *const name = entry->definition.name.text;
    const Tcl_Size index = layout_find(layout, text_bytes(name), text_size(name));
    return index != NO_PROPERTY && entries_match(&layout->entries[index], entry) ? index
                                                                                 : NO_PROPERTY;
}

static bool slots_match(Changes *changes, const PropertySlot *old, const PropertySlot *new)
{
    if (slot_owner(changes->old, old) != slot_owner(changes->new, new) ||
        old->flags != new->flags) {
        return false;
    }
    const Value equal =
        likeness_equal(&changes->meter, changes->old, old->value, changes->new, new->value);
    changes->is_starved = changes->is_starved || value_failed(equal);
    return equal.integer != 0;
}

static void diff_properties(Changes *changes, const Object *old, const Object *new)
{
    const Layout *const before = old->slots.count > 0 ? layout_of(changes->old, old->id) : NULL;
    const Layout *const after = new->slots.count > 0 ? layout_of(changes->new, new->id) : NULL;
    for (Tcl_Size i = 0; before != NULL && i < before->count; i++) {
        if (counterpart(after, &before->entries[i], i) == NO_PROPERTY &&
            !slot_is_as_inherited(changes->old, old, i, false)) {
            changes_add(changes, "property", old->id, before->entries[i].definition.name.text,
                        changes_new_slot(changes, changes->old, old, i), NULL);
        }
    }
    for (Tcl_Size i = 0; after != NULL && i < after->count; i++) {
        const Tcl_Size from = counterpart(before, &after->entries[i], i);
        const bool is_gained = from == NO_PROPERTY;
        if (is_gained ? !slot_is_as_inherited(changes->new, new, i, changes->is_thorough)
                      : !slots_match(changes, &old->slots.items[from], &new->slots.items[i])) {
            changes_add(changes, "property", new->id, after->entries[i].definition.name.text,
                        is_gained ? NULL : changes_new_slot(changes, changes->old, old, from),
                        changes_new_slot(changes, changes->new, new, i));
        }
    }
}

static void diff_object(Changes *changes, ObjectId id)
{
    static const Object absent;
    const Object *old = world_object(changes->old, id);
    const Object *new = world_object(changes->new, id);
    if (old == new) {
        return;
    }
    if (old == NULL) {
        changes_add(changes, "object", id, new->name.text, NULL,
                    changes_new_attributes(changes, new));
        old = &absent;
    } else if (new == NULL) {
        changes_add(changes, "object", id, old->name.text, changes_new_attributes(changes, old),
                    NULL);
        new = &absent;
    } else if (!attributes_match(old, new)) {
        diff_attributes(changes, old, new);
    }
    diff_properties(changes, old, new);
    diff_verbs(changes, old, new);
}

void diff_worlds(Changes *changes)
{
    const ValueArray *const old = &changes->old->stamps;
    const ValueArray *const new = &changes->new->stamps;
    for (ObjectId run = 0; (run < old->count || run < new->count) && !changes->is_starved; run++) {
        if (run >= old->count || run >= new->count ||
            !value_is_same(old->items[run], new->items[run])) {
            for (ObjectId id = run * STAMPED_RUN; id < (run + 1) * STAMPED_RUN; id++) {
                diff_object(changes, id);
            }
        }
    }
}
