#include "assign/place/place.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/inspect.h"

#include <string.h>

static const Accessor accessors[] = {
    {"lindex", NULL, STEP_ELEMENT, -1, "lindex list ?index ...?"},
    {"lrange", NULL, STEP_SUBLIST, 2, "lrange list first last"},
    {"string", "index", STEP_CHARACTER, 1, "string index string charIndex"},
    {"string", "range", STEP_SUBSTRING, 2, "string range string first last"},
    {"dict", "get", STEP_KEY, -1, "dict get dictionary ?key ...?"},
};

static Place *new_place(void)
{
    Place *const place = memory_new(sizeof *place);
    place->references = 1;
    return place;
}

void place_release(TAKEN Place *place)
{
    if (--place->references > 0) {
        return;
    }
    for (Tcl_Size i = 0; i < place->selectors.count; i++) {
        substitution_end(&place->selectors.items[i].operands);
    }
    free(place->selectors.items);
    substitution_end(&place->root_words);
    variable_end(&place->variable);
    free(place);
}

/* The cache. A word always keeps its string, so the type needs no way to make one. */

static Tcl_FreeInternalRepProc free_cached;
static Tcl_DupInternalRepProc copy_cached;

static const Tcl_ObjType place_type = {
    .name = "moo place",
    .freeIntRepProc = free_cached,
    .dupIntRepProc = copy_cached,
};

static BORROWED Place *cached(const Tcl_Obj *word)
{
    return word->internalRep.twoPtrValue.ptr1;
}

static void cache(Tcl_Obj *word, Place *place)
{
    obj_drop_representation(word);
    place->references++;
    word->typePtr = &place_type;
    word->internalRep.twoPtrValue.ptr1 = place;
}

static void free_cached(Tcl_Obj *word)
{
    place_release(cached(word));
    word->typePtr = NULL;
}

static void copy_cached(Tcl_Obj *word, Tcl_Obj *copy)
{
    cache(copy, cached(word));
}

/* Parsing, from the outermost command inwards */

typedef struct {
    Tcl_Interp *interp;
    Place *place;
    const char *whole;  /* for messages */
    const char *script; /* the command still to be parsed, or NULL once the root is found */
    const char *end;
} PlaceParser;

static COLD int bad_place(const PlaceParser *parser, const char *problem)
{
    return error_malformed(parser->interp, "bad place", parser->whole, problem);
}

/* Tcl's parser recurses on brackets and keys without a limit, so look before calling it. */
static bool nests_too_deeply(const char *text)
{
    int brackets = 0, keys = 0;
    for (; *text != '\0' && brackets <= NESTING_LIMIT && keys <= NESTING_LIMIT; text++) {
        if (*text == '\\' && text[1] != '\0') {
            text++;
        } else {
            brackets += (*text == '[') - (*text == ']' && brackets > 0);
            keys += (*text == '(') - (*text == ')' && keys > 0);
        }
    }
    return brackets > NESTING_LIMIT || keys > NESTING_LIMIT;
}

static bool is_literal(const Tcl_Token *word, const char *prefix, const char *text)
{
    if (word->type != TCL_TOKEN_SIMPLE_WORD) {
        return false;
    }
    const size_t skipped = strlen(prefix);
    return (size_t)word[1].size == skipped + strlen(text) &&
           memcmp(word[1].start, prefix, skipped) == 0 &&
           memcmp(word[1].start + skipped, text, strlen(text)) == 0;
}

static const Accessor *find_accessor(const Tcl_Parse *command)
{
    const Tcl_Token *const name = command->tokenPtr;
    for (const Accessor *each = accessors; each < accessors + COUNT_OF(accessors); each++) {
        if ((is_literal(name, "", each->command) || is_literal(name, "::", each->command)) &&
            (each->subcommand == NULL ||
             (command->numWords > 1 && is_literal(token_after(name), "", each->subcommand)))) {
            return each;
        }
    }
    return NULL;
}

static void name_root(PlaceParser *parser, const Tcl_Token *text)
{
    Tcl_Obj *const name = hold(Tcl_NewStringObj(text->start, text->size));
    parser->place->variable = variable_from_name(name);
    hold_end(name);
}

/* A word that must be $variable or [place]. */
static int parse_container(PlaceParser *parser, const Tcl_Token *word)
{
    const Tcl_Token *const part = token_sole_part(word);
    if (part != NULL && part->type == TCL_TOKEN_COMMAND) {
        parser->script = part->start + 1;
        parser->end = part->start + part->size - 1;
        return TCL_OK;
    }
    if (part == NULL || part->type != TCL_TOKEN_VARIABLE) {
        return bad_place(parser, "what is to change must be written $variable or [place]");
    }
    name_root(parser, part + 1);
    if (part->numComponents > 1) {
        parser->place->root_words = substitution_from_key(part);
    }
    return TCL_OK;
}

