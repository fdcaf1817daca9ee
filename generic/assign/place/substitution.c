#include "assign/place/substitution.h"

#include "assign/hold.h"

const Tcl_Token *token_sole_part(const Tcl_Token *word)
{
    const bool is_sole = word->type != TCL_TOKEN_EXPAND_WORD && word->numComponents > 0 &&
                         token_after(word + 1) == token_after(word);
    return is_sole ? word + 1 : NULL;
}

static Tcl_Obj *new_text(const Tcl_Token *token)
{
    return Tcl_NewStringObj(token->start, token->size);
}

/* False, adding nothing, unless the part is text or a variable without a key. */
static bool add_plain(Substitution *words, const Tcl_Token *part)
{
    if (part == NULL) {
        return false;
    }
    const bool is_variable = part->type == TCL_TOKEN_VARIABLE && part->numComponents == 1;
    if (!is_variable && part->type != TCL_TOKEN_TEXT) {
        return false;
    }
    const Word word = {hold(new_text(is_variable ? part + 1 : part)), is_variable};
    ARRAY_PUSH(words->plain, word);
    words->reads_variables |= is_variable;
    return true;
}

static Substitution begin_script(void)
{
    return (Substitution){.script = hold(Tcl_NewStringObj("::list", -1))};
}

/* The parser expands a literal {*} word itself, into words whose source is not Tcl's syntax. */
static void append_word(Tcl_Obj *script, const Tcl_Token *word)
{
    Tcl_AppendToObj(script, " ", 1);
    if (word->type == TCL_TOKEN_SIMPLE_WORD) {
        Tcl_Obj *const text = new_text(word + 1);
        Tcl_Obj *const quoted = hold(Tcl_NewListObj(1, &text));
        Tcl_AppendObjToObj(script, quoted);
        hold_end(quoted);
    } else {
        Tcl_AppendToObj(script, word->start, word->size);
    }
}

Substitution substitution_from_command(const Tcl_Token *first, Tcl_Size count)
{
    Substitution words = {0};
    const Tcl_Token *word = first;
    while (words.plain.count < count && add_plain(&words, token_sole_part(word))) {
        word = token_after(word);
    }
    if (words.plain.count < count) {
        substitution_end(&words);
        words = begin_script();
        for (word = first; count > 0; count--, word = token_after(word)) {
            append_word(words.script, word);
        }
    }
    return words;
}

/* A key is substituted as a word in quotes is, except that a quote does not end it. */
static void append_key_part(Tcl_Obj *script, const Tcl_Token *part)
{
    for (Tcl_Size i = 0, copied = 0; i <= part->size; i++) {
        if (i == part->size || (part->type == TCL_TOKEN_TEXT && part->start[i] == '"')) {
            Tcl_AppendToObj(script, part->start + copied, i - copied);
            Tcl_AppendToObj(script, "\\", i < part->size ? 1 : 0);
            copied = i;
        }
    }
}

Substitution substitution_from_key(const Tcl_Token *variable)
{
    const Tcl_Token *const first = variable + 2;
    const Tcl_Token *const end = token_after(variable);
    Substitution words = {0};
    if (token_after(first) == end && add_plain(&words, first)) {
        return words;
    }
    words = begin_script();
    Tcl_AppendToObj(words.script, " \"", 2);
    for (const Tcl_Token *part = first; part < end; part = token_after(part)) {
        append_key_part(words.script, part);
    }
    Tcl_AppendToObj(words.script, "\"", 1);
    return words;
}

void substitution_end(Substitution *words)
{
    for (Tcl_Size i = 0; i < words->plain.count; i++) {
        hold_end(words->plain.items[i].text);
    }
    free(words->plain.items);
    hold_end(words->script);
}

int substitution_run_nr(Tcl_Interp *interp, const Substitution *words)
{
    if (words->script != NULL) {
        return Tcl_NREvalObj(interp, words->script, 0);
    }
    Tcl_Obj *const list = hold(Tcl_NewListObj(words->plain.count, NULL));
    for (Tcl_Size i = 0; i < words->plain.count; i++) {
        Tcl_Obj *const value = word_value(interp, words->plain.items[i]);
        if (value == NULL) {
            hold_end(list);
            return TCL_ERROR;
        }
        Tcl_ListObjAppendElement(NULL, list, value);
    }
    Tcl_SetObjResult(interp, list);
    hold_end(list);
    return TCL_OK;
}
