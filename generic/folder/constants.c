#include "folder/constants.h"

#include "value/print.h"
#include "world/property.h"

enum {
    MOST_NAME_BYTES = 80
};

/* The value of `$name`, or TYPE_NONE. */
static BORROWED Value system_value(World *world, const char *name)
{
    return property_peek(world, SYSTEM_OBJECT, name);
}

static bool is_object(Value value, ObjectId id)
{
    return value.type == TYPE_OBJ && value.integer == id;
}

static bool can_be_constant(const char *name)
{
    const Tcl_Size size = (Tcl_Size)strlen(name);
    return schema_is_word(name) && size <= MOST_NAME_BYTES && !text_is_word(name, size, "true") &&
           !text_is_word(name, size, "false") && Tcl_UtfNcasecmp(name, "e_", 2) != 0 &&
           Tcl_UtfNcasecmp(name, "type_", strlen("type_")) != 0;
}

static void add(Constants *constants, const char *name, TAKEN Value value)
{
    names_add(&constants->names, name, (Tcl_Size)strlen(name));
    ARRAY_PUSH(constants->values, value);
}

/* A name for an object lapses when the object goes, or when it was a `$name` and no longer is. */
static bool still_holds(World *world, const OldFolder *old, Tcl_Size number)
{
    const NameEntry *const name = &old->names.entries.items[number];
    const OldConstant *const constant = &old->constants.items[number];
    const Value now = system_value(world, name->spelling);
    const ObjectId id = constant->value.integer;
    return constant->file != old->constants_file || constant->value.type != TYPE_OBJ || id < 0 ||
           (world_is_valid(world, id) &&
            (is_object(now, id) || id == SYSTEM_OBJECT ||
             (now.type != TYPE_OBJ &&
              names_find(&old->system_names, name->spelling, name->size) == NAME_ABSENT)));
}

static bool wants_name(const Constants *constants, const World *world, Value value)
{
    return value.type == TYPE_OBJ && world_is_valid(world, value.integer) &&
           constants->of_object[value.integer] == 0;
}

static void use_kept(Constants *constants, World *world, bool must_be_system_name)
{
    for (Tcl_Size i = 0; i < constants->kept; i++) {
        const Value value = constants->values.items[i];
        const char *const name = constants->names.entries.items[i].spelling;
        if (wants_name(constants, world, value) &&
            (!must_be_system_name || value.integer == SYSTEM_OBJECT ||
             is_object(system_value(world, name), value.integer))) {
            constants->of_object[value.integer] = i + 1;
        }
    }
}

static void offer(Constants *constants, const World *world, const char *name, Value value)
{
    if (wants_name(constants, world, value) && can_be_constant(name) &&
        names_find(&constants->names, name, (Tcl_Size)strlen(name)) == NAME_ABSENT) {
        add(constants, name, value);
        Tcl_UtfToUpper(constants->names.entries.items[constants->values.count - 1].spelling);
        constants->of_object[value.integer] = constants->values.count;
    }
}

void constants_init(Constants *constants, World *world, const OldFolder *old)
{
    *constants =
        (Constants){.of_object = memory_new((size_t)world->objects.count * sizeof(Tcl_Size)),
                    .object_count = world->objects.count};
    for (Tcl_Size i = 0; i < old->constants.count; i++) {
        if (still_holds(world, old, i)) {
            add(constants, old->names.entries.items[i].spelling,
                value_retain(old->constants.items[i].value));
        }
    }
    constants->kept = constants->values.count;
    use_kept(constants, world, true);
    offer(constants, world, "sysobj", value_obj(SYSTEM_OBJECT));
    const Object *const system = world_object(world, SYSTEM_OBJECT);
    for (Tcl_Size i = 0; system != NULL && i < system->definitions.count; i++) {
        offer(constants, world, text_bytes(system->definitions.items[i].name.text),
              system->slots.items[system->slots.count - system->definitions.count + i].value);
    }
    use_kept(constants, world, false);
}

void constants_free(Constants *constants)
{
    for (Tcl_Size i = 0; i < constants->values.count; i++) {
        value_release(constants->values.items[i]);
    }
    names_free(&constants->names);
    free(constants->values.items);
    free(constants->of_object);
}

const char *constants_name_of(const Constants *constants, ObjectId id)
{
    const Tcl_Size number = id >= 0 && id < constants->object_count ? constants->of_object[id] : 0;
    return number == 0 ? NULL : constants->names.entries.items[number - 1].spelling;
}

static void write_kept(Builder *out, const Constants *constants, const DefFile *file)
{
    const char *const text = text_bytes(file->text.text);
    Tcl_Size done = 0;
    for (Tcl_Size i = 0; i < file->defines.count; i++) {
        const DefAttribute *const define = &file->defines.items[i];
        const Tcl_Size number =
            names_find(&constants->names, def_bytes(file, define->name), define->name.size);
        if (number == NAME_ABSENT || number >= constants->kept) {
            builder_add(out, text + done, define->span.start - done);
            done = define->span.start + define->span.size;
            done += text[done] == '\n';
        }
    }
    builder_add_c(out, text + done);
}

void constants_write(Builder *out, const Constants *constants, const OldFolder *old)
{
    if (old->constants_file != NULL) {
        write_kept(out, constants, old->constants_file->parsed);
    }
    for (ObjectId id = 0; id < constants->object_count; id++) {
        if (constants->of_object[id] > constants->kept) {
            builder_add_c(out, out->size > 0 && out->bytes[out->size - 1] != '\n' ? "\n" : "");
            builder_add_c(out, "define ");
            builder_add_c(out, constants_name_of(constants, id));
            builder_add_c(out, " = ");
            print_literal(out, value_obj(id));
            builder_add_c(out, ";\n");
        }
    }
}
