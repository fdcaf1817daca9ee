#include "folder/import.h"

#include "folder/import_parts.h"
#include "folder/schema.h"
#include "value/list.h"
#include "value/waif.h"
#include "world/anonymous.h"
#include "world/property.h"

static void add_meaning(Meanings *meanings, const char *name, Tcl_Size size, ObjectId id)
{
    names_add(&meanings->names, name, size);
    ARRAY_PUSH(meanings->ids, id);
}

/* The value of $name before the import; TYPE_NONE if there is none. An export calls #0 SYSOBJ. */
static BORROWED Value system_value(const Import *import, const DefFile *file, Span span)
{
    if (def_is_word(file, span, "sysobj")) {
        return value_obj(SYSTEM_OBJECT);
    }
    const Value name = text_from_bytes(def_bytes(file, span), span.size);
    const Value value = property_peek(import->before, SYSTEM_OBJECT, text_bytes(name.text));
    value_release(name);
    return value;
}

static Value refuse_name(const Import *import, const DefFile *file, Span span, Value value)
{
    const Value name = text_from_bytes(def_bytes(file, span), span.size);
    Tcl_SetObjLength(name.text, Tcl_UtfToLower(name.text->bytes));
    def_fail(import->set, file, span, "%.*s has no define, and %s$%s%s", span.size,
             def_bytes(file, span), value.type == TYPE_NONE ? "the world has no " : "",
             text_bytes(name.text), value.type == TYPE_NONE ? "" : " is not an object");
    value_release(name);
    return VALUE_FAILED;
}

static Value resolve_name(Import *import, const DefFile *file, Span span)
{
    const char *const name = def_bytes(file, span);
    const Tcl_Size number = names_find(&import->meanings.names, name, span.size);
    if (number != NAME_ABSENT) {
        return value_obj(import->meanings.ids.items[number]);
    }
    const Value value = system_value(import, file, span);
    if (value.type == TYPE_OBJ) {
        add_meaning(&import->meanings, name, span.size, value.integer);
        return value;
    }
    return value.type == TYPE_NONE && text_is_word(name, 2, "E_")
               ? VALUE_NONE
               : refuse_name(import, file, span, value);
}

/* A waif or an anonymous object is made only when something holds it, or it would be recycled. */
static Value resolve_label(Import *import, DefNameKind kind, const DefFile *file, Span span)
{
    World *const world = import->world;
    if (def_is_word(file, span, INVALID_LABEL)) {
        return anonymous_new_invalid(world);
    }
    const Tcl_Size number = names_find(&import->labels, def_bytes(file, span), span.size);
    if (number == NAME_ABSENT) {
        def_fail(import->set, file, span, "%.*s is in none of the files that are imported",
                 span.size, def_bytes(file, span));
        return VALUE_FAILED;
    }
    Subject *const subject = &import->labelled.items[number];
    if (subject->member.type == TYPE_NONE) {
        if (kind == DEF_WAIF_LABEL) {
            subject->member = waif_new(NOTHING, 0, NOTHING, ++world->last_serial);
            world_adopt_waif(world, subject->member);
        } else {
            subject->member = anonymous_new(world);
            subject->id = world_object_of(world, subject->member)->id;
        }
        ARRAY_PUSH(import->made, number);
    }
    return value_retain(subject->member);
}

static Value resolve(void *import, DefNameKind kind, const DefFile *file, Span span)
{
    return kind == DEF_NAME ? resolve_name(import, file, span)
                            : resolve_label(import, kind, file, span);
}

static bool check_version(Import *import, const Subject *subject)
{
    const DefAttribute *const version =
        def_attribute(subject->file, &subject->block->attributes, "version");
    return version == NULL ||
           (version->value.constant.type == TYPE_INT &&
            version->value.constant.integer <= DEF_VERSION) ||
           def_fail(import->set, subject->file, version->value.span,
                    "this folder needs a later version of moo");
}

static bool add_subject(Import *import, const DefFile *file, const DefBlock *block)
{
    const Subject subject = {
        .file = file, .block = block, .id = NOTHING, .member = VALUE_NONE, .next = NO_SUBJECT};
    if (block->kind == DEF_WORLD) {
        return check_version(import, &subject);
    }
    const Span span = block->id.span;
    const char *const prefix = block->kind == DEF_WAIF ? "#waif_" : "#anon_";
    if (strncmp(def_bytes(file, span), prefix, strlen(prefix)) == 0) {
        ARRAY_PUSH(import->labelled, subject);
        import->labelled.items[import->labelled.count - 1].is_new = true;
        return names_add(&import->labels, def_bytes(file, span), span.size) ==
                   import->labelled.count - 1 ||
               def_fail(import->set, file, span, "this label is defined twice");
    }
    ARRAY_PUSH(import->objects, subject);
    return block->kind == DEF_OBJECT ||
           def_fail(import->set, file, span, "expected a label such as #waif_1");
}

