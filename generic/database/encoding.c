#include "database/encoding.h"

#include "value/text.h"

#include <string.h>

static bool holds(const Tcl_DString *string, const char *bytes, Tcl_Size size)
{
    return Tcl_DStringLength(string) == size &&
           memcmp(Tcl_DStringValue(string), bytes, (size_t)size) == 0;
}

Tcl_Encoding encoding_open(Tcl_Interp *interp, const char *name)
{
    static const char sample[] = "** Aa#09.-\"\\\n";
    Tcl_Encoding encoding = Tcl_GetEncoding(interp, name);
    if (encoding == NULL) {
        return NULL;
    }
    Tcl_DString bytes;
    Tcl_UtfToExternalDString(encoding, sample, -1, &bytes);
    const bool is_usable = holds(&bytes, sample, (Tcl_Size)strlen(sample));
    Tcl_DStringFree(&bytes);
    if (!is_usable) {
        Tcl_FreeEncoding(encoding);
        Tcl_SetObjResult(interp, Tcl_ObjPrintf("no server can read a database in the encoding "
                                               "\"%s\", which does not extend ASCII",
                                               name));
        Tcl_SetErrorCode(interp, "MOO", "E_INVARG", (char *)NULL);
        return NULL;
    }
    return encoding;
}

/* The size of the sequence that begins with a high byte; 0 if it is not the shortest for a code. */
static size_t sequence_size(const unsigned char *at, size_t left)
{
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const size_t size = at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : 2;
    if (at[0] < 0xC0 || at[0] > 0xF4 || size > left) {
        return 0;
    }
    uint32_t code = at[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (at[i] & 0x3FU);
    }
    return code >= least[size] && code <= 0x10FFFF ? size : 0;
}

/* Whether a whole sequence is the first (0xA0) or the second (0xB0) half of a surrogate pair. */
static bool is_half(const unsigned char *at, unsigned which)
{
    return at[0] == 0xED && (at[1] & 0xF0U) == which;
}

static bool is_utf8(const char *bytes, size_t size, bool allows_split_pairs)
{
    const unsigned char *const start = (const unsigned char *)bytes;
    size_t step = 1;
    for (size_t i = 0; i < size && step != 0; i += step) {
        const size_t last = step;
        step = start[i] < 0x80 ? 1 : sequence_size(start + i, size - i);
        if (!allows_split_pairs && last == 3 && step == 3 && is_half(start + i - 3, 0xA0) &&
            is_half(start + i, 0xB0)) {
            return false;
        }
    }
    return step != 0;
}

bool encoding_is_utf8(const char *bytes, size_t size)
{
    return is_utf8(bytes, size, false);
}

/* Tcl's own converter lets malformed UTF-8 through, and its versions differ over half a pair. */
static bool names_utf8(Tcl_Encoding encoding)
{
    return strcmp(Tcl_GetEncodingName(encoding), "utf-8") == 0;
}

/* The bytes are well formed. Tcl spells all but a character beyond U+FFFF just as they do. */
static void decode_utf8(Tcl_Encoding encoding, const char *bytes, Tcl_Size size, Tcl_DString *out)
{
    Tcl_Size copied = 0;
    for (Tcl_Size i = 0; i < size; i++) {
        if ((unsigned char)bytes[i] >= 0xF0) {
            Tcl_DString wide;
            Tcl_DStringAppend(out, bytes + copied, i - copied);
            Tcl_DStringAppend(out, Tcl_ExternalToUtfDString(encoding, bytes + i, 4, &wide), -1);
            Tcl_DStringFree(&wide);
            copied = i + 4;
        }
    }
    Tcl_DStringAppend(out, bytes + copied, size - copied);
}

