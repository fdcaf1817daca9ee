/* Defining verbs, and their code. */
#include "builtin/verbs.h"

#include "builtin/access.h"
#include "builtin/families.h"
#include "server/server_options.h"
#include "value/list.h"
#include "vm/call_verb.h"
#include "vm/compile_source.h"
#include "world/anonymous.h"
#include "world/ownership.h"
#include "world/preposition.h"
#include "world/verb_code.h"

enum {
    NO_VERB = -1,
    /* Every lookup that misses reads them. */
    MOST_NAME_BYTES = 8192
};

static const char flag_letters[] = "rwxd";

static Value builtin_verbs(const Call *call)
{
    const Object *const object = access_readable(call);
    const Value names = object == NULL ? VALUE_FAILED : list_new(call->meter, object->verbs.count);
    for (Tcl_Size i = 0; !value_failed(names) && i < object->verbs.count; i++) {
        list_push(names.list, value_retain(object->verbs.items[i]->names));
    }
    return names;
}

/* The object of the first argument, if the second could be a verb's name or number. */
static const Object *described_any_object(const Call *call)
{
    const Value description = call->args[1];
    if (description.type != TYPE_STR && description.type != TYPE_INT) {
        RAISE(call->meter, E_TYPE, "expected a verb's name or number, not %t", description);
        return NULL;
    }
    if (description.type == TYPE_INT && description.integer <= 0) {
        RAISE(call->meter, E_INVARG, "verbs are numbered from 1, not %v", description);
        return NULL;
    }
    return access_any_object(call, call->args[0]);
}

/* The same, for the functions that refuse a waif or an anonymous object. */
static const Object *described_object(const Call *call)
{
    return call->args[0].type == TYPE_ANON || call->args[0].type == TYPE_WAIF
               ? access_object(call, call->args[0])
               : described_any_object(call);
}

/* An old form counts the verbs from "0". The first verb that fits in either way is meant. */
static Tcl_Size described_index(const Call *call, const Object *object, const char *name)
{
    const Tcl_Size named = verb_index(object, name);
    char *end = NULL;
    const int64_t number = strtoll(name, &end, 10);
    const bool is_numbered = *end == '\0' && name[0] != ' ' && number >= 0 &&
                             number < (named < 0 ? object->verbs.count : named) &&
                             value_is_true(server_options_value(
                                 call->task->machine, "support_numeric_verbname_strings"));
    return is_numbered ? (Tcl_Size)number : named;
}

static Tcl_Size find_verb(const Call *call, const Object *object)
{
    const Value description = call->args[1];
    const int64_t index = description.type == TYPE_INT
                              ? description.integer - 1
                              : described_index(call, object, text_bytes(description.text));
    access_world(call)->work += description.type == TYPE_INT ? 0 : object->verbs.count;
    if (index < 0 || index >= object->verbs.count) {
        RAISE(call->meter, E_VERBNF, "%v defines no verb %v", call->args[0], description);
        return NO_VERB;
    }
    return (Tcl_Size)index;
}

/* As find_verb, if the programmer may use it so. `object` may be NULL, after a fault. */
static Tcl_Size permitted_verb(const Call *call, const Object *object, VerbFlag access)
{
    const Tcl_Size index = object == NULL ? NO_VERB : find_verb(call, object);
    const Verb *const verb = index == NO_VERB ? NULL : object->verbs.items[index];
    return verb != NULL &&
                   access_check(call,
                                (verb->flags & access) != 0 || access_acts_for(call, verb->owner),
                                call->args[1])
               ? index
               : NO_VERB;
}

const Verb *verbs_readable(const Call *call)
{
    const Object *const object =
        access_is_object(call, call->args[0]) ? described_any_object(call) : NULL;
    const Tcl_Size index = object == NULL ? NO_VERB : permitted_verb(call, object, VERB_READ);
    return index == NO_VERB ? NULL : object->verbs.items[index];
}

static Value builtin_verb_info(const Call *call)
{
    const Verb *const verb = verbs_readable(call);
    return verb == NULL
               ? VALUE_FAILED
               : LIST_OF(value_obj(verb->owner), access_spell_flags(verb->flags, flag_letters),
                         value_retain(verb->names));
}