static bool has_bare_name(const Import *import, const Subject *subject)
{
    const DefValue *const id = &subject->block->id;
    const char *const name = def_bytes(subject->file, id->span);
    return id->constant.type == TYPE_NONE && scan_starts_name(*name) &&
           names_find(&import->set->constant_names, name, id->span.size) == NAME_ABSENT;
}

static void create(Import *import, Subject *subject, ObjectId id)
{
    world_add_object(import->world, id);
    ARRAY_PUSH(import->created, id);
    subject->id = id;
    subject->is_new = true;
}

static bool identify_by_number(Import *import, Subject *subject)
{
    const DefValue *const given = &subject->block->id;
    const Value id =
        def_typed_value(import->set, subject->file, given, &import->resolver, TYPE_OBJ);
    if (value_failed(id)) {
        return false;
    }
    subject->id = id.integer;
    if (id.integer < 0 ||
        (id.integer > FOLDER_MOST_OBJECT && id.integer >= import->world->objects.count)) {
        return def_fail(import->set, subject->file, given->span,
                        "an object cannot be made with the number #%" PRId64, id.integer);
    }
    if (!world_is_valid(import->world, id.integer)) {
        create(import, subject, id.integer);
    }
    return true;
}

/* A $name that is no valid object, such as #-1, is as good as unknown. */
static bool identify_by_name(Import *import, Subject *subject, ObjectId first_free)
{
    Meanings *const meanings = &import->meanings;
    const Span span = subject->block->id.span;
    const char *const name = def_bytes(subject->file, span);
    const Tcl_Size number = names_find(&meanings->names, name, span.size);
    if (number != NAME_ABSENT) {
        subject->id = meanings->ids.items[number];
    } else {
        const Value value = system_value(import, subject->file, span);
        if (value.type != TYPE_OBJ && value.type != TYPE_NONE) {
            return !value_failed(refuse_name(import, subject->file, span, value));
        }
        const bool is_known = value.type == TYPE_OBJ && value.integer < first_free &&
                              world_is_valid(import->world, value.integer);
        subject->id = is_known ? value.integer : import->world->objects.count;
        add_meaning(meanings, name, span.size, subject->id);
    }
    if (!world_is_valid(import->world, subject->id)) {
        if (subject->id != import->world->objects.count) {
            return def_fail(import->set, subject->file, span, "%.*s is not a valid object",
                            span.size, name);
        }
        create(import, subject, subject->id);
        subject->needs_name = true;
    }
    return true;
}

/* Numbers go first, so that a new object takes none that a later file gives. */
static bool identify(Import *import)
{
    bool is_ok = true;
    for (Tcl_Size i = 0; is_ok && i < import->set->files.count; i++) {
        const DefFile *const file = import->set->files.items[i];
        for (Tcl_Size j = 0; is_ok && j < file->blocks.count; j++) {
            is_ok = add_subject(import, file, &file->blocks.items[j]);
        }
    }
    for (Tcl_Size i = 0; is_ok && i < import->objects.count; i++) {
        Subject *const subject = &import->objects.items[i];
        is_ok = has_bare_name(import, subject) || identify_by_number(import, subject);
    }
    const ObjectId first_free = import->world->objects.count;
    for (Tcl_Size i = 0; is_ok && i < import->objects.count; i++) {
        Subject *const subject = &import->objects.items[i];
        is_ok = !has_bare_name(import, subject) || identify_by_name(import, subject, first_free);
    }
    return is_ok;
}

static bool lay_members(Import *import, const Subject *subject)
{
    return import_properties(import, subject) && import_verbs(import, subject);
}

/* `first` is the object's first subject, or NO_SUBJECT. */
static bool lay_object(Import *import, ObjectId id, Tcl_Size first)
{
    const Subject *const subjects = import->objects.items;
    bool is_ok = first == NO_SUBJECT || import_attributes(import, &subjects[first]);
    import_settle_slots(import, id);
    for (Tcl_Size i = first; is_ok && i != NO_SUBJECT; i = subjects[i].next) {
        is_ok = (i == first || import_attributes(import, &subjects[i])) &&
                lay_members(import, &subjects[i]);
    }
    return is_ok;
}

/* A walk up through the parents that the objects are to have. */
typedef struct {
    Tcl_Size *first; /* by object: its first subject, plus one */
    bool *is_seen;
    IdArray stack; /* an object to visit, or the complement of one whose parents are done */
} Ascent;

static bool push_parents(Import *import, Ascent *ascent, ObjectId id)
{
    Value parents = ids_to_list(&import->set->meter, &world_object(import->world, id)->parents);
    for (Tcl_Size i = ascent->first[id] - 1; i != NO_SUBJECT && !value_failed(parents);
         i = import->objects.items[i].next) {
        const Subject *const subject = &import->objects.items[i];
        const DefAttribute *const attribute =
            def_attribute(subject->file, &subject->block->attributes, "parent");
        if (attribute != NULL) {
            value_store(&parents, import_parents(import, subject, attribute));
        }
    }
    for (Tcl_Size i = 0; parents.type == TYPE_LIST && i < parents.list->length; i++) {
        ARRAY_PUSH(ascent->stack, list_at(parents.list, i).integer);
    }
    if (parents.type == TYPE_OBJ && parents.integer != NOTHING) {
        ARRAY_PUSH(ascent->stack, parents.integer);
    }
    value_release(parents);
    return !value_failed(parents);
}

