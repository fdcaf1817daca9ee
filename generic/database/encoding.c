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
    return code >= least[size] && code <= 0x10FFFF && (code & ~0x7FFU) != 0xD800 ? size : 0;
}

bool encoding_is_utf8(const char *bytes, size_t size)
{
    const unsigned char *const start = (const unsigned char *)bytes;
    size_t step = 1;
    for (size_t i = 0; i < size && step != 0; i += step) {
        step = start[i] < 0x80 ? 1 : sequence_size(start + i, size - i);
    }
    return step != 0;
}

/* Tcl lets malformed UTF-8 through, both ways. */
static bool is_well_formed(Tcl_Encoding encoding, const char *bytes, Tcl_Size size)
{
    return strcmp(Tcl_GetEncodingName(encoding), "utf-8") != 0 ||
           encoding_is_utf8(bytes, (size_t)size);
}

bool encoding_decode(Tcl_Encoding encoding, const char *bytes, Tcl_Size size, Tcl_DString *out)
{
    Tcl_DString back;
    Tcl_ExternalToUtfDString(encoding, bytes, size, out);
    Tcl_UtfToExternalDString(encoding, Tcl_DStringValue(out), Tcl_DStringLength(out), &back);
    const bool is_exact = holds(&back, bytes, size) && is_well_formed(encoding, bytes, size);
    Tcl_DStringFree(&back);
    return is_exact;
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
    Tcl_DString back;
    const char *const bytes = Tcl_UtfToExternalDString(encoding, text, size, out);
    const Tcl_Size count = Tcl_DStringLength(out);
    Tcl_ExternalToUtfDString(encoding, bytes, count, &back);
    /* Bytes that are all ASCII load as ASCII, whatever escape sequences they may hold. */
    const bool is_exact = is_same_text(&back, text, size) &&
                          is_well_formed(encoding, bytes, count) &&
                          memchr(bytes, '\0', (size_t)count) == NULL &&
                          bytes_are_ascii(bytes, count) == bytes_are_ascii(text, size);
    Tcl_DStringFree(&back);
    return is_exact;
}

unsigned encoding_misfit(Tcl_Encoding encoding, const char *text, Tcl_Size size)
{
    unsigned code = 0;
    bool fits = true;
    for (Tcl_Size at = 0; at < size && fits;) {
        Tcl_UniChar unit = 0;
        Tcl_Size step = Tcl_UtfToUniChar(text + at, &unit);
        code = unit;
        if ((code & ~0x3FFU) == 0xD800 && at + step < size) {
            const Tcl_Size more = Tcl_UtfToUniChar(text + at + step, &unit);
            if ((unit & ~0x3FFU) == 0xDC00) {
                code = 0x10000 + ((code & 0x3FF) << 10 | (unit & 0x3FFU));
                step += more;
            }
        }
        Tcl_DString bytes;
        fits = encoding_encode(encoding, text + at, step, &bytes);
        Tcl_DStringFree(&bytes);
        at += step;
    }
    return code;
}
