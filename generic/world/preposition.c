#include "world/preposition.h"

#include "value/text.h"

enum {
    MOST_WORDS = 3
};

static const char *const specifiers[] = {
    [SPECIFIER_NONE] = "none", [SPECIFIER_ANY] = "any", [SPECIFIER_THIS] = "this"};

const char *specifier_name(Specifier specifier)
{
    return specifiers[specifier];
}

bool specifier_parse(const char *text, Tcl_Size size, Specifier *specifier)
{
    for (Tcl_Size i = 0; i < COUNT_OF(specifiers); i++) {
        if (text_is_word(text, size, specifiers[i])) {
            *specifier = (Specifier)i;
            return true;
        }
    }
    return false;
}

const char *preposition_name(int preposition)
{
    static const char *const names[] = {"any",
                                        "none",
                                        "with/using",
                                        "at/to",
                                        "in front of",
                                        "in/inside/into",
                                        "on top of/on/onto/upon",
                                        "out of/from inside/from",
                                        "over",
                                        "through",
                                        "under/underneath/beneath",
                                        "behind",
                                        "beside",
                                        "for/about",
                                        "is",
                                        "as",
                                        "off/off of"};
    return names[preposition - PREPOSITION_ANY];
}

/* How many words a phrase has, if the words begin with it; else 0. It ends at a slash. */
static Tcl_Size match_phrase(const char *phrase, const Value *words, Tcl_Size count)
{
    for (Tcl_Size i = 0; i < count; i++) {
        const size_t size = strcspn(phrase, " /");
        if (!text_is_word(phrase, (Tcl_Size)size, text_bytes(words[i].text))) {
            return 0;
        }
        if (phrase[size] != ' ') {
            return i + 1;
        }
        phrase += size + 1;
    }
    return 0;
}

static Tcl_Size match_any(const Value *words, Tcl_Size count, bool must_be_whole, int *preposition)
{
    for (int set = 0; set < PREPOSITION_COUNT; set++) {
        for (const char *phrase = preposition_name(set); phrase != NULL;) {
            const Tcl_Size matched = match_phrase(phrase, words, count);
            if (matched > 0 && (!must_be_whole || matched == count)) {
                *preposition = set;
                return matched;
            }
            phrase = strchr(phrase, '/');
            phrase = phrase == NULL ? NULL : phrase + 1;
        }
    }
    return 0;
}

Tcl_Size preposition_match(const Value *words, Tcl_Size count, int *preposition)
{
    return match_any(words, count, false, preposition);
}

static bool parse_phrase(const char *text, int *preposition)
{
    Value words[MOST_WORDS + 1] = {0};
    Tcl_Size count = 0;
    for (text += strspn(text, " "); *text != '\0' && *text != '/' && count <= MOST_WORDS;
         text += strspn(text, " ")) {
        const size_t size = strcspn(text, " /");
        words[count++] = text_from_bytes(text, (Tcl_Size)size);
        text += size;
    }
    const bool found = match_any(words, count, true, preposition) > 0;
    while (count > 0) {
        value_release(words[--count]);
    }
    return found;
}

bool preposition_parse(const char *text, int *preposition)
{
    for (*preposition = PREPOSITION_ANY; *preposition < 0; ++*preposition) {
        if (text_is_word(text, (Tcl_Size)strlen(text), preposition_name(*preposition))) {
            return true;
        }
    }
    const char *const digits = text + (text[0] == '#');
    if (!scan_is_digit(digits[0])) {
        return parse_phrase(text, preposition);
    }
    char *end = NULL;
    const long number = strtol(digits, &end, 10);
    *preposition = number < PREPOSITION_COUNT ? (int)number : PREPOSITION_NONE;
    return *end == '\0' && number < PREPOSITION_COUNT;
}
