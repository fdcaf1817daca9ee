#include "folder/read_members.h"

#include "database/old_names.h"
#include "database/write_lines.h"
#include "folder/parse_code.h"
#include "folder/schema.h"
#include "value/waif.h"
#include "world/slot_owner.h"
#include "world/verb_code.h"
#include "world/verb_origin.h"

Value read_attribute(const DefSource *source, const DefAttributes *attributes, const char *name,
                     TAKEN Value absent)
{
    const DefAttribute *const attribute = def_attribute(source->file, attributes, name);
    if (attribute == NULL) {
        return absent;
    }
    const Type type = absent.type;
    value_release(absent);
    return def_typed_value(source->set, source->file, &attribute->value, source->resolver, type);
}

bool read_object_attribute(const DefSource *source, const DefAttributes *attributes,
                           const char *name, ObjectId *id)
{
    const Value value = read_attribute(source, attributes, name, value_obj(*id));
    if (!value_failed(value)) {
        *id = value.integer;
    }
    return !value_failed(value);
}

bool read_only_known(const DefSource *source, const DefAttributes *attributes, const char *holder,
                     bool (*is_known)(const DefFile *file, Span name))
{
    for (Tcl_Size i = 0; i < attributes->count; i++) {
        const Span name = attributes->items[i].name;
        if (!is_known(source->file, name)) {
            return def_fail(source->set, source->file, name, "%s has no attribute \"%.*s\"", holder,
                            (int)name.size, def_bytes(source->file, name));
        }
    }
    return true;
}

