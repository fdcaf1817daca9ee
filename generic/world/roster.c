#include "world/roster.h"

#include "value/wordwise.h"

enum {
    LONG_ROSTER = 64,  /* a shorter one has no gaps and no guide */
    NEAR_FRONT = 32,   /* the last position that is reached without moving all who follow */
    FREE_SEARCHES = 8, /* times its length that a roster is searched before it gets a table */
    ITEMS_PER_STEP = 8 /* that are searched or moved for one unit of work */
};

/* Only a long roster that is being changed has one, and only until half of it is gaps. */
typedef struct {
    Tcl_Size first, members;
    int64_t searched;
    /* A hash table of indexes plus one, or NULL. Those of members that have left stay in it. */
    Tcl_Size *places;
    size_t mask, used;
} Guide;

static Guide *find_guide(const World *world, const IdArray *roster)
{
    Tcl_HashEntry *const entry =
        roster->count < LONG_ROSTER ? NULL : Tcl_FindHashEntry(world->guides, (const char *)roster);
    return entry == NULL ? NULL : Tcl_GetHashValue(entry);
}

static Guide *need_guide(World *world, const IdArray *roster)
{
    int is_new = 0;
    Tcl_HashEntry *const entry = Tcl_CreateHashEntry(world->guides, (const char *)roster, &is_new);
    if (is_new) {
        Guide *const guide = memory_new(sizeof *guide);
        guide->members = roster->count;
        Tcl_SetHashValue(entry, guide);
    }
    return Tcl_GetHashValue(entry);
}

static void drop_guide(Tcl_HashEntry *entry)
{
    IdArray *const roster = (IdArray *)Tcl_GetHashKey(entry->tablePtr, entry);
    Guide *const guide = Tcl_GetHashValue(entry);
    Tcl_Size count = 0;
    for (Tcl_Size i = guide->first; i < roster->count; i++) {
        if (roster->items[i] != NOTHING) {
            roster->items[count++] = roster->items[i];
        }
    }
    roster->count = count;
    free(guide->places);
    free(guide);
    Tcl_DeleteHashEntry(entry);
}

static void close_gaps(World *world, IdArray *roster)
{
    Tcl_HashEntry *const entry = Tcl_FindHashEntry(world->guides, (const char *)roster);
    if (entry != NULL) {
        world->work += roster->count / ITEMS_PER_STEP;
        drop_guide(entry);
    }
}

void roster_close_gaps(const World *world)
{
    Tcl_HashSearch search;
    for (Tcl_HashEntry *entry = Tcl_FirstHashEntry(world->guides, &search); entry != NULL;
         entry = Tcl_NextHashEntry(&search)) {
        drop_guide(entry);
    }
}

/* The table's entry for a member, or the empty one where it belongs. */
static Tcl_Size *place_of(const Guide *guide, const IdArray *roster, ObjectId id)
{
    for (size_t i = (size_t)((uint64_t)id * HASH_MULTIPLIER >> 32);; i++) {
        Tcl_Size *const place = &guide->places[i & guide->mask];
        if (*place == 0 || (*place <= roster->count && roster->items[*place - 1] == id)) {
            return place;
        }
    }
}

static void make_table(World *world, Guide *guide, const IdArray *roster)
{
    guide->used = (size_t)guide->members;
    for (guide->mask = 1; guide->mask < 2 * (size_t)roster->count;) {
        guide->mask = guide->mask * 2 + 1;
    }
    guide->places = memory_new((guide->mask + 1) * sizeof *guide->places);
    for (Tcl_Size i = guide->first; i < roster->count; i++) {
        if (roster->items[i] != NOTHING) {
            *place_of(guide, roster, roster->items[i]) = i + 1;
        }
    }
    world->work += roster->count;
}

static void drop_table(Guide *guide)
{
    free(guide->places);
    guide->places = NULL;
    guide->searched = 0;
}

static void note_arrival(Guide *guide, const IdArray *roster, Tcl_Size index)
{
    guide->members++;
    if (guide->places != NULL && ++guide->used > guide->mask / 4 * 3) {
        drop_table(guide);
    }
    if (guide->places != NULL) {
        *place_of(guide, roster, roster->items[index]) = index + 1;
    }
}

