#include "folder/parse_files.h"

#include "database/encoding.h"
#include "database/write_file.h"
#include "value/builder.h"
#include "value/list.h"

enum {
    CHUNK_BYTES = 1 << 16
};

static bool cannot_read(DefSet *set, Tcl_Obj *path, const char *reason)
{
    return def_fail(set, NULL, (Span){0}, "cannot read \"%s\": %s", text_bytes(path), reason);
}

static bool cannot_read_line(DefSet *set, Tcl_Obj *path, long line, const char *complaint)
{
    return def_fail(set, NULL, (Span){0}, "cannot read \"%s\": line %ld %s", text_bytes(path), line,
                    complaint);
}

static const char *system_reason(void)
{
    return Tcl_GetErrno() == 0 ? "no such file or directory" : Tcl_ErrnoMsg(Tcl_GetErrno());
}

static bool read_bytes(DefSet *set, Tcl_Obj *path, Builder *out)
{
    Tcl_SetErrno(0);
    Tcl_Channel channel = Tcl_FSOpenFileChannel(NULL, path, "r", 0);
    if (channel == NULL) {
        return cannot_read(set, path, system_reason());
    }
    Tcl_SetChannelOption(NULL, channel, "-translation", "binary");
    Tcl_SetChannelBufferSize(channel, CHUNK_BYTES);
    char *const chunk = memory_resize(NULL, CHUNK_BYTES);
    Tcl_Size count = 0;
    do {
        count = Tcl_Read(channel, chunk, CHUNK_BYTES);
        builder_add(out, chunk, count < 0 ? 0 : count);
        /* What begins with two NULs is no text, and may be a device that never ends. */
    } while (count > 0 && !out->failed && out->size <= MOST_TEXT_BYTES &&
             (out->size < 2 || out->bytes[0] != '\0' || out->bytes[1] != '\0'));
    const bool is_read = count >= 0 || cannot_read(set, path, system_reason());
    free(chunk);
    Tcl_Close(NULL, channel);
    return is_read && ((!out->failed && out->size <= MOST_TEXT_BYTES) ||
                       cannot_read(set, path, "it is too large"));
}

static bool begins_with(const Builder *bytes, const char *mark, Tcl_Size size)
{
    return bytes->size >= size && memcmp(bytes->bytes, mark, (size_t)size) == 0;
}

/* Which byte of each pair is the high one, or -1 if it is not UTF-16. Half of ASCII is 0 there. */
static int utf16_high_byte(const Builder *in)
{
    if (in->size < 2) {
        return -1;
    }
    if (begins_with(in, "\xFF\xFE", 2) || (in->bytes[0] != '\0' && in->bytes[1] == '\0')) {
        return 1;
    }
    return begins_with(in, "\xFE\xFF", 2) || (in->bytes[0] == '\0' && in->bytes[1] != '\0') ? 0
                                                                                            : -1;
}

static uint32_t unit_at(const Builder *in, Tcl_Size offset, int high)
{
    const unsigned char *const pair = (const unsigned char *)in->bytes + offset;
    return (uint32_t)pair[high] << 8 | pair[1 - high];
}

static void add_utf16(Builder *out, const Builder *in, int high)
{
    for (Tcl_Size i = 0; i < in->size; i += 2) {
        uint32_t code = unit_at(in, i, high);
        if (code >> 10 == 0x36 && i + 2 < in->size && unit_at(in, i + 2, high) >> 10 == 0x37) {
            i += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(in, i, high) & 0x3FF));
        }
        char bytes[4];
        builder_add(out, bytes, encoding_put_utf8(code, bytes));
    }
}

static void mend_line_ends(Builder *text)
{
    char *const bytes = text->bytes;
    const char *const first = memchr(bytes, '\r', (size_t)text->size);
    Tcl_Size kept = first == NULL ? text->size : (Tcl_Size)(first - bytes);
    for (Tcl_Size i = kept; i < text->size; i++) {
        if (bytes[i] != '\r') {
            bytes[kept++] = bytes[i];
        } else if (i + 1 == text->size || bytes[i + 1] != '\n') {
            bytes[kept++] = '\n';
        }
    }
    text->size = kept;
}

static bool has_no_nul(const char *bytes, size_t size)
{
    return memchr(bytes, '\0', size) == NULL;
}

/* The number of the first line that fails a test, or 0. */
static long first_bad_line(const char *at, size_t size, bool (*is_good)(const char *, size_t))
{
    if (is_good(at, size)) {
        return 0;
    }
    for (long line = 1;; line++) {
        const char *const end = memchr(at, '\n', size);
        if (end == NULL || !is_good(at, (size_t)(end - at))) {
            return line;
        }
        size -= (size_t)(end + 1 - at);
        at = end + 1;
    }
}

