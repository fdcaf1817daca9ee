#include "value/waif.h"

#include "value/census.h"
#include "value/list.h"
#include "value/map.h"
#include "value/memory.h"
#include "value/reachable.h"

Value waif_new(ObjectId class_, int64_t class_serial, ObjectId owner, int64_t serial)
{
    Waif *const waif = memory_new(sizeof *waif);
    *waif = (Waif){.references = 1,
                   .class_ = class_,
                   .owner = owner,
                   .class_serial = class_serial,
                   .serial = serial,
                   .properties = map_new()};
    return value_waif(waif);
}

Value waif_is_within(Meter *meter, const Waif *waif, Value value)
{
    if (!reachable_has_parts(value)) {
        return value_int(0);
    }
    Reachable reachable;
    reachable_init(&reachable);
    reachable_add(&reachable, value);
    Value part = reachable_next(&reachable);
    while (part.type != TYPE_NONE && (part.type != TYPE_WAIF || part.waif != waif)) {
        meter->credit -= reachable_count_parts(part);
        part = reachable_next(&reachable);
    }
    reachable_free(&reachable);
    return value_if(meter_spend(meter, 0), value_int(part.type != TYPE_NONE));
}

typedef struct {
    Value
        original; /* kept, unless it is anonymous, so that nothing else comes to have its address */
    Value copy;
} Copied;

void waif_copier_init(WaifCopier *copier, const Commons *commons, Census *census)
{
    copier->census = census;
    meter_init_unlimited(&copier->meter, commons);
    Tcl_InitHashTable(&copier->copies, TCL_ONE_WORD_KEYS);
}

void waif_copier_free(WaifCopier *copier)
{
    Tcl_HashSearch search;
    for (Tcl_HashEntry *entry = Tcl_FirstHashEntry(&copier->copies, &search); entry != NULL;
         entry = Tcl_NextHashEntry(&search)) {
        Copied *const copied = Tcl_GetHashValue(entry);
        value_release(copied->original);
        value_release(copied->copy);
        free(copied);
    }
    Tcl_DeleteHashTable(&copier->copies);
}

void waif_copier_substitute(WaifCopier *copier, Value original, TAKEN Value copy)
{
    int is_new = 0;
    Copied *const copied = memory_new(sizeof *copied);
    *copied = (Copied){original.type == TYPE_ANON ? VALUE_NONE : value_retain(original), copy};
    Tcl_SetHashValue(
        Tcl_CreateHashEntry(&copier->copies, (const char *)original.references, &is_new), copied);
}

/* TYPE_PENDING for a list, map or waif that has not been looked into yet. */
static BORROWED Value known_copy(WaifCopier *copier, Value value)
{
    if (!reachable_has_parts(value)) {
        return value;
    }
    Tcl_HashEntry *const entry = Tcl_FindHashEntry(&copier->copies, (const char *)value.references);
    return entry == NULL ? value_mark(TYPE_PENDING) : ((Copied *)Tcl_GetHashValue(entry))->copy;
}

static bool parts_differ(WaifCopier *copier, Value value)
{
    for (Tcl_Size i = 0; i < reachable_count_parts(value); i++) {
        const Value part = reachable_part(value, i);
        if (reachable_has_parts(part) && !value_is_same(part, known_copy(copier, part))) {
            return true;
        }
    }
    return false;
}

/* All the value's parts have been copied. */
static Value copy_of(WaifCopier *copier, Value value)
{
    if (value.type == TYPE_WAIF) {
        const Waif *const waif = value.waif;
        const Value copy = waif_new(waif->class_, waif->class_serial, waif->owner, waif->serial);
        value_store(&copy.waif->properties, value_retain(known_copy(copier, waif->properties)));
        copy.waif->is_finalized = waif->is_finalized;
        if (waif->census != NULL) {
            census_add(copier->census, copy);
        }
        return copy;
    }
    if (!parts_differ(copier, value)) {
        return value_retain(value);
    }
    Value copy = value.type == TYPE_LIST ? list_of(0, NULL) : map_new();
    for (Tcl_Size i = 0; i < reachable_count_parts(value); i++) {
        const Value part = known_copy(copier, reachable_part(value, i));
        const bool added =
            value.type == TYPE_LIST
                ? list_append(&copier->meter, &copy, value_retain(part))
                : map_put(&copier->meter, &copy, part,
                          value_retain(known_copy(copier, reachable_part(value, ++i))));
        if (!added) {
            Tcl_Panic("moo: no memory to copy a waif");
        }
    }
    return copy;
}

BORROWED Value waif_copier_copy(WaifCopier *copier, Value value)
{
    ARRAY(Value) stack = {0};
    if (known_copy(copier, value).type == TYPE_PENDING) {
        ARRAY_PUSH(stack, value);
    }
    while (stack.count > 0) {
        const Tcl_Size height = stack.count;
        const Value top = stack.items[height - 1];
        const bool is_done = known_copy(copier, top).type != TYPE_PENDING;
        for (Tcl_Size i = 0; !is_done && i < reachable_count_parts(top); i++) {
            if (known_copy(copier, reachable_part(top, i)).type == TYPE_PENDING) {
                ARRAY_PUSH(stack, reachable_part(top, i));
            }
        }
        if (!is_done && stack.count == height) {
            waif_copier_substitute(copier, top, copy_of(copier, top));
        }
        stack.count -= stack.count == height;
    }
    free(stack.items);
    return known_copy(copier, value);
}
