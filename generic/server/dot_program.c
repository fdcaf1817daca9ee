#include "server/dot_program.h"

#include "server/command_parser.h"
#include "server/server_options.h"
#include "syntax/parse.h"
#include "value/list.h"
#include "vm/compile_source.h"
#include "vm/memory_cap.h"
#include "world/property.h"
#include "world/verb_code.h"

typedef enum {
    PROGRAMMING_OBJECT,
    PROGRAMMING_VERB,
    PROGRAMMING_SOURCE
} ProgrammingPart;

static void say(const Connection *connection, Tcl_Obj *line)
{
    connection_tell(connection->machine, connection->player, text_from_obj(line));
}

static void say_c(const Connection *connection, const char *line)
{
    say(connection, Tcl_NewStringObj(line, -1));
}

/* These two tell the player what is wrong, and give NULL or -1. */

static const Object *find_object(const Connection *connection, const char *name)
{
    World *const world = connection->machine->world;
    const Value id = name[0] == '$'
                         ? property_peek(world, SYSTEM_OBJECT, name + 1)
                         : value_obj(command_match_object(world, connection->player, name));
    const Object *const object = id.type == TYPE_OBJ ? world_object(world, id.integer) : NULL;
    if (object == NULL) {
        say(connection,
            Tcl_ObjPrintf(name[0] == '$' || id.integer == NOTHING ? "\"%s\" is not a valid object."
                          : id.integer == AMBIGUOUS_MATCH ? "I don't know which \"%s\" you mean."
                                                          : "I don't see \"%s\" here.",
                          name));
    }
    return object;
}

static Tcl_Size find_verb(const Connection *connection, const Object *object, const char *name)
{
    Machine *const machine = connection->machine;
    const Tcl_Size index = verb_index(object, name);
    if (index < 0) {
        say_c(connection, "That object does not have that verb definition.");
        return -1;
    }
    const Verb *const verb = object->verbs.items[index];
    if (!world_is_wizard(machine->world, connection->player) &&
        (((verb->flags & VERB_WRITE) == 0 && verb->owner != connection->player) ||
         !world_has_flag(machine->world, connection->player, FLAG_PROGRAMMER) ||
         value_is_true(server_options_value(machine, "protect_set_verb_code")))) {
        say_c(connection, "Permission denied.");
        return -1;
    }
    return index;
}

bool dot_program_begin(Connection *connection, const List *args)
{
    if (!world_has_flag(connection->machine->world, connection->player, FLAG_PROGRAMMER)) {
        return false;
    }
    const char *const text = args->length == 1 ? text_bytes(args->items[0].text) : "";
    const char *const colon = strchr(text, ':');
    if (colon == NULL || colon[1] == '\0') {
        say_c(connection, args->length == 1 ? "You must specify a verb; use the format object:verb."
                                            : "Usage:  .program object:verb");
        return true;
    }
    const Value name = text_from_bytes(text, (Tcl_Size)(colon - text));
    const Object *const object = find_object(connection, name.text->bytes);
    const Tcl_Size index = object == NULL ? -1 : find_verb(connection, object, colon + 1);
    value_release(name);
    if (index >= 0) {
        say(connection, Tcl_ObjPrintf("Now programming %s:%s.  Use \".\" to end.",
                                      text_bytes(object->name.text),
                                      text_bytes(object->verbs.items[index]->names.text)));
        connection->programming =
            LIST_OF(value_obj(object->id), text_from_c(colon + 1), text_from_c(""));
    }
    return true;
}

static void finish(const Connection *connection, const Value *parts)
{
    Machine *const machine = connection->machine;
    const Object *const object = world_object(machine->world, parts[PROGRAMMING_OBJECT].integer);
    if (object == NULL) {
        say_c(connection, "That object appears to have disappeared ...");
        return;
    }
    const Tcl_Size index = find_verb(connection, object, text_bytes(parts[PROGRAMMING_VERB].text));
    if (index < 0) {
        return;
    }
    if (!memory_cap_has_room(machine, text_size(parts[PROGRAMMING_SOURCE].text))) {
        say_c(connection, "The world has no memory left for this code.");
        say_c(connection, "Verb not programmed.");
        return;
    }
    Meter meter;
    meter_init(&meter, &machine->runtime->commons);
    Value complaints = compile_source(machine, &meter, parts[PROGRAMMING_SOURCE], NULL);
    if (value_failed(complaints)) {
        fault_clear(&meter.fault);
        complaints = LIST_OF(text_from_c("There is not enough memory to compile this."));
    }
    const Tcl_Size count = complaints.list->length;
    for (Tcl_Size i = 0; i < count; i++) {
        say(connection, complaints.list->items[i].text);
    }
    if (count == 0) {
        verb_code_install(machine->world, object->id, index, parts[PROGRAMMING_SOURCE]);
    }
    say(connection, Tcl_ObjPrintf("%ld error(s).", (long)count));
    say_c(connection, count == 0 ? "Verb programmed." : "Verb not programmed.");
    value_release(complaints);
}

void dot_program_add(Connection *connection, Value line)
{
    Value *const parts = connection->programming.list->items;
    if (strcmp(text_bytes(line.text), ".") == 0) {
        finish(connection, parts);
        value_release(value_take(&connection->programming));
        return;
    }
    /* What is past the limit is dropped, and the parser then refuses the rest as too long. */
    Tcl_Obj *const source = parts[PROGRAMMING_SOURCE].text;
    if (text_size(source) <= SOURCE_LIMIT) {
        Tcl_AppendStringsToObj(source, line.text->bytes, "\n", (char *)NULL);
    }
}
