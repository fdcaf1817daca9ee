#include "value/text.h"

#include "value/builder.h"
#include "value/memory.h"
#include "value/meter.h"
#include "value/packed_text.h"
#include "value/small_text.h"

#include <string.h>

typedef struct {
    Tcl_Size length, capacity;
    Tcl_UniChar units[];
} Wide;

#define WIDE(text) ((text)->internalRep.ptrAndLongRep.ptr)
#define HASH(text) WIDE(text) /* of an ASCII string; NULL until it is asked for */
#define CAPACITY(text) ((text)->internalRep.ptrAndLongRep.value)

/* Up to this size, looking again is cheaper than costing Tcl a representation of its own. */
enum {
    SHORT_BYTES = 32,
    LONG_BYTES = 1 << 20
};

/* A copy has a buffer of its own, so nothing cached carries over. */
static void duplicate_nothing(Tcl_Obj *source, Tcl_Obj *copy)
{
    (void)source;
    copy->typePtr = NULL;
}

static void free_wide(Tcl_Obj *text)
{
    free(WIDE(text));
}

const Tcl_ObjType text_ascii_type = {"moo-ascii", NULL, duplicate_nothing, NULL, NULL};
static const Tcl_ObjType wide_type = {"moo-wide", free_wide, duplicate_nothing, NULL, NULL};

static void mark(Tcl_Obj *text, bool ascii, Tcl_Size capacity)
{
    obj_drop_representation(text);
    text->typePtr = ascii ? &text_ascii_type : &wide_type;
    WIDE(text) = NULL;
    CAPACITY(text) = (unsigned long)capacity;
}

static bool is_marked(const Tcl_Obj *text)
{
    return text->typePtr == &text_ascii_type || text->typePtr == &wide_type;
}

size_t text_capacity(const Tcl_Obj *text)
{
    return is_marked(text) ? CAPACITY(text) : text->bytes == NULL ? 0 : (size_t)text->length;
}

size_t text_index_bytes(const Tcl_Obj *text)
{
    if (text->typePtr != &wide_type) {
        return 0;
    }
    const Wide *const wide = WIDE(text);
    return sizeof(Wide) +
           (size_t)(wide == NULL ? text->length : wide->capacity) * sizeof(Tcl_UniChar);
}

/* Adds the characters of the bytes from `offset` on to the wide form. */
static void decode_from(Tcl_Obj *text, Tcl_Size offset)
{
    Wide *wide = WIDE(text);
    Tcl_Size length = wide == NULL ? 0 : wide->length;
    const Tcl_Size needed = length + text->length - offset;
    if (wide == NULL || needed > wide->capacity) {
        const Tcl_Size capacity = needed + length / 2;
        wide = memory_resize(wide, sizeof(Wide) + (size_t)capacity * sizeof(Tcl_UniChar));
        wide->capacity = capacity;
        WIDE(text) = wide;
    }
    Tcl_UniChar unit = 0;
    while (offset < text->length) {
        offset += Tcl_UtfToUniChar(text->bytes + offset, &unit);
        wide->units[length++] = unit;
    }
    wide->length = length;
}

Characters text_classify(Tcl_Obj *text)
{
    if (text->typePtr != &wide_type) {
        const Tcl_Size size = text_size(text);
        const bool ascii = bytes_are_ascii(text->bytes, size);
        if (!ascii || text->typePtr == NULL || text_is_packed(text) || size > SHORT_BYTES) {
            mark(text, ascii, size);
        }
        if (ascii) {
            return (Characters){.bytes = text->bytes, .length = size};
        }
    }
    if (WIDE(text) == NULL) {
        decode_from(text, 0);
    }
    const Wide *const wide = WIDE(text);
    return (Characters){.units = wide->units, .length = wide->length};
}

/* For a string with no internal representation. */
static void notice_ascii(Tcl_Obj *text)
{
    if (bytes_are_ascii(text->bytes, text->length)) {
        mark(text, true, text->length);
    }
}

const char *text_make_bytes(Tcl_Obj *text)
{
    (void)Tcl_GetString(text);
    if (text_is_packed(text)) {
        obj_drop_representation(text);
        text->typePtr = NULL;
        notice_ascii(text);
    }
    return text->bytes;
}

bool text_prepare(Meter *meter, Tcl_Obj *text)
{
    if (text->typePtr != &wide_type || WIDE(text) != NULL || text->length < LONG_BYTES) {
        return true;
    }
    if (!meter_charge(meter, (size_t)text->length * sizeof(Tcl_UniChar))) {
        return false;
    }
    text_classify(text);
    return true;
}