static Value builtin_verb_args(const Call *call)
{
    const Verb *const verb = access_has_number(call, call->args[0]) ? verbs_readable(call) : NULL;
    return verb == NULL ? VALUE_FAILED
                        : LIST_OF(text_from_c(specifier_name(verb->direct)),
                                  text_from_c(preposition_name(verb->preposition)),
                                  text_from_c(specifier_name(verb->indirect)));
}

static Value builtin_verb_code(const Call *call)
{
    const Verb *const verb = verbs_readable(call);
    const Value text = verb == NULL || !compile_source_fits(call->meter, verb->source)
                           ? VALUE_FAILED
                           : verb_code_listing(call->meter, access_world(call), verb,
                                               &call->task->machine->host_names,
                                               call_flag(call, 2, false), call_flag(call, 3, true));
    const Value lines = value_failed(text) ? text : verb_code_to_lines(call->meter, text.text);
    value_release(text);
    return lines;
}

/* Reads {owner, permissions, names} into a verb, whose names are then borrowed. */
static bool parse_info(const Call *call, Value info, Verb *verb)
{
    if (!access_has_shape(info.list, "oss")) {
        return REFUSE(call->meter, E_TYPE, "expected {owner, permissions, names} but got %v", info);
    }
    verb->owner = list_at(info.list, 0).integer;
    verb->names = list_at(info.list, 2);
    const char *const names = text_bytes(verb->names.text);
    return access_object(call, value_obj(verb->owner)) != NULL &&
           access_parse_flags(call, list_at(info.list, 1), flag_letters, &verb->flags) &&
           (verb->names.text->length <= MOST_NAME_BYTES ||
            REFUSE(call->meter, E_QUOTA, "a verb's names may be at most %v bytes long",
                   value_int(MOST_NAME_BYTES))) &&
           (names[strspn(names, " ")] != '\0' ||
            REFUSE(call->meter, E_INVARG, "a verb needs a name"));
}

static Value without_leading_spaces(Value names)
{
    const char *const text = text_bytes(names.text);
    return text[0] == ' ' ? text_from_c(text + strspn(text, " ")) : value_retain(names);
}

static bool parse_specifier(Tcl_Obj *word, Specifier *specifier)
{
    return specifier_parse(text_bytes(word), text_size(word), specifier);
}

static bool parse_arguments(const Call *call, Value arguments, Verb *verb)
{
    const List *const words = arguments.list;
    if (!access_has_shape(words, "sss")) {
        return REFUSE(call->meter, E_TYPE,
                      "expected three strings such as {\"this\", \"none\", \"this\"} but got %v",
                      arguments);
    }
    return (parse_specifier(list_at(words, 0).text, &verb->direct) &&
            preposition_parse(text_bytes(list_at(words, 1).text), &verb->preposition) &&
            parse_specifier(list_at(words, 2).text, &verb->indirect)) ||
           REFUSE(call->meter, E_INVARG,
                  "%v is not a direct object, a preposition and an indirect object", arguments);
}

static void copy_arguments(Verb *to, const Verb *from)
{
    to->direct = from->direct;
    to->preposition = from->preposition;
    to->indirect = from->indirect;
}

static Value builtin_add_verb(const Call *call)
{
    Verb wanted = {0};
    const bool is_read =
        parse_info(call, call->args[1], &wanted) && parse_arguments(call, call->args[2], &wanted);
    const Object *const object = is_read ? access_permitted(call, FLAG_WRITE) : NULL;
    if (object == NULL ||
        !access_check(call, access_acts_for(call, wanted.owner), value_obj(wanted.owner)) ||
        !meter_charge(call->meter, sizeof(Verb))) {
        return VALUE_FAILED;
    }
    const Tcl_Size count = object->verbs.count;
    copy_arguments(verb_add(access_world(call), object->id, without_leading_spaces(wanted.names),
                            wanted.owner, wanted.flags),
                   &wanted);
    return value_int(count + 1);
}

static Value builtin_delete_verb(const Call *call)
{
    const Object *const object =
        described_object(call) == NULL ? NULL : access_permitted(call, FLAG_WRITE);
    const Tcl_Size index = object == NULL ? NO_VERB : find_verb(call, object);
    if (index == NO_VERB) {
        return VALUE_FAILED;
    }
    verb_delete(access_world(call), object->id, index);
    return value_int(0);
}

