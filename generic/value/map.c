#include "value/map.h"

#include "value/census.h"
#include "value/memory.h"
#include "value/meter.h"
#include "value/text.h"
#include "value/waif.h"

/* One side may outweigh the other HEAVIEST times; (3, 2) is the pair known to keep that true. */
enum {
    HEAVIEST = 3,
    DOUBLE_ROTATION = 2,
    TYPICAL_PATH = 8
};

Value map_new(void)
{
    Map *const map = memory_new(sizeof *map);
    map->references = 1;
    return (Value){.map = map, .type = TYPE_MAP};
}

Value map_noted(Meter *meter)
{
    Map *const map = meter->spares == NULL ? NULL : shelf_take(&meter->spares->maps, sizeof *map);
    meter_note(meter, sizeof *map);
    if (map == NULL) {
        return map_new();
    }
    *map = (Map){.references = 1};
    return (Value){.map = map, .type = TYPE_MAP};
}

bool map_accepts_key(Meter *meter, Value key)
{
    static const Type keys[] = {TYPE_STR,  TYPE_INT,  TYPE_OBJ,  TYPE_ERR, TYPE_FLOAT,
                                TYPE_ANON, TYPE_WAIF, TYPE_BOOL, TYPE_NONE};
    return !value_is_collection(key) ||
           REFUSE_MISMATCH(meter, keys, key, "%t cannot be a map's key", key);
}

int map_compare_keys(Value left, Value right)
{
    if (left.type != right.type) {
        return (int)left.type - (int)right.type;
    }
    if (left.type == TYPE_STR) {
        return text_compare(left.text, right.text, false);
    }
    if (left.type == TYPE_FLOAT) {
        return (left.real > right.real) - (left.real < right.real);
    }
    if (left.type == TYPE_ANON) {
        return (left.anon->serial > right.anon->serial) - (left.anon->serial < right.anon->serial);
    }
    if (left.type == TYPE_WAIF) {
        return (left.waif->serial > right.waif->serial) - (left.waif->serial < right.waif->serial);
    }
    return (left.integer > right.integer) - (left.integer < right.integer);
}

/* Most keys that are strings differ in their first letters. */
static ALWAYS_INLINE int compare_texts(Tcl_Obj *left, Tcl_Obj *right)
{
    if (text_is_ascii(left) && text_is_ascii(right)) {
        const int order = (int)text_fold((unsigned char)left->bytes[0]) -
                          (int)text_fold((unsigned char)right->bytes[0]);
        if (order != 0 || text_is_alike(left, right)) {
            return order;
        }
    }
    return text_compare(left, right, false);
}

static ALWAYS_INLINE int compare(Value left, Value right)
{
    if (left.type == TYPE_STR && right.type == TYPE_STR) {
        return compare_texts(left.text, right.text);
    }
    return left.type == TYPE_INT && right.type == TYPE_INT
               ? (left.integer > right.integer) - (left.integer < right.integer)
               : map_compare_keys(left, right);
}

static Tcl_Size size_of(const MapNode *node)
{
    return node == NULL ? 0 : node->size;
}

BORROWED const MapNode *map_at(const Map *map, Tcl_Size index)
{
    const MapNode *node = map->root;
    for (Tcl_Size before = size_of(node->child[0]); index != before;
         before = size_of(node->child[0])) {
        node = node->child[index > before];
        index -= index > before ? before + 1 : 0;
    }
    return node;
}

BORROWED const MapNode *map_find(const Map *map, Value key)
{
    const MapNode *node = map->root;
    while (node != NULL) {
        const int order = compare(key, node->key);
        if (order == 0) {
            break;
        }
        node = node->child[order > 0];
    }
    return node;
}

Tcl_Size map_index_of(const Map *map, Value key)
{
    Tcl_Size before = 0;
    for (const MapNode *node = map->root; node != NULL;) {
        const int order = compare(key, node->key);
        if (order == 0) {
            return before + size_of(node->child[0]);
        }
        before += order > 0 ? size_of(node->child[0]) + 1 : 0;
        node = node->child[order > 0];
    }
    return -1;
}

static MapNode *share(MapNode *node)
{
    if (node != NULL) {
        node->references++;
    }
    return node;
}

static NEVER_INLINE MapNode *copy_node(TAKEN MapNode *node)
{
    MapNode *const copy = memory_resize(NULL, sizeof *node);
    *copy = (MapNode){1,
                      node->size,
                      {share(node->child[0]), share(node->child[1])},
                      value_retain(node->key),
                      value_retain(node->value)};
    node->references--;
    return copy;
}

/* Makes the node behind a link the link's alone. */
static ALWAYS_INLINE MapNode *own(MapNode **link)
{
    assert(*link != NULL);
    if (UNLIKELY((*link)->references > 1)) {
        *link = copy_node(*link);
    }
    return *link;
}

static void recount(MapNode *node)
{
    node->size = size_of(node->child[0]) + size_of(node->child[1]) + 1;
}