bool encoding_decode(Tcl_Encoding encoding, const char *bytes, Tcl_Size size, Tcl_DString *out)
{
    if (names_utf8(encoding)) {
        const bool is_valid = is_utf8(bytes, (size_t)size, true);
        Tcl_DStringInit(out);
        decode_utf8(encoding, bytes, is_valid ? size : 0, out);
        return is_valid;
    }
    Tcl_DString back;
    Tcl_ExternalToUtfDString(encoding, bytes, size, out);
    Tcl_UtfToExternalDString(encoding, Tcl_DStringValue(out), Tcl_DStringLength(out), &back);
    const bool is_exact = holds(&back, bytes, size);
    Tcl_DStringFree(&back);
    return is_exact;
}

/* Reads a character of Tcl's text, or both halves of a pair, and gives its size. */
static Tcl_Size next_code(const char *text, Tcl_Size left, uint32_t *code)
{
    Tcl_UniChar unit = 0;
    Tcl_Size step = Tcl_UtfToUniChar(text, &unit);
    *code = unit;
    if ((*code & ~0x3FFU) == 0xD800 && step < left) {
        const Tcl_Size more = Tcl_UtfToUniChar(text + step, &unit);
        if ((unit & ~0x3FFU) == 0xDC00) {
            *code = 0x10000 + ((*code & 0x3FF) << 10 | (unit & 0x3FFU));
            step += more;
        }
    }
    return step;
}

Tcl_Size encoding_put_utf8(uint32_t code, char *out)
{
    static const unsigned char leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    const int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out[0] = (char)(leads[trailing] | code >> 6 * trailing);
    for (int i = 1; i <= trailing; i++) {
        out[i] = (char)(0x80 | (code >> 6 * (trailing - i) & 0x3F));
    }
    return trailing + 1;
}

static void encode_utf8(const char *text, Tcl_Size size, Tcl_DString *out)
{
    Tcl_DStringInit(out);
    for (Tcl_Size at = 0; at < size;) {
        uint32_t code = 0;
        char bytes[4];
        at += next_code(text + at, size - at, &code);
        Tcl_DStringAppend(out, bytes, encoding_put_utf8(code, bytes));
    }
}

/* Tcl has more than one spelling for a character beyond U+FFFF, so compare characters. */
static bool is_same_text(const Tcl_DString *left, const char *right, Tcl_Size size)
{
    if (holds(left, right, size)) {
        return true;
    }
    const Tcl_Size length = Tcl_NumUtfChars(right, size);
    return Tcl_NumUtfChars(Tcl_DStringValue(left), Tcl_DStringLength(left)) == length &&
           Tcl_UtfNcmp(Tcl_DStringValue(left), right, (unsigned long)length) == 0;
}

bool encoding_encode(Tcl_Encoding encoding, const char *text, Tcl_Size size, Tcl_DString *out)
{
    if (names_utf8(encoding)) {
        encode_utf8(text, size, out);
        return true;
    }
    Tcl_DString back;
    const char *const bytes = Tcl_UtfToExternalDString(encoding, text, size, out);
    const Tcl_Size count = Tcl_DStringLength(out);
    Tcl_ExternalToUtfDString(encoding, bytes, count, &back);
    /* Bytes that are all ASCII load as ASCII, whatever escape sequences they may hold. */
    const bool is_exact = is_same_text(&back, text, size) &&
                          memchr(bytes, '\0', (size_t)count) == NULL &&
                          bytes_are_ascii(bytes, count) == bytes_are_ascii(text, size);
    Tcl_DStringFree(&back);
    return is_exact;
}

unsigned encoding_misfit(Tcl_Encoding encoding, const char *text, Tcl_Size size)
{
    uint32_t code = 0;
    bool fits = true;
    for (Tcl_Size at = 0; at < size && fits;) {
        const Tcl_Size step = next_code(text + at, size - at, &code);
        Tcl_DString bytes;
        fits = encoding_encode(encoding, text + at, step, &bytes);
        Tcl_DStringFree(&bytes);
        at += step;
    }
    return code;
}
