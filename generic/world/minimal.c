/* The four objects of a fresh world, which are those of the servers' minimal database. */
#include "value/text.h"
#include "world/object.h"
#include "world/verb.h"

enum {
    ROOT = 1,
    ROOM,
    WIZARD
};

void world_make_minimal(World *world)
{
    static const struct {
        const char *name;
        unsigned flags;
    } objects[] = {[SYSTEM_OBJECT] = {"System Object", FLAG_READ},
                   [ROOT] = {"Root Class", FLAG_READ},
                   [ROOM] = {"The First Room", 0},
                   [WIZARD] = {"Wizard", FLAG_PROGRAMMER | FLAG_WIZARD}};
    for (ObjectId id = 0; id < COUNT_OF(objects); id++) {
        Object *const object = world_add_object(world, id);
        value_store(&object->name, text_from_c(objects[id].name));
        object->flags = objects[id].flags;
        object->owner = WIZARD;
    }
    for (ObjectId id = 0; id < COUNT_OF(objects); id++) {
        if (id != ROOT) {
            object_set_parents(world, id, value_obj(ROOT));
        }
    }
    object_set_player(world, WIZARD, true);
    object_move(world, WIZARD, ROOM, 0);

    Verb *const login = verb_add(world, SYSTEM_OBJECT, text_from_c("do_login_command"), WIZARD,
                                 VERB_READ | VERB_EXECUTE | VERB_DEBUG);
    login->direct = login->indirect = SPECIFIER_THIS;
    login->source = text_from_c("return #3;\n");
    Verb *const eval = verb_add(world, ROOM, text_from_c("eval"), WIZARD, VERB_DEBUG);
    eval->direct = eval->indirect = SPECIFIER_ANY;
    eval->preposition = PREPOSITION_ANY;
}