/* Lifts the child on one side into its parent's place. */
static void rotate(MapNode **link, int side)
{
    MapNode *const parent = own(link);
    MapNode *const child = own(&parent->child[side]);
    parent->child[side] = child->child[!side];
    child->child[!side] = parent;
    recount(parent);
    recount(child);
    *link = child;
}

static int64_t weight(const MapNode *node)
{
    return (int64_t)size_of(node) + 1;
}

static ALWAYS_INLINE void rebalance(MapNode **link)
{
    MapNode *const node = *link;
    recount(node);
    const int side = weight(node->child[1]) > weight(node->child[0]);
    const MapNode *const heavy = node->child[side];
    if (heavy == NULL || weight(heavy) <= HEAVIEST * weight(node->child[!side])) {
        return;
    }
    if (weight(heavy->child[!side]) >= DOUBLE_ROTATION * weight(heavy->child[side])) {
        rotate(&node->child[side], !side);
    }
    rotate(link, side);
}

static MapNode *new_node(Spares *spares)
{
    MapNode *const spare = spares == NULL ? NULL : shelf_take(&spares->map_nodes, sizeof *spare);
    return spare != NULL ? spare : memory_resize(NULL, sizeof *spare);
}

/* True if the key is new. */
static bool insert(Spares *spares, MapNode **link, Value key, TAKEN Value value)
{
    if (*link == NULL) {
        *link = new_node(spares);
        **link = (MapNode){1, 1, {NULL, NULL}, value_retain(key), value};
        return true;
    }
    MapNode *const node = own(link);
    const int order = compare(key, node->key);
    if (order == 0) {
        spares_store(spares, &node->key, value_retain(key));
        spares_store(spares, &node->value, value);
        return false;
    }
    const bool added = insert(spares, &node->child[order > 0], key, value);
    if (added) {
        rebalance(link);
    }
    return added;
}

static MapNode *detach_first(MapNode **link)
{
    MapNode *const node = own(link);
    if (node->child[0] == NULL) {
        *link = node->child[1];
        return node;
    }
    MapNode *const first = detach_first(&node->child[0]);
    rebalance(link);
    return first;
}

static void erase(MapNode **link, Value key)
{
    MapNode *const node = own(link);
    const int order = compare(key, node->key);
    if (order != 0) {
        erase(&node->child[order > 0], key);
        rebalance(link);
        return;
    }
    if (node->child[1] == NULL) {
        *link = node->child[0];
    } else {
        MapNode *const next = detach_first(&node->child[1]);
        next->child[0] = node->child[0];
        next->child[1] = node->child[1];
        *link = next;
        rebalance(link);
    }
    value_release(node->key);
    value_release(node->value);
    free(node);
}

/* Makes the map's header editable, and pays for one path through it. */
static ALWAYS_INLINE bool begin_edit(Meter *meter, Value *map, Value key)
{
    const bool shared = map->map->references > 1;
    const size_t key_bytes = key.type == TYPE_STR ? (size_t)text_size(key.text) : 0;
    if (!meter_charge(meter, sizeof(MapNode) * (shared ? TYPICAL_PATH : 1)) ||
        !meter_spend(meter, (int64_t)key_bytes)) {
        return false;
    }
    if (shared) {
        const Value copy = map_noted(meter);
        copy.map->nested = map->map->nested;
        copy.map->root = share(map->map->root);
        value_store(map, copy);
    }
    tcl_form_drop(&map->map->form);
    return true;
}

bool map_put(Meter *meter, Value *map, Value key, TAKEN Value value)
{
    const bool fits = map_length(map->map) < meter->sizes.map || map_find(map->map, key) != NULL ||
                      meter_too_large(meter, TYPE_MAP, meter->sizes.map);
    if (!fits || !begin_edit(meter, map, key)) {
        value_release(value);
        return false;
    }
    insert(meter->spares, &map->map->root, key, value);
    return true;
}

BORROWED MapNode *map_open(Meter *meter, Value *map, Value key)
{
    if (!begin_edit(meter, map, key)) {
        return NULL;
    }
    MapNode *node = own(&map->map->root);
    for (int order = compare(key, node->key); order != 0; order = compare(key, node->key)) {
        node = own(&node->child[order > 0]);
    }
    return node;
}

bool map_remove(Meter *meter, Value *map, Value key)
{
    if (!begin_edit(meter, map, key)) {
        return false;
    }
    erase(&map->map->root, key);
    return true;
}

bool map_put_range(Meter *meter, Value *map, const Map *from, Tcl_Size first, Tcl_Size end)
{
    for (Tcl_Size i = first; i < end; i++) {
        const MapNode *const entry = map_at(from, i);
        if (!map_put(meter, map, entry->key, value_retain(entry->value))) {
            return false;
        }
    }
    return true;
}

Value map_of(Meter *meter, Tcl_Size count, TAKEN const MapField *fields)
{
    Value map = map_new();
    bool stored = true;
    for (Tcl_Size i = 0; i < count; i++) {
        const Value key = text_from_c(fields[i].key);
        stored = stored && map_put(meter, &map, key, value_retain(fields[i].value));
        value_release(key);
        value_release(fields[i].value);
    }
    return value_if(stored, map);
}