static int parse_selector(PlaceParser *parser, const Accessor *accessor, const Tcl_Parse *command)
{
    const Tcl_Size naming = accessor->subcommand == NULL ? 1 : 2;
    if (command->numWords == naming) {
        return place_wrong_operands(parser->interp, accessor);
    }
    const Tcl_Token *container = command->tokenPtr;
    for (Tcl_Size i = 0; i < naming; i++) {
        container = token_after(container);
    }
    const Selector selector = {accessor, substitution_from_command(token_after(container),
                                                                   command->numWords - naming - 1)};
    ARRAY_PUSH(parser->place->selectors, selector);
    return parse_container(parser, container);
}

static int parse_words(PlaceParser *parser, const Tcl_Parse *command, bool is_outermost)
{
    const Tcl_Token *const first = command->tokenPtr;
    if (is_outermost && command->numWords == 1) {
        if (first->type != TCL_TOKEN_SIMPLE_WORD) {
            return parse_container(parser, first);
        }
        name_root(parser, first + 1);
        return TCL_OK;
    }
    const Accessor *const accessor = find_accessor(command);
    if (accessor != NULL) {
        return parse_selector(parser, accessor, command);
    }
    Place *const place = parser->place;
    if (command->numWords != 2 ||
        !(is_literal(first, "", "set") || is_literal(first, "::", "set"))) {
        place->root_words = substitution_from_command(first, command->numWords);
    } else if (token_after(first)->type == TCL_TOKEN_SIMPLE_WORD) {
        name_root(parser, token_after(first) + 1);
    } else {
        place->root_words = substitution_from_command(token_after(first), 1);
        place->root_is_set = true;
    }
    return TCL_OK;
}

/* Takes the parser's script, which must hold one command, and leaves it the next, if any. */
static int parse_script(PlaceParser *parser)
{
    const char *next = parser->script;
    const char *const end = parser->end;
    const bool is_outermost = next == parser->whole;
    parser->script = NULL;

    int code = TCL_OK;
    Tcl_Size commands = 0;
    while (code == TCL_OK && next < end && commands <= 1) {
        Tcl_Parse command;
        if (Tcl_ParseCommand(parser->interp, next, (Tcl_Size)(end - next), 0, &command) != TCL_OK) {
            return bad_place(parser, Tcl_GetStringResult(parser->interp));
        }
        if (command.numWords > 0 && ++commands == 1) {
            code = parse_words(parser, &command, is_outermost);
        }
        next = command.commandStart + command.commandSize;
        Tcl_FreeParse(&command);
    }
    if (code == TCL_OK && commands != 1) {
        return bad_place(parser, "must be a variable or exactly one command");
    }
    return code;
}

/* One word is a name, and so is "a(x y)", unless it begins with a substitution. */
static bool is_plain_name(const char *text, Tcl_Size size)
{
    const size_t first_word = strcspn(text, WHITE_SPACE);
    return *text != '$' && *text != '[' &&
           (first_word == (size_t)size ||
            (text[size - 1] == ')' && memchr(text, '(', first_word) != NULL));
}

bool place_is_name(Tcl_Obj *word)
{
    if (word->typePtr == &place_type) {
        return false;
    }
    Tcl_Size size;
    const char *const text = Tcl_GetStringFromObj(word, &size);
    return is_plain_name(text, size);
}

static bool is_direct(const Place *place)
{
    for (Tcl_Size i = 0; i < place->selectors.count; i++) {
        if (place->selectors.items[i].operands.script != NULL) {
            return false;
        }
    }
    return place->root_words.script == NULL && (place->variable.name != NULL || place->root_is_set);
}

Place *place_from_obj(Tcl_Interp *interp, Tcl_Obj *word)
{
    if (word->typePtr == &place_type) {
        cached(word)->references++;
        return cached(word);
    }
    Tcl_Size size;
    const char *const text = Tcl_GetStringFromObj(word, &size);
    Place *const place = new_place();
    if (is_plain_name(text, size)) {
        place->variable = variable_from_name(word);
        return place;
    }
    PlaceParser parser = {interp, place, text, text, text + size};
    int code = nests_too_deeply(text) ? error_too_deep(interp, "places") : TCL_OK;
    while (code == TCL_OK && parser.script != NULL) {
        code = place->selectors.count > NESTING_LIMIT ? error_too_deep(interp, "places")
                                                      : parse_script(&parser);
    }
    if (code != TCL_OK) {
        place_release(place);
        return NULL;
    }
    place->is_direct = is_direct(place);
    cache(word, place);
    return place;
}

void place_add_error_info(Tcl_Interp *interp, const char *command, Tcl_Obj *word)
{
    Tcl_Obj *const context = Tcl_ObjPrintf("\n    (\"%s\" place \"", command);
    Tcl_AppendLimitedToObj(context, Tcl_GetString(word), -1, 60, "...");
    Tcl_AppendToObj(context, "\")", -1);
    Tcl_AppendObjToErrorInfo(interp, context);
}

int place_wrong_operands(Tcl_Interp *interp, const Accessor *accessor)
{
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("wrong # args: should be \"%s\"", accessor->usage));
    Tcl_SetErrorCode(interp, "TCL", "WRONGARGS", (char *)NULL);
    return TCL_ERROR;
}