static Value convert(DefSet *set, Tcl_Obj *path, const char *name, const char *bytes, Tcl_Size size)
{
    Tcl_Encoding encoding = Tcl_GetEncoding(NULL, name);
    if (encoding == NULL) {
        cannot_read(set, path, "it is not in UTF-8, and Tcl lacks the encoding cp1252");
        return VALUE_FAILED;
    }
    Tcl_DString text;
    const bool is_kept = encoding_decode(encoding, bytes, size, &text) ||
                         cannot_read(set, path, "it has a character that Tcl cannot hold");
    const Value value = text_from_bytes(Tcl_DStringValue(&text), Tcl_DStringLength(&text));
    Tcl_DStringFree(&text);
    Tcl_FreeEncoding(encoding);
    return value_if(is_kept, value);
}

/* Of bytes that spell ASCII as ASCII. */
static Value decode(DefSet *set, Tcl_Obj *path, Builder *in)
{
    mend_line_ends(in);
    const Tcl_Size mark = begins_with(in, "\xEF\xBB\xBF", 3) ? 3 : 0;
    const char *const bytes = in->bytes + mark;
    const Tcl_Size size = in->size - mark;
    long line = first_bad_line(bytes, (size_t)size, has_no_nul);
    if (line > 0) {
        cannot_read_line(set, path, line, "has a NUL byte, so this is not an object file");
        return VALUE_FAILED;
    }
    if (bytes_are_ascii(bytes, size)) {
        return text_from_bytes(bytes, size);
    }
    line = first_bad_line(bytes, (size_t)size, encoding_is_utf8);
    if (line > 0 && mark > 0) {
        cannot_read_line(set, path, line, "is not UTF-8, though the file is marked so");
        return VALUE_FAILED;
    }
    if (line > 0) {
        ARRAY_PUSH(set->warnings,
                   text_from_obj(Tcl_ObjPrintf(
                       "%s:%ld: this line is not UTF-8, so the file is read as cp1252",
                       text_bytes(path), line)));
    }
    return convert(set, path, line > 0 ? "cp1252" : "utf-8", bytes, size);
}

static Value decode_any(DefSet *set, Tcl_Obj *path, Builder *in)
{
    const int high = utf16_high_byte(in);
    if (begins_with(in, "\xFF\xFE\0\0", 4) || begins_with(in, "\0\0\xFE\xFF", 4)) {
        cannot_read(set, path, "it is in UTF-32; save it as UTF-8");
        return VALUE_FAILED;
    }
    if (high < 0) {
        return decode(set, path, in);
    }
    if (in->size % 2 != 0) {
        cannot_read(set, path, "it is in UTF-16, but ends in the middle of a character");
        return VALUE_FAILED;
    }
    Builder utf8;
    builder_init(&utf8, &set->meter);
    add_utf16(&utf8, in, high);
    const bool fits =
        (!utf8.failed && utf8.size <= MOST_TEXT_BYTES) || cannot_read(set, path, "it is too large");
    const Value text = fits ? decode(set, path, &utf8) : VALUE_FAILED;
    builder_discard(&utf8);
    return text;
}

Value def_read_text(DefSet *set, Tcl_Obj *path)
{
    Builder bytes;
    builder_init(&bytes, &set->meter);
    const Value text = read_bytes(set, path, &bytes) ? decode_any(set, path, &bytes) : VALUE_FAILED;
    builder_discard(&bytes);
    return text;
}

static int compare_paths(const void *left, const void *right)
{
    return strcmp(text_bytes(((const Value *)left)->text),
                  text_bytes(((const Value *)right)->text));
}

Value def_list_folder(DefSet *set, Tcl_Obj *folder)
{
    Tcl_GlobTypeData files = {.type = TCL_GLOB_TYPE_FILE};
    Tcl_Obj *const found = Tcl_NewObj();
    Tcl_IncrRefCount(found);
    Tcl_SetErrno(0);
    Value paths = VALUE_FAILED;
    if (Tcl_FSMatchInDirectory(NULL, found, folder, "*.[mM][oO][oO]", &files) == TCL_OK) {
        Tcl_Size count = 0;
        Tcl_Obj **names = NULL;
        Tcl_ListObjGetElements(NULL, found, &count, &names);
        paths = list_reserved(count);
        for (Tcl_Size i = 0; i < count; i++) {
            list_push(paths.list, text_from_c(text_bytes(names[i])));
        }
        qsort(paths.list->items, (size_t)count, sizeof(Value), compare_paths);
    } else {
        cannot_read(set, folder, system_reason());
    }
    Tcl_DecrRefCount(found);
    return paths;
}

static bool read_file_at(DefSet *set, Tcl_Obj *path)
{
    const Value text = def_read_text(set, path);
    const Value name = text_from_c(text_bytes(path));
    const bool is_read = !value_failed(text) && def_parse(set, name, text);
    value_release(name);
    value_release(text);
    return is_read;
}

bool def_read_path(DefSet *set, Tcl_Obj *path)
{
    if (!path_is_folder(path)) {
        return read_file_at(set, path);
    }
    const Value paths = def_list_folder(set, path);
    bool is_read = !value_failed(paths) &&
                   (paths.list->length > 0 || cannot_read(set, path, "it has no .moo files"));
    for (Tcl_Size i = 0; is_read && i < paths.list->length; i++) {
        is_read = read_file_at(set, paths.list->items[i].text);
    }
    value_release(paths);
    return is_read;
}