/* Ancestors go first, so that an object inherits from them as the files leave them. */
static bool ascend(Import *import, Ascent *ascent)
{
    bool is_ok = true;
    while (is_ok && ascent->stack.count > 0) {
        const ObjectId id = ascent->stack.items[--ascent->stack.count];
        if (id < 0) {
            is_ok = lay_object(import, ~id, ascent->first[~id] - 1);
        } else if (!ascent->is_seen[id]) {
            ascent->is_seen[id] = true;
            ARRAY_PUSH(ascent->stack, ~id);
            is_ok = push_parents(import, ascent, id);
        }
    }
    return is_ok;
}

static bool lay_objects(Import *import)
{
    const World *const world = import->world;
    const size_t count = (size_t)world->objects.count + 1;
    Ascent ascent = {memory_new(count * sizeof(Tcl_Size)), memory_new(count * sizeof(bool)), {0}};
    for (Tcl_Size i = import->objects.count - 1; i >= 0; i--) {
        Subject *const subject = &import->objects.items[i];
        subject->next = ascent.first[subject->id] - 1;
        ascent.first[subject->id] = i + 1;
        ARRAY_PUSH(ascent.stack, subject->id);
    }
    bool is_ok = ascend(import, &ascent);

    /* Descendants that are in no file gain and lose slots too. */
    for (ObjectId id = 0; is_ok && id < world->objects.count; id++) {
        if (world_object(world, id) != world_object(import->before, id)) {
            ARRAY_PUSH(ascent.stack, id);
            is_ok = ascend(import, &ascent);
        }
    }
    for (Tcl_Size i = 0; is_ok && i < world->anonymous.count; i++) {
        import_settle_slots(import, FIRST_ANONYMOUS_ID + i);
    }
    free(ascent.first);
    free(ascent.is_seen);
    free(ascent.stack.items);
    return is_ok;
}

static bool lay_all(Import *import)
{
    bool is_ok = identify(import);
    /* First, since an object comes to own the `c` properties that its ancestors gain. */
    for (Tcl_Size i = 0; is_ok && i < import->objects.count; i++) {
        is_ok = import_owner(import, &import->objects.items[i]);
    }
    is_ok = is_ok && lay_objects(import) && import_locations(import);
    for (Tcl_Size i = 0; is_ok && i < import->objects.count; i++) {
        const Subject *const subject = &import->objects.items[i];
        is_ok = import_order(import, subject) &&
                (!subject->needs_name || import_system_name(import, subject));
    }
    for (Tcl_Size i = 0; is_ok && i < import->made.count; i++) {
        const Subject *const subject = &import->labelled.items[import->made.items[i]];
        is_ok = subject->block->kind == DEF_WAIF
                    ? import_waif(import, subject)
                    : import_owner(import, subject) && import_attributes(import, subject) &&
                          lay_members(import, subject);
    }
    return is_ok;
}

static ObjectId first_wizard(const World *world)
{
    ObjectId first = NOTHING;
    for (Tcl_Size i = 0; i < world->players.count; i++) {
        const ObjectId player = world->players.items[i];
        if (world_is_wizard(world, player) && (first == NOTHING || player < first)) {
            first = player;
        }
    }
    return first;
}

/* One of the two worlds is a fresh clone of the other. */
static Value import_into(World *world, World *before, DefSet *set)
{
    Import import = {
        .world = world, .set = set, .before = before, .first_wizard = first_wizard(world)};
    import.resolver = (DefResolver){resolve, &import};
    import_keep_slots(&import);
    const Value created =
        lay_all(&import) ? ids_to_list(&set->meter, &import.created) : VALUE_FAILED;
    for (Tcl_Size i = 0; i < import.labelled.count; i++) {
        value_release(import.labelled.items[i].member);
    }
    /* A constant may hold a waif of this world's. */
    for (Tcl_Size i = 0; i < set->constants.count; i++) {
        value_store(&set->constants.items[i].value, VALUE_NONE);
    }
    free(import.objects.items);
    free(import.labelled.items);
    free(import.made.items);
    free(import.created.items);
    import_drop_slots(&import);
    names_free(&import.labels);
    names_free(&import.meanings.names);
    free(import.meanings.ids.items);
    return created;
}

/* Tasks hold the world itself, so a clone cannot take its place, but it can show that all works. */
Value import_definitions(World *world, DefSet *set)
{
    World *const rehearsal = world_clone(world);
    Value created = import_into(rehearsal, world, set);
    world_free(rehearsal);
    if (!value_failed(created)) {
        World *const before = world_clone(world);
        value_store(&created, import_into(world, before, set));
        world_free(before);
    }
    if (value_failed(created)) {
        def_fail(set, NULL, (Span){0}, "there is not enough memory to import the files");
    }
    return created;
}
