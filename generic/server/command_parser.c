#include "server/command_parser.h"

#include "value/builder.h"
#include "value/list.h"
#include "world/hierarchy.h"
#include "world/preposition.h"
#include "world/property.h"

static const char *skip_spaces(const char *at)
{
    return at + strspn(at, " ");
}

/* Reads the word at `*at`, and leaves that after the spaces that follow. */
static Value read_word(const char **at)
{
    Builder out;
    builder_init(&out, NULL);
    const char *next = *at;
    for (bool is_quoted = false; *next != '\0' && (is_quoted || *next != ' '); next++) {
        if (*next == '"') {
            is_quoted = !is_quoted;
        } else if (*next != '\\') {
            builder_add(&out, next, 1);
        } else if (next[1] != '\0') {
            builder_add(&out, ++next, 1);
        }
    }
    *at = skip_spaces(next);
    return builder_finish(&out);
}

Value command_split(const char *line)
{
    ARRAY(Value) words = {0};
    for (line = skip_spaces(line); *line != '\0';) {
        const Value word = read_word(&line);
        ARRAY_PUSH(words, word);
    }
    const Value list = list_of(words.count, words.items);
    free(words.items);
    return list;
}

typedef struct {
    const char *name;
    Tcl_Size size;
    ObjectId exact, partial;
} Match;

static void note(ObjectId *found, ObjectId id)
{
    *found = *found == FAILED_MATCH || *found == id ? id : AMBIGUOUS_MATCH;
}

static void try_name(Match *match, ObjectId id, Value name)
{
    if (name.type == TYPE_STR && text_size(name.text) >= match->size) {
        Tcl_Size same = 0;
        while (same < match->size && text_fold((unsigned char)name.text->bytes[same]) ==
                                         text_fold((unsigned char)match->name[same])) {
            same++;
        }
        if (same == match->size) {
            note(name.text->length == same ? &match->exact : &match->partial, id);
        }
    }
}

static void try_contents(World *world, Match *match, const Object *place)
{
    for (Tcl_Size i = 0; place != NULL && i < place->contents.count; i++) {
        const ObjectId id = place->contents.items[i];
        if (id == NOTHING) {
            continue;
        }
        const Value aliases = property_peek(world, id, "aliases");
        try_name(match, id, world_object(world, id)->name);
        for (Tcl_Size j = 0; aliases.type == TYPE_LIST && j < aliases.list->length; j++) {
            try_name(match, id, list_at(aliases.list, j));
        }
    }
}

ObjectId command_match_object(World *world, ObjectId player, const char *name)
{
    const Object *const self = world_object(world, player);
    Match match = {name, (Tcl_Size)strlen(name), FAILED_MATCH, FAILED_MATCH};
    if (name[0] == '\0') {
        return NOTHING;
    }
    if (name[0] == '#') {
        char *end = NULL;
        const ObjectId id = strtoll(name + 1, &end, 10);
        return *end == '\0' && world_is_valid(world, id) ? id : FAILED_MATCH;
    }
    if (self == NULL) {
        return FAILED_MATCH;
    }
    if (text_is_word(name, match.size, "me") || text_is_word(name, match.size, "here")) {
        return match.size == 2 ? player : self->location;
    }
    try_contents(world, &match, self);
    try_contents(world, &match, world_object(world, self->location));
    return match.exact != FAILED_MATCH ? match.exact : match.partial;
}

static Value join(const Value *words, Tcl_Size count)
{
    Builder out;
    builder_init(&out, NULL);
    for (Tcl_Size i = 0; i < count; i++) {
        builder_add_c(&out, i == 0 ? "" : " ");
        builder_add_text(&out, words[i].text);
    }
    return builder_finish(&out);
}

bool command_parse(World *world, ObjectId player, const char *line, ParsedCommand *parsed)
{
    line = skip_spaces(line);
    if (*line == '\0') {
        return false;
    }
    const char *const shorthand = *line == '"'   ? "say"
                                  : *line == ':' ? "emote"
                                  : *line == ';' ? "eval"
                                                 : NULL;
    line += shorthand != NULL;
    parsed->verb = shorthand != NULL ? text_from_c(shorthand) : read_word(&line);
    parsed->args = command_split(line);
    parsed->preposition = PREPOSITION_NONE;
    const Value *const words = parsed->args.list->items;
    const Tcl_Size count = parsed->args.list->length;
    Tcl_Size first = 0;
    Tcl_Size size = 0;
    while (first < count &&
           (size = preposition_match(words + first, count - first, &parsed->preposition)) == 0) {
        first++;
    }
    const Value direct = join(words, first);
    const Value indirect = join(words + first + size, count - first - size);
    parsed->command = LIST_OF(
        text_from_c(line), value_obj(command_match_object(world, player, direct.text->bytes)),
        direct, join(words + first, size),
        value_obj(command_match_object(world, player, indirect.text->bytes)), indirect);
    return true;
}

void command_free(ParsedCommand *parsed)
{
    value_release(parsed->verb);
    value_release(parsed->args);
    value_release(parsed->command);
}

BORROWED Value command_part(const ParsedCommand *parsed, Predefined variable)
{
    return parsed->command.list->items[variable - PREDEFINED_ARGSTR];
}

static bool accepts(Specifier specifier, Value given, ObjectId receiver)
{
    return specifier == SPECIFIER_ANY ||
           given.integer == (specifier == SPECIFIER_THIS ? receiver : NOTHING);
}

static FoundVerb find_on(World *world, ObjectId receiver, const ParsedCommand *parsed)
{
    const IdArray ancestors =
        world_is_valid(world, receiver) ? hierarchy_ancestors(world, receiver) : (IdArray){0};
    FoundVerb found = {NULL, NOTHING};
    for (Tcl_Size i = 0; i < ancestors.count && found.verb == NULL; i++) {
        const Object *const object = world_object(world, ancestors.items[i]);
        for (Tcl_Size j = 0; j < object->verbs.count && found.verb == NULL; j++) {
            Verb *const verb = object->verbs.items[j];
            if ((verb->preposition == PREPOSITION_ANY ||
                 verb->preposition == parsed->preposition) &&
                accepts(verb->direct, command_part(parsed, PREDEFINED_DOBJ), receiver) &&
                accepts(verb->indirect, command_part(parsed, PREDEFINED_IOBJ), receiver) &&
                verb_is_named(verb, text_bytes(parsed->verb.text))) {
                found = (FoundVerb){verb, object->id};
            }
        }
    }
    free(ancestors.items);
    return found;
}

FoundVerb command_find_verb(World *world, ObjectId player, const ParsedCommand *parsed,
                            bool is_huh_on_player, ObjectId *receiver)
{
    const ObjectId room =
        world_is_valid(world, player) ? world_object(world, player)->location : NOTHING;
    const ObjectId candidates[] = {player, room, command_part(parsed, PREDEFINED_DOBJ).integer,
                                   command_part(parsed, PREDEFINED_IOBJ).integer};
    FoundVerb found = {NULL, NOTHING};
    for (Tcl_Size i = 0; i < COUNT_OF(candidates) && found.verb == NULL; i++) {
        *receiver = candidates[i];
        found = find_on(world, *receiver, parsed);
    }
    const ObjectId last_resort = is_huh_on_player ? player : room;
    if (found.verb == NULL && world_is_valid(world, last_resort)) {
        const Value huh = text_from_c("huh");
        *receiver = last_resort;
        found = verb_find(world, last_resort, huh);
        value_release(huh);
    }
    return found;
}
