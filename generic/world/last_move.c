#include "world/last_move.h"

#include "value/map.h"
#include "value/text.h"

#define TIME_RANGE (INT64_C(1) << 32)

static bool fits(ObjectId source, int64_t time)
{
    return source >= INT32_MIN && source <= INT32_MAX && time >= 0 && time < TIME_RANGE;
}

static Value packed(ObjectId source, int64_t time)
{
    return (Value){.integer = source * TIME_RANGE + time, .type = TYPE_PENDING};
}

static Value unpacked(const World *world, ObjectId source, int64_t time)
{
    Meter meter;
    meter_init_unlimited(&meter, world->commons);
    return MAP_OF(&meter, {"source", value_obj(source)}, {"time", value_int(time)});
}

Value last_move_new(const World *world, ObjectId source, int64_t time)
{
    return fits(source, time) ? packed(source, time) : unpacked(world, source, time);
}

static bool is_field(const MapNode *entry, const char *key, Type type)
{
    return entry->key.type == TYPE_STR && strcmp(text_bytes(entry->key.text), key) == 0 &&
           entry->value.type == type;
}

Value last_move_pack(TAKEN Value value)
{
    /* A map that the archive holds too is known there by its address. */
    if (value.type != TYPE_MAP || value.map->references > 1 || map_length(value.map) != 2) {
        return value;
    }
    const MapNode *const source = map_at(value.map, 0);
    const MapNode *const time = map_at(value.map, 1);
    if (is_field(source, "source", TYPE_OBJ) && is_field(time, "time", TYPE_INT) &&
        fits(source->value.integer, time->value.integer)) {
        value_store(&value, packed(source->value.integer, time->value.integer));
    }
    return value;
}

Value last_move_of(const World *world, const Object *object)
{
    const Value field = object->last_move;
    if (field.type != TYPE_PENDING) {
        return value_retain(field);
    }
    const int64_t time = (uint32_t)field.integer;
    return unpacked(world, (field.integer - time) / TIME_RANGE, time);
}
