#include "compile/program.h"

#include "value/list.h"
#include "value/text.h"

enum {
    BLOCK_OVERHEAD = 16 /* what an allocator adds to a block */
};

void program_free(Program *program, Spares *spares)
{
    for (Tcl_Size i = 0; i < program->constants.count; i++) {
        spares_release(spares, program->constants.items[i]);
    }
    for (Tcl_Size i = 0; i < program->properties.count; i++) {
        const PropertySite *const site = &program->properties.items[i];
        spares_release(spares, site->name);
        spares_release(spares, site->of_objects.name);
        spares_release(spares, site->of_waifs.name);
    }
    for (Tcl_Size i = 0; i < program->calls.count; i++) {
        const CallSite *const site = &program->calls.items[i];
        spares_release(spares, site->name);
        spares_release(spares, site->waif_name);
        spares_release(spares, site->known.name);
        spares_release(spares, site->known.epoch);
    }
    for (Tcl_Size i = 0; i < program->handlers.count; i++) {
        spares_release(spares, program->handlers.items[i].codes);
    }
    spares_release(spares, program->source);
    free(program);
}

static size_t block_bytes(Tcl_Size count, size_t item_size)
{
    return count == 0 ? 0 : (size_t)count * item_size + BLOCK_OVERHEAD;
}

static size_t constant_list_bytes(const List *list);

static inline size_t constant_bytes(Value constant)
{
    return constant.type == TYPE_STR
               ? sizeof(Tcl_Obj) + block_bytes(text_size(constant.text) + 1, 1)
           : constant.type == TYPE_LIST ? constant_list_bytes(constant.list)
                                        : 0;
}

static size_t constant_list_bytes(const List *list)
{
    size_t bytes = sizeof(List) + block_bytes(list->length, sizeof(Value));
    for (Tcl_Size i = 0; i < list->length; i++) {
        bytes += constant_bytes(list_at(list, i));
    }
    return bytes;
}

/* The memory that the program's values take, outside its block. */
static size_t value_bytes(const Program *program)
{
    size_t bytes = 0;
    for (Tcl_Size i = 0; i < program->constants.count; i++) {
        bytes += constant_bytes(program->constants.items[i]);
    }
    for (Tcl_Size i = 0; i < program->properties.count; i++) {
        bytes += constant_bytes(program->properties.items[i].name);
    }
    for (Tcl_Size i = 0; i < program->calls.count; i++) {
        bytes += constant_bytes(program->calls.items[i].name);
    }
    for (Tcl_Size i = 0; i < program->handlers.count; i++) {
        bytes += constant_bytes(program->handlers.items[i].codes);
    }
    return bytes;
}

#define PROGRAM_ARRAYS(X) \
    X(code)               \
    X(constants)          \
    X(presets) X(properties) X(calls) X(origins) X(handlers) X(scatters) X(forks) X(variables)

static size_t room_for(Tcl_Size count, size_t item_size)
{
    return count == 0 ? 0 : arena_room_for((size_t)count * item_size);
}

/* The room that the program's arrays and names use up in its block. */
static size_t parts_room(const Program *program)
{
    size_t room =
        names_copy_room(&program->variable_names) + names_copy_room(&program->host_functions);
#define X(array) room += room_for(program->array.count, sizeof *program->array.items);
    PROGRAM_ARRAYS(X)
#undef X
    for (Tcl_Size i = 0; i < program->scatters.count; i++) {
        room += room_for(program->scatters.items[i].count, sizeof(ScatterTarget));
    }
    return room;
}

static inline void *copy_items(Arena *arena, const void *items, Tcl_Size count, size_t item_size)
{
    const size_t size = (size_t)count * item_size;
    return count == 0 ? NULL : memcpy(arena_take(arena, size), items, size);
}

Program *program_from_draft(const Program *draft)
{
    const size_t room = parts_room(draft);
    Program *const program = memory_resize(NULL, sizeof *program + room);
    Arena parts = arena_in((ArenaWord *)(program + 1), room);
    *program = *draft;
    program->references = 1;
    program->source = value_retain(draft->source);
    program->bytes = block_bytes(1, sizeof *program + room) + value_bytes(draft);
#define X(array)                                  \
    program->array.capacity = draft->array.count; \
    program->array.items =                        \
        copy_items(&parts, draft->array.items, draft->array.count, sizeof *draft->array.items);
    PROGRAM_ARRAYS(X)
#undef X
    for (Tcl_Size i = 0; i < program->scatters.count; i++) {
        Scatter *const scatter = &program->scatters.items[i];
        scatter->targets =
            copy_items(&parts, scatter->targets, scatter->count, sizeof *scatter->targets);
    }
    program->variable_names = names_copy(&draft->variable_names, &parts);
    program->host_functions = names_copy(&draft->host_functions, &parts);
    assert(parts.blocks == NULL);
    return program;
}

size_t program_bytes(const Program *program)
{
    return program->bytes;
}