Value text_from_bytes(const char *bytes, Tcl_Size size)
{
    return text_from_obj(Tcl_NewStringObj(bytes, size));
}

Value text_from_c(const char *string)
{
    return text_from_bytes(string, (Tcl_Size)strlen(string));
}

static Value adopt(TAKEN char *bytes, Tcl_Size size, Tcl_Size capacity, bool ascii)
{
    Tcl_Obj *const text = Tcl_NewObj();
    /* A new object's text is Tcl's static empty string, and needs no freeing. */
    bytes[size] = '\0';
    text->bytes = bytes;
    text->length = size;
    mark(text, ascii, capacity);
    return text_from_obj(text);
}

Tcl_Obj *text_allocate_small(int block)
{
    const Tcl_Size capacity = text_block_capacity(block);
    return adopt(ckalloc((unsigned)capacity + 1), 0, capacity, true).text;
}

Value text_adopt(TAKEN char *bytes, Tcl_Size size, Tcl_Size capacity)
{
    return adopt(bytes, size, capacity, bytes_are_ascii(bytes, size));
}

Tcl_Size characters_step(const Characters *characters, Tcl_Size index)
{
    const bool pair = index + 1 < characters->length &&
                      (characters_at(characters, index) & 0xFC00) == 0xD800 &&
                      (characters_at(characters, index + 1) & 0xFC00) == 0xDC00;
    return pair ? 2 : 1;
}

bool text_is_word(const char *bytes, Tcl_Size size, const char *word)
{
    for (Tcl_Size i = 0; i < size; i++) {
        if (word[i] == '\0' || (bytes[i] != word[i] && text_fold((unsigned char)bytes[i]) !=
                                                           text_fold((unsigned char)word[i]))) {
            return false;
        }
    }
    return word[size] == '\0';
}

/* Tcl has two spellings of a surrogate pair and an odd one of NUL, so bytes cannot decide. */
static NEVER_INLINE int compare_characters(Tcl_Obj *left, Tcl_Obj *right, bool case_matters)
{
    const Characters a = text_characters(left);
    const Characters b = text_characters(right);
    for (Tcl_Size i = 0; i < a.length && i < b.length; i++) {
        const unsigned x = characters_at(&a, i);
        const unsigned y = characters_at(&b, i);
        if (x != y && (case_matters || text_fold(x) != text_fold(y))) {
            return case_matters ? (int)x - (int)y : (int)text_fold(x) - (int)text_fold(y);
        }
    }
    return (a.length > b.length) - (a.length < b.length);
}

int text_compare(Tcl_Obj *left, Tcl_Obj *right, bool case_matters)
{
    const unsigned char *a = (const unsigned char *)text_bytes(left);
    const unsigned char *b = (const unsigned char *)text_bytes(right);
    for (;; a++, b++) {
        if (*a == *b) {
            if (*a == '\0') {
                return 0;
            }
        } else if ((*a | *b) >= ASCII_COUNT) {
            return compare_characters(left, right, case_matters);
        } else if (case_matters) {
            return *a - *b;
        } else if (text_fold(*a) != text_fold(*b)) {
            return (int)text_fold(*a) - (int)text_fold(*b);
        }
    }
}

Value text_slice(Meter *meter, Tcl_Obj *text, Tcl_Size first, Tcl_Size count)
{
    const Characters characters = text_characters(text);
    if (count == 0) {
        return value_retain(meter->commons->empty_string);
    }
    if (count == 1 && characters_at(&characters, first) < ASCII_COUNT) {
        return value_retain(meter->commons->characters[characters_at(&characters, first)]);
    }
    if (count == characters.length) {
        return text_from_obj(text);
    }
    if (characters.bytes != NULL && count <= SMALL_TEXT) {
        const Value slice = text_new_small(meter, count);
        bytes_copy(slice.text->bytes, characters.bytes + first, count);
        return slice;
    }
    Builder out;
    builder_init(&out, meter);
    builder_add_slice(&out, text, first, count);
    return builder_finish(&out);
}

/* Gives an unshared, marked string room for `size` bytes. */
static NEVER_INLINE bool reserve(Meter *meter, Tcl_Obj *text, int64_t size)
{
    if (size > meter->sizes.string) {
        return meter_too_large(meter, TYPE_STR, meter->sizes.string);
    }
    if (size <= (int64_t)CAPACITY(text)) {
        return true;
    }
    const int64_t capacity = size + size / 2 + 16;
    if (!meter_charge(meter, (size_t)capacity - CAPACITY(text))) {
        return false;
    }
    char *const bytes = attemptckrealloc(text->bytes, (unsigned)capacity + 1);
    if (bytes == NULL) {
        return meter_out_of_memory(meter);
    }
    text->bytes = bytes;
    CAPACITY(text) = (unsigned long)capacity;
    return true;
}

