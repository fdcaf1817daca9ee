#include "folder/parse_scan.h"

#include <stdio.h>

enum {
    SHOWN_BYTES = 40
};

DefReader def_reader(DefSet *set, const DefFile *file, Tcl_Size offset)
{
    const char *const text = text_bytes(file->text.text);
    return (DefReader){set, file, text, text + offset, text, 1};
}

const char *def_after_space(const char *at)
{
    for (;;) {
        while (scan_is_space(*at)) {
            at++;
        }
        const char *const close = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (close != NULL) {
            at = close + 2;
        } else if (at[0] == '/' && at[1] == '/') {
            at += strcspn(at, "\n");
        } else {
            return at;
        }
    }
}

bool def_accept(DefReader *reader, const char *wanted)
{
    const char *const at = def_after_space(reader->at);
    const bool is_there = scan_starts_name(*wanted)
                              ? text_is_word(at, (Tcl_Size)(scan_name(at) - at), wanted)
                              : strncmp(at, wanted, strlen(wanted)) == 0;
    if (is_there) {
        reader->at = at + strlen(wanted);
    }
    return is_there;
}

bool def_expect(DefReader *reader, const char *wanted)
{
    if (def_accept(reader, wanted)) {
        return true;
    }
    char quoted[SHOWN_BYTES];
    (void)snprintf(quoted, sizeof quoted, "\"%s\"", wanted);
    return def_expected(reader, quoted);
}

bool def_refuse(DefReader *reader, const char *at, const char *message)
{
    const char *const end = scan_name(at);
    return def_fail(reader->set, reader->file, def_span(reader, at, end), "%s", message);
}

Value def_foreign_message(const char *what)
{
    return text_from_obj(Tcl_ObjPrintf("only mooR has %s; LambdaMOO and ToastStunt do not", what));
}

bool def_refuse_foreign(DefReader *reader, const char *at, const char *what)
{
    const Value message = def_foreign_message(what);
    def_refuse(reader, at, text_bytes(message.text));
    value_release(message);
    return false;
}

bool def_expected(DefReader *reader, const char *what)
{
    const char *const at = def_peek(reader);
    if (at[0] == '/' && at[1] == '*') {
        return def_refuse(reader, at, "expected \"*/\" to end this comment");
    }
    Tcl_UniChar first = 0;
    Tcl_UtfToUniChar(at, &first);
    const Tcl_Size size = scan_name(at) == at ? 1 : (Tcl_Size)(scan_name(at) - at);
    char found[2 * SHOWN_BYTES] = "the end of the file";
    if (*at == '"') {
        (void)snprintf(found, sizeof found, "a string");
    } else if (first >= ' ' && first <= '~') {
        (void)snprintf(found, sizeof found, "\"%.*s\"", size < SHOWN_BYTES ? size : SHOWN_BYTES,
                       at);
    } else if (*at != '\0') {
        (void)snprintf(found, sizeof found, "a character that belongs only in a string (U+%04X)",
                       (unsigned)first);
    }
    return def_fail(reader->set, reader->file, def_span(reader, at, scan_name(at)),
                    "expected %s but found %s", what, found);
}

static size_t count_hex(const char *at)
{
    return strspn(at, "0123456789ABCDEFabcdef");
}

const char *def_foreign_value(const char *at)
{
    const char *const end = scan_name(at);
    if (at[0] == '\'' && scan_starts_name(at[1])) {
        return "symbols";
    }
    if (at[0] == '<') {
        return "flyweights";
    }
    if (at[0] == 'b' && at[1] == '"') {
        return "binary literals";
    }
    if (at[0] == '#' && count_hex(at + 1) == 6 && at[7] == '-' && count_hex(at + 8) == 10) {
        return "objects with UUIDs";
    }
    if ((at[0] | 0x20) == 'e' && at[1] == '_' && *def_after_space(end) == '(') {
        return "errors with messages";
    }
    return text_is_word(at, (Tcl_Size)(end - at), "fn") && *def_after_space(end) == '(' ? "lambdas"
                                                                                        : NULL;
}

const char *def_scan_escape(const char *at, unsigned *code)
{
    static const char letters[] = "nrt0";
    static const char meanings[] = "\n\r\t";
    if (at[1] != 'x' && at[1] != 'u') {
        const char *const letter = at[1] == '\0' ? NULL : strchr(letters, at[1]);
        *code = (unsigned char)(letter == NULL ? at[1] : meanings[letter - letters]);
        /* Before any other character the backslash only goes, as in MOO. */
        return *code >= ASCII_COUNT || at[1] == '\0' || at[1] == '\n' ? NULL : at + 2;
    }
    const int count = at[1] == 'x' ? 2 : 4;
    *code = 0;
    for (int i = 0; i < count; i++) {
        const unsigned digit = text_fold((unsigned char)at[2 + i]);
        if (digit - '0' > 9 && digit - 'a' > 5) {
            return NULL;
        }
        *code = *code * 16 + (digit <= '9' ? digit - '0' : digit - 'a' + 10);
    }
    return at + 2 + count;
}

/* In Tcl's UTF-8, where NUL takes two bytes and each half of a surrogate pair three. */
void def_add_character(Builder *out, unsigned code)
{
    const char last = (char)(0x80 | (code & 0x3F));
    if (code > 0 && code < ASCII_COUNT) {
        builder_add(out, (const char[]){(char)code}, 1);
    } else if (code < 0x800) {
        builder_add(out, (const char[]){(char)(0xC0 | code >> 6), last}, 2);
    } else {
        const char middle = (char)(0x80 | (code >> 6 & 0x3F));
        builder_add(out, (const char[]){(char)(0xE0 | code >> 12), middle, last}, 3);
    }
}

Value def_read_string(DefReader *reader)
{
    const char *const start = reader->at;
    const Scanned scanned = scan_string(start, false);
    if (scanned.problem != SCAN_OK) {
        def_refuse(reader, start, scan_explain(scanned.problem));
        return VALUE_FAILED;
    }
    reader->at = scanned.end;
    const char *const end = scanned.end - 1;
    Builder out;
    builder_init(&out, &reader->set->meter);
    for (const char *at = start + 1; at < end;) {
        const char *const escape = memchr(at, '\\', (size_t)(end - at));
        builder_add(&out, at, (Tcl_Size)((escape == NULL ? end : escape) - at));
        if (escape == NULL) {
            break;
        }
        unsigned code = 0;
        at = def_scan_escape(escape, &code);
        if (at != NULL) {
            def_add_character(&out, code);
        } else if (escape[1] == 'x' || escape[1] == 'u') {
            builder_discard(&out);
            def_refuse(reader, escape, "expected two hex digits after \\x, or four after \\u");
            return VALUE_FAILED;
        } else {
            at = escape + 1;
        }
    }
    const Value string = builder_finish(&out);
    if (value_failed(string)) {
        def_refuse(reader, start, "there is not enough memory for this string");
    }
    return string;
}