static Value builtin_set_verb_info(const Call *call)
{
    Verb wanted = {0};
    const Object *const object = described_object(call);
    const Tcl_Size index = object != NULL && parse_info(call, call->args[2], &wanted)
                               ? permitted_verb(call, object, VERB_WRITE)
                               : NO_VERB;
    if (index == NO_VERB ||
        !access_check(call,
                      wanted.owner == object->verbs.items[index]->owner || access_is_wizard(call),
                      value_obj(wanted.owner))) {
        return VALUE_FAILED;
    }
    Verb *const verb = verb_edit(access_world(call), object->id, index);
    verb->owner = wanted.owner;
    ownership_note(access_world(call), wanted.owner, call->args[0].integer);
    verb->flags = wanted.flags;
    value_store(&verb->names, without_leading_spaces(wanted.names));
    return value_int(0);
}

static Value builtin_set_verb_args(const Call *call)
{
    Verb wanted = {0};
    const Object *const object = described_object(call);
    const Tcl_Size index = object != NULL && parse_arguments(call, call->args[2], &wanted)
                               ? permitted_verb(call, object, VERB_WRITE)
                               : NO_VERB;
    if (index == NO_VERB) {
        return VALUE_FAILED;
    }
    copy_arguments(verb_edit(access_world(call), object->id, index), &wanted);
    return value_int(0);
}

static Value builtin_set_verb_code(const Call *call)
{
    const Value source = verb_code_from_lines(call->meter, call->args[2].list);
    const Object *const object = value_failed(source) ? NULL : described_object(call);
    const Tcl_Size index = permitted_verb(call, object, VERB_WRITE);
    const Value complaints = index != NO_VERB && access_needs_programmer(call) &&
                                     compile_source_fits(call->meter, source)
                                 ? compile_source(call->task->machine, call->meter, source, NULL)
                                 : VALUE_FAILED;
    if (!value_failed(complaints) && complaints.list->length == 0) {
        verb_code_install(access_world(call), object->id, index, source);
    }
    value_release(source);
    return complaints;
}

static Value builtin_respond_to(const Call *call)
{
    const Object *const object = access_any_object(call, call->args[0]);
    if (object == NULL) {
        return VALUE_FAILED;
    }
    const FoundVerb found = call_verb_find(call->task, object->id, call->args[1]);
    if (found.verb == NULL || !access_allows(call, object, FLAG_READ)) {
        return value_int(found.verb != NULL);
    }
    return LIST_OF(value_retain(world_value_of(access_world(call), found.definer)),
                   value_retain(found.verb->names));
}

static const Builtin rows[] = {
    {{"add_verb", 3, 3, "all"},
     builtin_add_verb,
     BUILTIN_PLAIN,
     "(object, {owner, permissions, names}, {direct, preposition, indirect}) Defines a verb, and "
     "gives its number; the permissions are from `rwxd`."},
    {{"delete_verb", 2, 2, "aa"},
     builtin_delete_verb,
     BUILTIN_PLAIN,
     "(object, verb) Removes a verb, given by name or by number from 1."},
    {{"respond_to", 2, 2, "as"},
     builtin_respond_to,
     BUILTIN_PLAIN,
     "(object, name) `{definer, names}` of the verb that a call would run, or 0."},
    {{"set_verb_args", 3, 3, "aal"},
     builtin_set_verb_args,
     BUILTIN_PLAIN,
     "(object, verb, {direct, preposition, indirect}) Changes which commands it answers."},
    {{"set_verb_code", 3, 3, "aal"},
     builtin_set_verb_code,
     BUILTIN_PLAIN,
     "(object, verb, lines) Programs it, or gives a list of errors and changes nothing."},
    {{"set_verb_info", 3, 3, "aal"},
     builtin_set_verb_info,
     BUILTIN_PLAIN,
     "(object, verb, {owner, permissions, names}) Changes them."},
    {{"verb_args", 2, 2, "aa"},
     builtin_verb_args,
     BUILTIN_PLAIN,
     "(object, verb) `{direct, preposition, indirect}`."},
    {{"verb_code", 2, 4, "aaaa"},
     builtin_verb_code,
     BUILTIN_PLAIN,
     "(object, verb, fully_parenthesized, indented) Its lines, as the server lists them."},
    {{"verb_info", 2, 2, "aa"},
     builtin_verb_info,
     BUILTIN_PLAIN,
     "(object, verb) `{owner, permissions, names}`."},
    {{"verbs", 1, 1, "a"},
     builtin_verbs,
     BUILTIN_PLAIN,
     "(object) The names of those that it defines."},
};

FAMILY(verbs, "Verbs");
