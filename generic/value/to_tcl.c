#include "value/face.h"

#include "value/list.h"
#include "value/map.h"
#include "value/memory.h"
#include "value/meter.h"
#include "value/print.h"

enum {
    NUMBER_BYTES = 26,
    PRINTED_LIMIT = 1 << 30
};

void face_free(Face *face)
{
    Tcl_DecrRefCount(face->object);
    if (face->pin != NULL) {
        Tcl_DecrRefCount(face->pin);
    }
    free(face);
}

static Tcl_Obj *scalar_to_tcl(Value value)
{
    switch (value.type) {
    case TYPE_INT:
        return Tcl_NewWideIntObj(value.integer);
    case TYPE_FLOAT:
        return Tcl_NewDoubleObj(value.real);
    case TYPE_STR:
        return value.text;
    default: {
        Builder out;
        builder_init(&out, NULL);
        print_literal(&out, value);
        Tcl_Obj *const object = Tcl_NewStringObj(out.bytes, out.size);
        builder_discard(&out);
        return object;
    }
    }
}

/* Quoting can double a string. */
static int64_t printed_size(Tcl_Obj *text)
{
    return 2 * (int64_t)text_size(text) + 3;
}

static const Face *face_of(Meter *meter, Value collection, int depth);

/* Converts an element and adds it to the measures of the face that will hold it. */
static Tcl_Obj *element_to_tcl(Meter *meter, Value element, Face *holder, int depth)
{
    if (!meter_charge(meter, sizeof(Tcl_Obj))) {
        return NULL;
    }
    if (!value_is_collection(element)) {
        holder->printed_size +=
            element.type == TYPE_STR ? printed_size(element.text) : NUMBER_BYTES;
        return scalar_to_tcl(element);
    }
    const Face *const face = face_of(meter, element, depth + 1);
    if (face == NULL) {
        return NULL;
    }
    holder->printed_size += face->printed_size + 3;
    holder->depth = face->depth >= holder->depth ? face->depth + 1 : holder->depth;
    return face->object;
}

static bool fill_list(Meter *meter, Face *face, const List *list, int depth)
{
    for (Tcl_Size i = 0; i < list->length; i++) {
        Tcl_Obj *const element = element_to_tcl(meter, list->items[i], face, depth);
        if (element == NULL) {
            return false;
        }
        Tcl_ListObjAppendElement(NULL, face->object, element);
    }
    return true;
}

static bool fill_dict(Meter *meter, Face *face, const Map *map, int depth)
{
    for (Tcl_Size i = 0; i < map_length(map); i++) {
        const MapNode *const entry = map_at(map, i);
        Tcl_Obj *const key = element_to_tcl(meter, entry->key, face, depth);
        if (key == NULL) {
            return false;
        }
        Tcl_IncrRefCount(key);
        Tcl_Obj *const value = element_to_tcl(meter, entry->value, face, depth);
        if (value != NULL) {
            Tcl_ListObjAppendElement(NULL, face->object, key);
            Tcl_ListObjAppendElement(NULL, face->object, value);
        }
        Tcl_DecrRefCount(key);
        if (value == NULL) {
            return false;
        }
    }
    /* Keys such as 1 and "1" are one to Tcl. Left as a list of pairs, the value loses neither. */
    Tcl_Size length = map_length(map);
    if (length > 0 && map_at(map, 0)->key.type == map_at(map, length - 1)->key.type) {
        Tcl_DictObjSize(NULL, face->object, &length);
    }
    return true;
}

static bool is_within_limits(Meter *meter, int depth, int64_t size)
{
    if (depth > NESTING_LIMIT) {
        return HALT(meter, LIMIT_NESTING, "a value for Tcl may nest at most %v deep",
                    value_int(NESTING_LIMIT));
    }
    if (size > PRINTED_LIMIT) {
        return HALT(meter, LIMIT_MEMORY, "a value for Tcl may print as at most %v bytes",
                    value_int(PRINTED_LIMIT));
    }
    return true;
}

static Face *new_face(Meter *meter, Value collection, int depth)
{
    Face *const face = memory_new(sizeof *face);
    face->object = Tcl_NewObj();
    face->depth = 1;
    Tcl_IncrRefCount(face->object);
    const bool filled = collection.type == TYPE_LIST
                            ? fill_list(meter, face, collection.list, depth)
                            : fill_dict(meter, face, collection.map, depth);
    if (!filled || !is_within_limits(meter, face->depth, face->printed_size)) {
        face_free(face);
        return NULL;
    }
    return face;
}

static const Face *face_of(Meter *meter, Value collection, int depth)
{
    Face **const face =
        collection.type == TYPE_LIST ? &collection.list->face : &collection.map->face;
    if (*face == NULL) {
        *face = is_within_limits(meter, depth, 0) ? new_face(meter, collection, depth) : NULL;
    } else if ((*face)->printed_size < 0 && depth > 1) {
        (*face)->printed_size = 0;
        for (Tcl_Size i = 0; i < collection.list->length; i++) {
            (*face)->printed_size += printed_size(collection.list->strings[i]);
        }
    }
    return *face;
}

Tcl_Obj *value_to_tcl(Meter *meter, Value value)
{
    if (!value_is_collection(value)) {
        return scalar_to_tcl(value);
    }
    const Face *const face = face_of(meter, value, 1);
    return face == NULL ? NULL : face->object;
}