bool read_is_among(const DefFile *file, Span name, const char *words)
{
    for (; *words != '\0'; words = strchr(words, ' ') + 1) {
        if ((Tcl_Size)strcspn(words, " ") == name.size &&
            Tcl_UtfNcasecmp(words, def_bytes(file, name), (unsigned long)name.size) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_of_object(const DefFile *file, Span name)
{
    bool is_known = read_is_among(
        file, name, "name parent owner location last_move children contents other_flags ");
    for (int i = 0; i < FLAG_ATTRIBUTE_COUNT; i++) {
        is_known |= def_is_word(file, name, flag_attributes[i].name);
    }
    return is_known;
}

bool read_only_object_attributes(const DefSource *source, const DefBlock *block)
{
    return read_only_known(source, &block->attributes, "an object", is_of_object);
}

static bool is_of_waif(const DefFile *file, Span name)
{
    return read_is_among(file, name, "class owner ");
}

bool read_waif_attributes(const DefSource *source, const DefBlock *block, Waif *waif)
{
    return read_only_known(source, &block->attributes, "a waif", is_of_waif) &&
           read_object_attribute(source, &block->attributes, "class", &waif->class_) &&
           read_object_attribute(source, &block->attributes, "owner", &waif->owner);
}

static bool read_flags(const DefSource *source, const DefAttributes *attributes,
                       const char *letters, unsigned *flags)
{
    const DefAttribute *const attribute = def_attribute(source->file, attributes, "flags");
    return attribute == NULL ||
           (def_flags(source->set, source->file, &attribute->value, letters, flags) &&
            (*flags >> strlen(letters) == 0 ||
             def_fail(source->set, source->file, attribute->value.span,
                      "these flags have bits other than \"%s\"", letters)));
}

static bool is_of_property(const DefFile *file, Span name)
{
    return read_is_among(file, name, "owner flags ");
}

bool read_slot(World *world, const DefSource *source, const DefProperty *property,
               PropertySlot *slot)
{
    ObjectId owner = slot_owner(world, slot);
    if (!read_only_known(source, &property->attributes, "a property", is_of_property) ||
        !read_object_attribute(source, &property->attributes, "owner", &owner) ||
        !read_flags(source, &property->attributes, PROPERTY_LETTERS, &slot->flags)) {
        return false;
    }
    slot->owner_code = slot_owner_code(world, owner);
    const Value value = def_value(source->set, source->file, &property->value, source->resolver);
    if (!value_failed(value) && value.type != TYPE_CLEAR) {
        value_store(&slot->value, value);
    }
    return !value_failed(value);
}

/* Says, by its `syntax`, whether the verb's code is LambdaMOO's. */
static bool read_verb_syntax(const DefSource *source, const DefVerb *written, Verb *verb)
{
    const Value format =
        read_attribute(source, &written->attributes, "syntax", value_int(FORMAT_TOAST));
    if (value_failed(format)) {
        return false;
    }
    verb->predates_maps = format.integer <= FORMAT_LAMBDA;
    verb->predates_floats = format.integer < FORMAT_WITH_FLOATS;
    return (format.integer >= 1 && format.integer <= FORMAT_TOAST) ||
           def_fail(source->set, source->file, written->name_span,
                    "a verb's syntax is a database format, from 1 to 17");
}

/* It is taken as a database's text is, whether or not it compiles. */
static bool read_exact_code(const DefSource *source, const DefValue *code, const World *world,
                            Verb *verb)
{
    Meter *const meter = &source->set->meter;
    const Value lines =
        def_typed_value(source->set, source->file, code, source->resolver, TYPE_LIST);
    if (value_failed(lines)) {
        return false;
    }
    const Value text = verb_code_from_lines(meter, lines.list);
    value_release(lines);
    if (value_failed(text)) {
        fault_clear(&meter->fault);
        return def_fail(source->set, source->file, code->span, "code is a list of strings");
    }
    verb->source = text;
    verb->is_loaded = true;
    if (code_has_dotted_line(text_bytes(text.text))) {
        return def_fail(source->set, source->file, code->span,
                        "no line of code may begin with a dot");
    }
    return !verb->predates_maps || !world_is_lambda(world) ||
           old_names_load_verb(meter, world, verb) ||
           def_fail(source->set, source->file, code->span, "there is not enough memory");
}

static bool read_code_of(const DefSource *source, const DefVerb *written, const World *world,
                         Verb *verb)
{
    const DefAttribute *const code = def_attribute(source->file, &written->attributes, "code");
    const Value is_programmed =
        read_attribute(source, &written->attributes, "programmed", value_bool(true));
    if (value_failed(is_programmed)) {
        return false;
    }
    if (code != NULL || is_programmed.integer == 0) {
        if ((Tcl_Size)strspn(def_bytes(source->file, written->body), " \t\n") <
            written->body.size) {
            return def_fail(source->set, source->file, written->name_span,
                            "this verb has a body, so it cannot also have \"%s\"",
                            code != NULL ? "code" : "programmed: false");
        }
        return code == NULL || read_exact_code(source, &code->value, world, verb);
    }
    const ParseOptions options = {.functions = world->functions,
                                  .allows_any_function = true,
                                  .predates_maps = verb->predates_maps,
                                  .predates_floats = verb->predates_floats,
                                  .is_stored = true};
    const Value text = def_verb_source(source->set, source->file, written, &options);
    if (!value_failed(text)) {
        verb->source = text;
        verb_set_origin(verb, source->file->path, written->line);
    }
    return !value_failed(text);
}

static bool is_of_verb(const DefFile *file, Span name)
{
    return read_is_among(file, name, "owner flags syntax programmed code ");
}

bool read_verb(const DefSource *source, const DefVerb *written, const World *world, Verb *verb)
{
    if (written->preposition < PREPOSITION_ANY || written->preposition >= PREPOSITION_COUNT) {
        return def_fail(source->set, source->file, written->name_span,
                        "there is no preposition number %d", written->preposition);
    }
    verb->flags = VERB_READ | VERB_EXECUTE | VERB_DEBUG;
    verb->direct = written->direct;
    verb->indirect = written->indirect;
    verb->preposition = written->preposition;
    return read_only_known(source, &written->attributes, "a verb", is_of_verb) &&
           read_object_attribute(source, &written->attributes, "owner", &verb->owner) &&
           read_flags(source, &written->attributes, VERB_LETTERS, &verb->flags) &&
           read_verb_syntax(source, written, verb) && read_code_of(source, written, world, verb);
}
