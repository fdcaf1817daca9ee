/* The keys and values of maps. */
#include "builtin/families.h"

#include "value/list.h"
#include "value/map.h"
#include "value/print.h"

static const MapNode *find(const Call *call, Value key, bool case_matters)
{
    const MapNode *const entry = map_find(call->args[0].map, key);
    call->meter->credit -= key.type == TYPE_STR ? text_size(key.text) : 1;
    const bool is_misspelt = entry != NULL && case_matters && key.type == TYPE_STR &&
                             text_compare(key.text, entry->key.text, true) != 0;
    return is_misspelt ? NULL : entry;
}

/* ToastStunt's functions refuse an anonymous object, though its maps do not. */
static bool check_key(const Call *call, Value key)
{
    if (key.type == TYPE_ANON) {
        return REFUSE(call->meter, E_TYPE, "this function cannot take %t as a key", key);
    }
    return !value_is_collection(key) ||
           REFUSE(call->meter, E_TYPE, "%t cannot be a map's key", key);
}

static Value builtin_maphaskey(const Call *call)
{
    if (!check_key(call, call->args[1]) || !meter_spend(call->meter, 0)) {
        return VALUE_FAILED;
    }
    return value_int(find(call, call->args[1], call_flag(call, 2, false)) != NULL);
}

static Value all_of(const Call *call, bool keys)
{
    const Map *const map = call->args[0].map;
    const Value list = list_new(call->meter, map_length(map));
    for (Tcl_Size i = 0; i < map_length(map) && !value_failed(list); i++) {
        const MapNode *const entry = map_at(map, i);
        list_push(list.list, value_retain(keys ? entry->key : entry->value));
    }
    return list;
}

static Value builtin_mapkeys(const Call *call)
{
    return all_of(call, true);
}

static Value builtin_mapvalues(const Call *call)
{
    if (call->count == 1) {
        return all_of(call, false);
    }
    const Value list = list_new(call->meter, call->count - 1);
    for (Tcl_Size i = 1; i < call->count && !value_failed(list); i++) {
        const MapNode *const entry = find(call, call->args[i], true);
        if (entry == NULL) {
            RAISE(call->meter, E_RANGE, "the map has no key %v", call->args[i]);
        }
        if (entry == NULL || !meter_spend(call->meter, 0)) {
            return value_if(false, list);
        }
        list_push(list.list, value_retain(entry->value));
    }
    return list;
}

static bool refuse_listed_key(Meter *meter, Value key)
{
    Builder out;
    builder_init(&out, NULL);
    builder_add_c(&out, "Key ");
    print_plain(&out, key);
    builder_add_c(&out, " not found in map");
    fault_custom(meter, value_err(E_RANGE), builder_finish(&out), value_retain(key));
    return false;
}

/* Works on a second reference, so that a missing key leaves the map whole. */
static bool delete_all(const Call *call, const List *keys)
{
    Value map = value_retain(call->args[0]);
    bool done = true;
    for (Tcl_Size i = 0; i < keys->length && done; i++) {
        const Value key = list_at(keys, i);
        done = check_key(call, key) &&
               (map_find(map.map, key) != NULL || refuse_listed_key(call->meter, key)) &&
               map_remove(call->meter, &map, key);
    }
    value_store(call->args, value_retain(done ? map : call->args[0]));
    value_release(map);
    return done;
}

static Value builtin_mapdelete(const Call *call)
{
    const Value key = call->args[1];
    if (key.type == TYPE_LIST) {
        return call_edited(call, delete_all(call, key.list));
    }
    return call_edited(call, check_key(call, key) &&
                                 (find(call, key, false) != NULL ||
                                  REFUSE(call->meter, E_RANGE, "the map has no key %v", key)) &&
                                 map_remove(call->meter, call->args, key));
}

static const Builtin rows[] = {
    {{"mapdelete", 2, 2, "ma"},
     builtin_mapdelete,
     BUILTIN_EDITS,
     "(map, key) Removes a key, or each of a list of keys."},
    {{"maphaskey", 2, 3, "mai"},
     builtin_maphaskey,
     BUILTIN_PLAIN,
     "(map, key, case_matters) Whether the key is there."},
    {{"mapkeys", 1, 1, "m"}, builtin_mapkeys, BUILTIN_PLAIN, "(map) The keys, in order."},
    {{"mapvalues", 1, ANY_NUMBER, "m"},
     builtin_mapvalues,
     BUILTIN_PLAIN,
     "(map, key, ...) All the values, or those of the given keys, whose case matters."},
};

FAMILY(maps, "Maps");