/* An empty string's buffer may be Tcl's static one. */
static bool is_editable(Tcl_Obj *text)
{
    return !Tcl_IsShared(text) && is_marked(text) && text->length > 0;
}

static bool store_built(Value *text, Builder *out)
{
    const Value built = builder_finish(out);
    if (value_failed(built)) {
        return false;
    }
    value_store(text, built);
    return true;
}

static NEVER_INLINE bool append_any(Meter *meter, Value *text, Tcl_Obj *more)
{
    Tcl_Obj *const target = text->text;
    const Tcl_Size added = text_size(more);
    if (added == 0) {
        return true;
    }
    if (target->typePtr == NULL && target->length <= SMALL_TEXT) {
        notice_ascii(target); /* so that the next time is quick */
    }
    if (more->typePtr == NULL && added <= SMALL_TEXT) {
        notice_ascii(more);
    }
    const bool widens_long = target->length >= LONG_BYTES && target->typePtr == &text_ascii_type &&
                             !bytes_are_ascii(more->bytes, added);
    if (!is_editable(target) || widens_long) {
        Builder out;
        builder_init(&out, meter);
        builder_add_text(&out, target);
        builder_add_text(&out, more);
        return store_built(text, &out);
    }
    const Tcl_Size size = target->length;
    if (!reserve(meter, target, (int64_t)size + added) || !text_prepare(meter, target)) {
        return false;
    }
    memcpy(target->bytes + size, more->bytes, (size_t)added + 1);
    target->length += added;
    if (text_is_ascii(target)) {
        mark(target, text_is_ascii(more) || bytes_are_ascii(more->bytes, added),
             (Tcl_Size)CAPACITY(target));
    } else if (WIDE(target) != NULL) {
        decode_from(target, size);
    }
    return true;
}

bool text_append(Meter *meter, Value *text, Tcl_Obj *more)
{
    Tcl_Obj *const target = text->text;
    if (UNLIKELY(!text_is_ascii(target) || !text_is_ascii(more))) {
        return append_any(meter, text, more);
    }
    const Tcl_Size size = target->length;
    const int64_t total = (int64_t)size + more->length;
    if (is_editable(target) && total <= (int64_t)CAPACITY(target) && total <= meter->sizes.string) {
        bytes_copy(target->bytes + size, more->bytes, more->length);
        target->bytes[total] = '\0';
        target->length = (Tcl_Size)total;
        HASH(target) = NULL;
        return true;
    }
    if (!text_is_small(meter, total)) {
        return append_any(meter, text, more);
    }
    spares_store(meter->spares, text, text_join_small(meter, target, more));
    return true;
}

static void give_back_room(Tcl_Obj *text)
{
    char *const bytes = attemptckalloc((unsigned)text->length + 1);
    if (bytes != NULL) {
        memcpy(bytes, text->bytes, (size_t)text->length + 1);
        ckfree(text->bytes);
        text->bytes = bytes;
        CAPACITY(text) = (unsigned long)text->length;
    }
}

bool text_replace(Meter *meter, Value *text, RangeCut cut, Tcl_Obj *middle)
{
    Tcl_Obj *const target = text->text;
    const Characters old = text_characters(target);
    const Tcl_Size kept = old.length - cut.tail;
    const Tcl_Size added = text_size(middle);
    if (old.bytes == NULL || !is_editable(target) || !bytes_are_ascii(middle->bytes, added)) {
        Builder out;
        builder_init(&out, meter);
        builder_add_slice(&out, target, 0, cut.head);
        builder_add_text(&out, middle);
        builder_add_slice(&out, target, cut.tail, kept);
        return store_built(text, &out);
    }
    const bool moves = cut.head + added != cut.tail;
    if (!meter_spend(meter, (added + (moves ? kept : 0)) / (Tcl_Size)sizeof(Value)) ||
        !reserve(meter, target, (int64_t)cut.head + added + kept)) {
        return false;
    }
    if (moves) {
        memmove(target->bytes + cut.head + added, target->bytes + cut.tail, (size_t)kept + 1);
    }
    bytes_copy(target->bytes + cut.head, middle->bytes, added);
    target->length = cut.head + added + kept;
    HASH(target) = NULL;
    if (moves && (unsigned long)target->length + SHORT_BYTES < CAPACITY(target) / 2) {
        give_back_room(target);
    }
    return true;
}
