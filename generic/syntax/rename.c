#include "syntax/rename.h"

#include "syntax/lexer.h"
#include "syntax/names.h"
#include "value/builder.h"
#include "value/meter.h"

/* In the order of their bits. */
static const char *const words[] = {"break",    "continue", "E_FLOAT", "E_FILE", "E_EXEC",
                                    "E_INTRPT", "INT",      "FLOAT",   "MAP",    "ANON",
                                    "WAIF",     "BOOL",     "true",    "false"};

enum {
    WORD_COUNT = COUNT_OF(words),
    LONGEST_WORD = 8
};

typedef enum {
    ROLE_NONE,
    ROLE_VARIABLE,
    ROLE_MEMBER,
    ROLE_SYSTEM_MEMBER, /* after `$` */
    ROLE_FUNCTION,
    ROLE_HOLDER /* an integer that has a property's dot right after it */
} Role;

/* Steps through the tokens that have a role. */
typedef struct {
    const Renaming *renaming;
    const char *source;
    Token previous, token;
    Role role;
} Cursor;

static int word_index(const char *word, Tcl_Size size)
{
    for (int i = 0; i < WORD_COUNT; i++) {
        if ((word[0] | 0x20) == (words[i][0] | 0x20) && text_is_word(word, size, words[i])) {
            return i;
        }
    }
    return WORD_COUNT;
}

WordSet rename_word(const char *word, Tcl_Size size)
{
    const int index = word_index(word, size);
    return index == WORD_COUNT ? 0 : 1 << index;
}

WordSet rename_mentioned(const char *source)
{
    WordSet found = 0;
    for (const char *at = source; *at != '\0';) {
        const char *const end = scan_starts_name(*at) ? scan_name(at) : at + 1;
        found |=
            end - at >= 3 && end - at <= LONGEST_WORD ? rename_word(at, (Tcl_Size)(end - at)) : 0;
        at = end;
    }
    return found;
}

/* Every verb of a LambdaMOO database is searched for errors, which their underscore gives away. */
static bool mentions(const char *source, WordSet wanted)
{
    if ((wanted & ~(WORD_E_FLOAT | WORD_E_FILE | WORD_E_EXEC | WORD_E_INTRPT)) != 0) {
        return (rename_mentioned(source) & wanted) != 0;
    }
    for (const char *at = strchr(source, '_'); at != NULL; at = strchr(at + 1, '_')) {
        if (at > source && text_fold((unsigned char)at[-1]) == 'e') {
            /* No word is so long, and a longer look would be quadratic in one endless name. */
            Tcl_Size size = 2;
            while (size <= LONGEST_WORD && scan_starts_name(at[size - 1])) {
                size++;
            }
            if ((rename_word(at - 1, size) & wanted) != 0) {
                return (rename_mentioned(source) & wanted) != 0;
            }
        }
    }
    return false;
}

static Token token_after(const char *source, Token token)
{
    do {
        token = lexer_next(source, token.span.start + token.span.size);
    } while (token.kind == TOKEN_COMMENT);
    return token;
}

static Role role_of_word(const Cursor *cursor)
{
    const TokenKind before = cursor->previous.kind;
    if (before == TOKEN_DOT || before == TOKEN_COLON || before == TOKEN_DOLLAR) {
        return before == TOKEN_DOLLAR ? ROLE_SYSTEM_MEMBER : ROLE_MEMBER;
    }
    const bool is_label = before == TOKEN_WHILE || before == TOKEN_FORK || before == TOKEN_EXCEPT;
    return !is_label && token_after(cursor->source, cursor->token).kind == TOKEN_OPEN_PAREN
               ? ROLE_FUNCTION
               : ROLE_VARIABLE;
}

static bool advance(Cursor *cursor)
{
    do {
        cursor->previous = cursor->token;
        cursor->token = token_after(cursor->source, cursor->token);
        const char *const text = cursor->source + cursor->token.span.start;
        const size_t digits = strspn(text, "0123456789");
        cursor->role = scan_starts_name(*text) ? role_of_word(cursor) : ROLE_NONE;
        if (cursor->renaming->predates_floats && digits > 0 && text[digits] == '.' &&
            (scan_starts_name(text[digits + 1]) || text[digits + 1] == '(')) {
            cursor->token.span.size = (Tcl_Size)digits;
            cursor->role = ROLE_HOLDER;
        }
    } while (cursor->role == ROLE_NONE && cursor->token.kind != TOKEN_END);
    return cursor->role != ROLE_NONE;
}

static Cursor cursor_at_start(const Renaming *renaming, const char *source)
{
    return (Cursor){.renaming = renaming, .source = source, .token = {.kind = TOKEN_SEMICOLON}};
}

static bool take_name(Meter *meter, Names *taken, const char *name, Tcl_Size size)
{
    return names_find(taken, name, size) != NAME_ABSENT ||
           (meter_charge(meter, BYTES_PER_NAME + (size_t)size) &&
            names_add(taken, name, size) != NAME_ABSENT);
}

