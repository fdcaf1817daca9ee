/* Frees values, or keeps them as spares. */
#include "value/spares.h"

#include "value/census.h"
#include "value/list.h"
#include "value/map.h"
#include "value/memory.h"
#include "value/small_text.h"
#include "value/waif.h"

/* Collections that have died and whose elements are still to be released. */
typedef struct {
    Spares *spares;
    List *lists;
    Map *maps;
} Graveyard;

static void free_text(Tcl_Obj *text)
{
    text->refCount = 1;
    Tcl_DecrRefCount(text);
}

static ALWAYS_INLINE void keep_text(Spares *spares, Tcl_Obj *text)
{
    Shelf *const shelf = spares == NULL ? NULL : text_shelf_of(spares, text);
    if (shelf == NULL || !shelf_put(shelf, text, sizeof *text)) {
        free_text(text);
    }
}

static void let_go(Graveyard *graveyard, Value value);

static ALWAYS_INLINE void bury(Graveyard *graveyard, Value value)
{
    if (value.type == TYPE_STR) {
        keep_text(graveyard->spares, value.text);
    } else if (value.type == TYPE_LIST) {
        tcl_form_drop(&value.list->form);
        value.list->next_dead = graveyard->lists;
        graveyard->lists = value.list;
    } else if (value.type != TYPE_MAP) {
        let_go(graveyard, value);
    } else {
        tcl_form_drop(&value.map->form);
        value.map->next_dead = graveyard->maps;
        graveyard->maps = value.map;
    }
}

static ALWAYS_INLINE void release_into(Graveyard *graveyard, Value value)
{
    if (value_is_counted(value) && --*value.references == 0) {
        bury(graveyard, value);
    }
}

/* Of a waif or an anonymous object. */
static void let_go(Graveyard *graveyard, Value value)
{
    Census *const census = value.type == TYPE_WAIF ? value.waif->census : value.anon->census;
    if (census != NULL) {
        ARRAY_PUSH(census->dropped, value_retain(value));
        return;
    }
    if (value.type == TYPE_WAIF) {
        release_into(graveyard, value.waif->properties);
    }
    free(value.references);
}

static void release_nodes(Graveyard *graveyard, MapNode *node)
{
    Spares *const spares = graveyard->spares;
    while (node != NULL && --node->references == 0) {
        MapNode *const right = node->child[1];
        release_nodes(graveyard, node->child[0]);
        release_into(graveyard, node->key);
        release_into(graveyard, node->value);
        if (spares == NULL || !shelf_put(&spares->map_nodes, node, sizeof *node)) {
            free(node);
        }
        node = right;
    }
}

static NEVER_INLINE void keep_with_parts(Spares *spares, Value value)
{
    Graveyard graveyard = {spares, NULL, NULL};
    bury(&graveyard, value);
    for (;;) {
        if (graveyard.lists != NULL) {
            List *const list = graveyard.lists;
            graveyard.lists = list->next_dead;
            const Tcl_Size count = list->strings == NULL ? list->length : 0;
            for (Tcl_Size i = 0; i < count; i++) {
                release_into(&graveyard, list->items[i]);
            }
            list_keep_block(spares, list);
        } else if (graveyard.maps != NULL) {
            Map *const map = graveyard.maps;
            graveyard.maps = map->next_dead;
            release_nodes(&graveyard, map->root);
            if (spares == NULL || !shelf_put(&spares->maps, map, sizeof *map)) {
                free(map);
            }
        } else {
            return;
        }
    }
}

/* Lets go of a list's elements from the end, and stops short of one that would die. */
static ALWAYS_INLINE bool empty_without_deaths(List *list)
{
    const Tcl_Size uncounted = list_skip_uncounted(list->items, list->length);
    for (Tcl_Size length = list->length; length > uncounted; length--) {
        const Value item = list->items[length - 1];
        if (value_is_counted(item)) {
            if (*item.references == 1) {
                list->length = length;
                return false;
            }
            --*item.references;
        }
    }
    return true;
}

void spares_keep(Spares *spares, Value value)
{
    if (value.type == TYPE_STR) {
        keep_text(spares, value.text);
    } else if (value.type == TYPE_LIST && value.list->form == NULL &&
               empty_without_deaths(value.list)) {
        list_keep_block(spares, value.list);
    } else {
        keep_with_parts(spares, value);
    }
}

void value_free(Value value)
{
    spares_keep(NULL, value);
}

static void free_blocks(Shelf *shelf)
{
    while (shelf->count > 0) {
        free(shelf_take(shelf, 0));
    }
}

void spares_free(TAKEN Spares *spares)
{
    for (int i = 0; i <= LONGEST_SPARE_LIST; i++) {
        free_blocks(&spares->lists[i]);
    }
    for (int i = 0; i < SPARE_TEXT_SIZES; i++) {
        while (spares->texts[i].count > 0) {
            free_text(shelf_take(&spares->texts[i], sizeof(Tcl_Obj)));
        }
    }
    free_blocks(&spares->maps);
    free_blocks(&spares->map_nodes);
    free(spares);
}
