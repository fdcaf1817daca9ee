#include "inspect/breakpoints.h"

#include "value/text.h"

/* NULL if it has been deleted or renamed. */
static BORROWED const Verb *verb_of(const World *world, Breakpoint breakpoint)
{
    const Object *const object = world_object(world, breakpoint.object);
    const Tcl_Size index =
        object == NULL ? -1 : verb_index(object, text_bytes(breakpoint.name.text));
    return index < 0 ? NULL : object->verbs.items[index];
}

Tcl_Size breakpoints_find(const Breakpoints *all, const World *world, Breakpoint wanted)
{
    const Verb *const verb = verb_of(world, wanted);
    for (Tcl_Size i = 0; i < all->count; i++) {
        const Breakpoint each = all->items[i];
        if (each.object == wanted.object && each.line == wanted.line &&
            (verb != NULL ? verb == verb_of(world, each)
                          : text_compare(each.name.text, wanted.name.text, false) == 0)) {
            return i;
        }
    }
    return -1;
}

void breakpoints_add(Breakpoints *all, Breakpoint breakpoint)
{
    value_retain(breakpoint.name);
    ARRAY_PUSH(*all, breakpoint);
}

void breakpoints_remove(Breakpoints *all, Tcl_Size index)
{
    value_release(all->items[index].name);
    ARRAY_REMOVE(*all, index);
}

void breakpoints_free(Breakpoints *all)
{
    for (Tcl_Size i = 0; i < all->count; i++) {
        value_release(all->items[i].name);
    }
    free(all->items);
}

bool breakpoints_can_stop(const Program *program, Tcl_Size first, Tcl_Size last)
{
    for (Tcl_Size i = 0; first <= last && i < program->code.count; i++) {
        const Tcl_Size line = program->origins.items[i].line;
        if (instruction_begins_statement(&program->code.items[i]) && line >= first &&
            line <= last) {
            return true;
        }
    }
    return false;
}

/* The frame may run a version that has since been replaced, but not a namesake of the verb. */
static bool is_running(const World *world, Breakpoint breakpoint, const Frame *frame)
{
    if (!verb_is_named(frame->definition, text_bytes(breakpoint.name.text))) {
        return false;
    }
    const Object *const object = world_object(world, breakpoint.object);
    for (Tcl_Size i = 0; object != NULL && i < object->verbs.count; i++) {
        if (object->verbs.items[i] == frame->definition) {
            return frame->definition == verb_of(world, breakpoint);
        }
    }
    return true;
}

bool breakpoints_are_hit(const Breakpoints *all, const World *world, const Frame *frame)
{
    const Tcl_Size line = program_origin(frame->program, frame->at)->line;
    for (Tcl_Size i = 0; frame->definition != NULL && i < all->count; i++) {
        const Breakpoint each = all->items[i];
        if (each.object == frame->definer && each.line <= line && is_running(world, each, frame) &&
            !breakpoints_can_stop(frame->program, each.line, line - 1)) {
            return true;
        }
    }
    return false;
}
