#include "pattern/translate.h"

#include "value/text.h"

#include <stdio.h>

enum {
    MOST_DEPTH = 99,
    PATTERN_END = -1
};

#define WORD "[0-9A-Za-z]"
#define WORD_START "(?<!" WORD ")(?=" WORD ")"
#define WORD_END "(?<=" WORD ")(?!" WORD ")"

/* Whether a part of a pattern can match no characters. A sequence is as its least part. */
typedef enum {
    EMPTY_NEVER,
    EMPTY_BEFORE_END, /* only by way of a `$` */
    EMPTY_FREELY
} Emptiness;

typedef struct {
    const uint16_t *pattern;
    Tcl_Size at, length;
    bool case_matters, is_watched;
    Tcl_Size groups; /* opened so far */
    int depth;
    bool is_leading;    /* what comes next may be the first thing to match */
    bool starts_openly; /* the pattern may begin with `.`, a complement or a group's text */
    Translated result;
} Translator;

static int peek(const Translator *in, Tcl_Size ahead)
{
    return in->at + ahead < in->length ? in->pattern[in->at + ahead] : PATTERN_END;
}

static bool is_at_escape(const Translator *in, int character)
{
    return peek(in, 0) == '%' && peek(in, 1) == character;
}

static bool is_at_branch_end(const Translator *in)
{
    return peek(in, 0) == PATTERN_END || is_at_escape(in, '|') || is_at_escape(in, ')');
}

static bool is_quantifier(int character)
{
    return character == '*' || character == '+' || character == '?';
}

/* Passes over the rest of the pattern, so that every loop ends. */
static void refuse(Translator *in, const char *problem)
{
    in->result.problem = in->result.problem != NULL ? in->result.problem : problem;
    in->at = in->length;
}

static void emit(Translator *in, const char *text)
{
    for (; *text != '\0'; text++) {
        ARRAY_PUSH(in->result.units, (uint16_t)*text);
    }
}

static void emit_at(Translator *in, Tcl_Size index, const char *text)
{
    const Tcl_Size moved = in->result.units.count - index;
    const size_t size = strlen(text);
    emit(in, text);
    uint16_t *const place = in->result.units.items + index;
    memmove(place + size, place, (size_t)moved * sizeof *place);
    for (size_t i = 0; i < size; i++) {
        place[i] = (uint16_t)text[i];
    }
}

static void emit_literal(Translator *in, int character)
{
    char spelling[16];
    snprintf(spelling, sizeof spelling, "\\x{%x}", (unsigned)character);
    emit(in, spelling);
}

static void emit_callout(Translator *in, Callout callout, Tcl_Size group)
{
    if (in->is_watched) {
        char spelling[24];
        snprintf(spelling, sizeof spelling, "(?C%d)", (int)callout + (int)group);
        emit(in, spelling);
    }
}

static void emit_range(Translator *in, int low, int high)
{
    if (low <= high) {
        emit_literal(in, low);
        emit(in, "-");
        emit_literal(in, high);
    }
}

static int take_member(Translator *in)
{
    const unsigned member = in->pattern[in->at++];
    return (int)(in->case_matters ? member : text_fold(member));
}

/* Unless case matters, the server puts the subject and the ends of a range in lower case. */
static void translate_set(Translator *in)
{
    const bool is_complement = peek(in, 0) == '^';
    in->at += is_complement;
    in->starts_openly |= in->is_leading && is_complement;
    emit(in, is_complement ? "[^" : "[");
    do {
        if (peek(in, 0) == PATTERN_END) {
            refuse(in, "a [ has no ]");
            return;
        }
        const int low = take_member(in);
        emit_literal(in, low);
        if (peek(in, 0) == '-' && peek(in, 1) != ']' && peek(in, 1) != PATTERN_END) {
            in->at++;
            const int high = take_member(in);
            if (in->case_matters) {
                emit_range(in, low, high);
            } else {
                emit_range(in, low, high < 'A' ? high : 'A' - 1);
                emit_range(in, low > 'Z' ? low : 'Z' + 1, high);
            }
        }
    } while (peek(in, 0) != ']');
    in->at++;
    emit(in, "]");
}

static Emptiness translate_branches(Translator *in);

static Emptiness translate_group(Translator *in)
{
    if (in->depth == MOST_DEPTH) {
        refuse(in, "groups may nest at most 99 deep");
        return EMPTY_NEVER;
    }
    const Tcl_Size group = ++in->groups;
    const bool is_remembered = group <= PATTERN_GROUPS;
    emit(in, is_remembered && !in->is_watched ? "(" : "(?:");
    emit_callout(in, is_remembered ? CALLOUT_OPEN : CALLOUT_STEP, is_remembered ? group : 0);
    in->depth++;
    const Emptiness emptiness = translate_branches(in);
    in->depth--;
    if (!is_at_escape(in, ')')) {
        refuse(in, "a %( has no %)");
        return EMPTY_NEVER;
    }
    in->at += 2;
    emit_callout(in, is_remembered ? CALLOUT_CLOSE : CALLOUT_STEP, is_remembered ? group : 0);
    emit(in, ")");
    return emptiness;
}

static void translate_recall(Translator *in, Tcl_Size group)
{
    in->result.needs_watching = true;
    in->starts_openly |= in->is_leading;
    emit(in, "(?>");
    emit_callout(in, CALLOUT_RECALL, group);
    emit(in, "(?s:.*?)");
    emit_callout(in, CALLOUT_RECALLED, 0);
    emit(in, ")");
}