/* Leaves in `names` the new name of each word that is a variable to be renamed. */
static bool choose_names(Meter *meter, Cursor cursor, const List *variables, Value *names)
{
    Names taken = {0};
    bool is_ok = true;
    for (Tcl_Size i = 0; is_ok && variables != NULL && i < variables->length; i++) {
        Tcl_Obj *const name = list_at(variables->items[i].list, 0).text;
        is_ok = take_name(meter, &taken, text_bytes(name), text_size(name));
    }
    while (is_ok && advance(&cursor)) {
        const Span span = cursor.token.span;
        is_ok = cursor.role != ROLE_VARIABLE ||
                take_name(meter, &taken, cursor.source + span.start, span.size);
    }
    for (int i = 0; is_ok && taken.entries.items != NULL && i < WORD_COUNT; i++) {
        const Tcl_Size first = names_find(&taken, words[i], (Tcl_Size)strlen(words[i]));
        if (first != NAME_ABSENT && (cursor.renaming->variables >> i & 1) != 0) {
            names[i] = text_from_c(taken.entries.items[first].spelling);
            Tcl_Obj *const name = names[i].text;
            while (names_find(&taken, text_bytes(name), text_size(name)) != NAME_ABSENT) {
                Tcl_AppendToObj(name, "_", 1);
            }
        }
    }
    names_free(&taken);
    return is_ok;
}

/* Adds the source from `copied` through the current token, as changed. Gives how far that is. */
static Tcl_Size add_quoted(Builder *out, const Cursor *cursor, Tcl_Size copied)
{
    const Span span = cursor->token.span;
    const Token next = token_after(cursor->source, cursor->token);
    const Tcl_Size start =
        cursor->role == ROLE_SYSTEM_MEMBER ? cursor->previous.span.start : span.start;
    builder_add(out, cursor->source + copied, start - copied);
    builder_add_c(out, cursor->role == ROLE_FUNCTION   ? "call_function(\""
                       : cursor->role == ROLE_MEMBER   ? "(\""
                       : next.kind == TOKEN_OPEN_PAREN ? "#0:(\""
                                                       : "#0.(\"");
    builder_add(out, cursor->source + span.start, span.size);
    if (cursor->role != ROLE_FUNCTION) {
        builder_add_c(out, "\")");
        return span.start + span.size;
    }
    builder_add_c(out, token_after(cursor->source, next).kind == TOKEN_CLOSE_PAREN ? "\"" : "\", ");
    return next.span.start + next.span.size;
}

static Value rewrite(Meter *meter, Cursor cursor, Value source, const Value *names)
{
    Builder out;
    builder_init(&out, meter);
    Tcl_Size copied = 0;
    while (advance(&cursor)) {
        const Span span = cursor.token.span;
        const int index = word_index(cursor.source + span.start, span.size);
        if (cursor.role == ROLE_HOLDER) {
            builder_add(&out, cursor.source + copied, span.start + span.size - copied);
            builder_add_c(&out, " ");
            copied = span.start + span.size;
        } else if (cursor.role != ROLE_VARIABLE) {
            copied = (cursor.renaming->members >> index & 1) != 0
                         ? add_quoted(&out, &cursor, copied)
                         : copied;
        } else if (names[index].type == TYPE_STR) {
            builder_add(&out, cursor.source + copied, span.start - copied);
            builder_add_text(&out, names[index].text);
            copied = span.start + span.size;
        }
    }
    if (copied == 0) {
        builder_discard(&out);
        return value_retain(source);
    }
    builder_add_c(&out, cursor.source + copied);
    return builder_finish(&out);
}

Value rename_source(Meter *meter, const Renaming *renaming, Value source, const List *variables)
{
    const char *const text = text_bytes(source.text);
    const WordSet wanted = renaming->variables | renaming->members;
    if (!renaming->predates_floats && (wanted == 0 || !mentions(text, wanted))) {
        return value_retain(source);
    }
    Value names[WORD_COUNT + 1]; /* the last is for any other word */
    for (int i = 0; i <= WORD_COUNT; i++) {
        names[i] = VALUE_NONE;
    }
    const Cursor start = cursor_at_start(renaming, text);
    const Value renamed = choose_names(meter, start, variables, names)
                              ? rewrite(meter, start, source, names)
                              : VALUE_FAILED;
    for (Tcl_Size i = 0; variables != NULL && i < variables->length; i++) {
        Value *const name = &variables->items[i].list->items[0];
        const Value chosen = names[word_index(text_bytes(name->text), text_size(name->text))];
        if (chosen.type == TYPE_STR) {
            value_store(name, value_retain(chosen));
        }
    }
    for (int i = 0; i < WORD_COUNT; i++) {
        value_release(names[i]);
    }
    return renamed;
}
