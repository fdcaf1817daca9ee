#include "value/value.h"

#include "value/census.h"
#include "value/list.h"
#include "value/map.h"
#include "value/memory.h"
#include "value/text.h"
#include "value/to_tcl.h"
#include "value/waif.h"

/* Collections that have died and whose elements are still to be released. */
typedef struct {
    List *lists;
    Map *maps;
} Graveyard;

static void let_go(Graveyard *graveyard, Value value);

static ALWAYS_INLINE void bury(Graveyard *graveyard, Value value)
{
    if (value.type == TYPE_STR) {
        value.text->refCount = 1;
        Tcl_DecrRefCount(value.text);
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

static inline void release_into(Graveyard *graveyard, Value value)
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
    while (node != NULL && --node->references == 0) {
        MapNode *const right = node->child[1];
        release_nodes(graveyard, node->child[0]);
        release_into(graveyard, node->key);
        release_into(graveyard, node->value);
        free(node);
        node = right;
    }
}

void value_free(Value value)
{
    Graveyard graveyard = {NULL, NULL};
    bury(&graveyard, value);
    for (;;) {
        if (graveyard.lists != NULL) {
            List *const list = graveyard.lists;
            graveyard.lists = list->next_dead;
            const Tcl_Size count = list->strings == NULL ? list->length : 0;
            for (Tcl_Size i = 0; i < count; i++) {
                release_into(&graveyard, list->items[i]);
            }
            free(list);
        } else if (graveyard.maps != NULL) {
            Map *const map = graveyard.maps;
            graveyard.maps = map->next_dead;
            release_nodes(&graveyard, map->root);
            free(map);
        } else {
            return;
        }
    }
}

bool value_is_true(Value value)
{
    switch (value.type) {
    case TYPE_INT:
    case TYPE_BOOL:
        return value.integer != 0;
    case TYPE_FLOAT:
        return value.real != 0.0;
    case TYPE_STR:
        return text_size(value.text) != 0;
    case TYPE_LIST:
        return value.list->length != 0;
    case TYPE_MAP:
        return value.map->root != NULL;
    default:
        return false;
    }
}

const char *type_name(Type type)
{
    switch (type) {
    case TYPE_INT:
        return "integer";
    case TYPE_OBJ:
        return "object";
    case TYPE_STR:
        return "string";
    case TYPE_ERR:
        return "error";
    case TYPE_LIST:
        return "list";
    case TYPE_FLOAT:
        return "float";
    case TYPE_MAP:
        return "map";
    case TYPE_ANON:
        return "anonymous object";
    case TYPE_WAIF:
        return "waif";
    case TYPE_BOOL:
        return "bool";
    default:
        return "none";
    }
}

static const struct {
    const char *name, *message;
} errors[] = {
#define X(name, message) {#name, message},
    MOO_ERRORS(X)
#undef X
};

const char *error_name(ErrorCode code)
{
    return errors[code].name;
}

const char *error_message(ErrorCode code)
{
    return errors[code].message;
}

bool error_named(const char *name, Tcl_Size length, ErrorCode *code)
{
    if (length < 3 || name[1] != '_') {
        return false;
    }
    for (int i = 0; i < ERROR_COUNT; i++) {
        if (text_is_word(name, length, errors[i].name)) {
            *code = (ErrorCode)i;
            return true;
        }
    }
    return false;
}