/* The index of a member, or -1. */
static Tcl_Size locate(World *world, Guide *guide, const IdArray *roster, ObjectId id)
{
    if (guide->places == NULL && guide->searched > FREE_SEARCHES * (int64_t)roster->count) {
        make_table(world, guide, roster);
    }
    if (guide->places != NULL) {
        return *place_of(guide, roster, id) - 1;
    }
    const IdArray rest = {roster->items + guide->first, roster->count - guide->first, 0};
    const Tcl_Size index = ids_find(&rest, id);
    const Tcl_Size behind = rest.count - 1 - index;
    const int64_t steps = 2 * (int64_t)(index >= 0 && index < behind ? index : behind);
    guide->searched += steps;
    world->work += steps / ITEMS_PER_STEP;
    return index < 0 ? index : guide->first + index;
}

void roster_remove(World *world, IdArray *roster, ObjectId id)
{
    if (roster->count < LONG_ROSTER) {
        ids_remove(roster, id);
        return;
    }
    Guide *const guide = need_guide(world, roster);
    const Tcl_Size index = locate(world, guide, roster, id);
    if (index < 0) {
        return;
    }
    roster->items[index] = NOTHING;
    guide->members--;
    while (guide->first < roster->count && roster->items[guide->first] == NOTHING) {
        guide->first++;
    }
    while (roster->count > 0 && roster->items[roster->count - 1] == NOTHING) {
        roster->count--;
    }
    if (roster->count < LONG_ROSTER || guide->members < roster->count / 2) {
        close_gaps(world, roster);
    }
}

ObjectId roster_first(const World *world, const IdArray *roster)
{
    const Guide *const guide = find_guide(world, roster);
    return roster->items[guide == NULL ? 0 : guide->first];
}

static void open_gaps(World *world, IdArray *roster, Tcl_Size index, Tcl_Size gaps)
{
    const Tcl_Size moved = roster->count - index;
    for (Tcl_Size i = 0; i < gaps; i++) {
        ARRAY_PUSH(*roster, NOTHING);
    }
    memmove(roster->items + index + gaps, roster->items + index, (size_t)moved * sizeof(ObjectId));
    for (Tcl_Size i = 0; i < gaps; i++) {
        roster->items[index + i] = NOTHING;
    }
    world->work += moved / ITEMS_PER_STEP;
}

static void add_first(World *world, IdArray *roster, ObjectId id)
{
    Guide *const guide = need_guide(world, roster);
    if (guide->first == 0) {
        drop_table(guide);
        guide->first = guide->members / 4;
        open_gaps(world, roster, 0, guide->first);
    }
    roster->items[--guide->first] = id;
    note_arrival(guide, roster, guide->first);
}

/* Those who are to stay ahead step out, and come back in front of it. */
static void add_near_front(World *world, IdArray *roster, ObjectId id, Tcl_Size index)
{
    ObjectId ahead[NEAR_FRONT];
    for (Tcl_Size i = 0; i < index; i++) {
        ahead[i] = roster_first(world, roster);
        roster_remove(world, roster, ahead[i]);
    }
    ahead[index] = id;
    for (Tcl_Size i = index; i >= 0; i--) {
        add_first(world, roster, ahead[i]);
    }
}

void roster_add(World *world, IdArray *roster, ObjectId id, int64_t position)
{
    Guide *const guide = find_guide(world, roster);
    const Tcl_Size members = guide == NULL ? roster->count : guide->members;
    if (position == 0 || position > members) {
        ARRAY_PUSH(*roster, id);
        if (guide != NULL) {
            note_arrival(guide, roster, roster->count - 1);
        }
    } else if (position <= NEAR_FRONT && members >= LONG_ROSTER + NEAR_FRONT) {
        add_near_front(world, roster, id, (Tcl_Size)position - 1);
    } else {
        close_gaps(world, roster);
        open_gaps(world, roster, (Tcl_Size)position - 1, 1);
        roster->items[position - 1] = id;
    }
}