static Emptiness translate_escape(Translator *in)
{
    const int character = peek(in, 0);
    if (character == PATTERN_END) {
        refuse(in, "it ends with a %");
        return EMPTY_NEVER;
    }
    in->at++;
    switch (character) {
    case '(':
        return translate_group(in);
    case 'w':
        emit(in, WORD);
        return EMPTY_NEVER;
    case 'W':
        in->starts_openly |= in->is_leading;
        emit(in, "[^0-9A-Za-z]");
        return EMPTY_NEVER;
    case '<':
        emit(in, "(?:" WORD_START ")");
        return EMPTY_FREELY;
    case '>':
        emit(in, "(?:" WORD_END ")");
        return EMPTY_FREELY;
    case 'b':
        emit(in, "(?>\\A|\\z|" WORD_START "|" WORD_END ")");
        return EMPTY_FREELY;
    case 'B':
        /* Whatever its manual says, the server's %B is %b away from the ends of the subject. */
        emit(in, "(?>(?!\\A|\\z)(?:" WORD_START "|" WORD_END "))");
        return EMPTY_FREELY;
    default:
        if (character >= '1' && character <= '9') {
            translate_recall(in, character - '0');
            return EMPTY_FREELY;
        }
        emit_literal(in, character);
        return EMPTY_NEVER;
    }
}

static Emptiness translate_atom(Translator *in)
{
    const int character = in->pattern[in->at++];
    if (character == '%') {
        return translate_escape(in);
    }
    if (character == '[') {
        translate_set(in);
    } else if (character == '.') {
        in->starts_openly |= in->is_leading;
        emit(in, ".");
    } else if (character == '$' && is_at_branch_end(in)) {
        emit(in, "$");
        return EMPTY_BEFORE_END;
    } else if (character == '$' || character == '^') {
        refuse(in, "a ^ or $ is not at the edge of an alternative; quote it with %");
    } else if (is_quantifier(character)) {
        refuse(in, "a *, + or ? follows nothing; quote it with %");
    } else {
        emit_literal(in, character);
    }
    return EMPTY_NEVER;
}

/* Any run of quantifiers comes to one, or to one inside a loop that may turn without moving. */
static Emptiness translate_piece(Translator *in)
{
    const Tcl_Size start = in->result.units.count;
    const Tcl_Size groups = in->groups;
    const Emptiness emptiness = translate_atom(in);
    if (!is_quantifier(peek(in, 0))) {
        return emptiness;
    }
    const char *inner = "";
    bool is_optional = false;
    bool repeats = false;
    bool may_spin = false;
    for (; is_quantifier(peek(in, 0)); in->at++) {
        const int quantifier = peek(in, 0);
        may_spin = may_spin || (quantifier != '?' && (emptiness != EMPTY_NEVER || is_optional));
        repeats = repeats || quantifier != '?';
        is_optional = is_optional || quantifier != '+';
        inner = may_spin ? inner : !repeats ? "?" : is_optional ? "*" : "+";
    }
    emit(in, inner);
    if (may_spin) {
        emit_at(in, start, "(?:(");
        emit(in, ")");
        emit_callout(in, CALLOUT_TURN, 0);
        emit(in, is_optional ? ")*" : ")+");
    }
    emit_callout(in, CALLOUT_STEP, 0);
    in->result.needs_watching |= may_spin || in->groups > groups;
    return is_optional ? EMPTY_FREELY : emptiness;
}

static Emptiness translate_branch(Translator *in)
{
    if (peek(in, 0) == '^') {
        emit(in, "^");
        /* The server ignores a quantifier here. */
        do {
            in->at++;
        } while (is_quantifier(peek(in, 0)));
    }
    const bool is_leading = in->is_leading;
    Emptiness emptiness = EMPTY_FREELY;
    while (!is_at_branch_end(in)) {
        const Emptiness piece = translate_piece(in);
        emptiness = piece < emptiness ? piece : emptiness;
        in->is_leading = is_leading && emptiness == EMPTY_FREELY;
    }
    in->is_leading = is_leading;
    return emptiness;
}

static Emptiness translate_branches(Translator *in)
{
    const Tcl_Size start = in->result.units.count;
    const Tcl_Size groups = in->groups;
    Emptiness emptiness = translate_branch(in);
    if (!is_at_escape(in, '|')) {
        return emptiness;
    }
    emit_at(in, start, "(?:");
    while (is_at_escape(in, '|')) {
        in->at += 2;
        emit(in, "|");
        const Emptiness branch = translate_branch(in);
        emptiness = branch > emptiness ? branch : emptiness;
    }
    emit(in, ")");
    in->result.needs_watching |= in->groups > groups;
    return emptiness;
}

Translated translate_pattern(const uint16_t *pattern, Tcl_Size length, bool case_matters,
                             bool is_watched)
{
    Translator in = {.pattern = pattern,
                     .length = length,
                     .case_matters = case_matters,
                     .is_watched = is_watched,
                     .is_leading = true};
    emit(&in, case_matters ? "(?-i)" : "(?i)");
    emit_callout(&in, CALLOUT_ATTEMPT, 0);
    /* The server goes by what a match could begin with, and sees a NUL at the end. */
    in.result.skips_end = translate_branches(&in) != EMPTY_FREELY && !in.starts_openly;
    if (in.at < length) {
        refuse(&in, "a %) has no %(");
    }
    return in.result;
}
