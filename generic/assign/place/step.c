#include "assign/place/step.h"

#include "assign/error.h"
#include "assign/hold.h"

#include <stdio.h>
#include <string.h>

/* Tcl panics on a block of more than 4 GB, and on a string whose UTF-8 passes 2 GB. */
enum {
    MOST_ELEMENTS = INT_MAX / 4 - 16,
    MOST_CHARACTERS = INT_MAX / TCL_UTF_MAX - 16
};

static bool is_in_list(const Step *step)
{
    return step->kind == STEP_ELEMENT || step->kind == STEP_SUBLIST;
}

static const char *container_name(const Step *step)
{
    return is_in_list(step) ? "list" : "string";
}

/* A byte array with a text may have been made from wider characters, so only the text is true. */
static bool is_bytes(const Tcl_Obj *string)
{
    return string->bytes == NULL && strcmp(string->typePtr->name, "bytearray") == 0;
}

int step_count_characters(Tcl_Interp *interp, Tcl_Obj *string, Tcl_Size *length)
{
    if (Tcl_GetCharLength(string) > MOST_CHARACTERS) {
        *length = 0;
        return error_too_large(interp, "string");
    }
    if (is_bytes(string)) {
        Tcl_GetByteArrayFromObj(string, length);
    } else {
        Tcl_GetUnicodeFromObj(string, length);
    }
    return TCL_OK;
}

/* The length of a container, or of the slice that is to go into it. */
static int measure(Tcl_Interp *interp, const Step *step, Tcl_Obj *sequence, Tcl_Size *length)
{
    if (!is_in_list(step)) {
        return step_count_characters(interp, sequence, length);
    }
    if (Tcl_ListObjLength(interp, sequence, length) != TCL_OK) {
        return error_recode(interp, "E_TYPE");
    }
    return TCL_OK;
}

/* Locating */

static void append_index(Tcl_Obj *message, TclIndex index)
{
    char digits[TCL_INTEGER_SPACE] = "";
    if (!index.from_end || index.offset != 0) {
        snprintf(digits, sizeof digits, index.from_end ? "%+lld" : "%lld", (long long)index.offset);
    }
    Tcl_AppendStringsToObj(message, index.from_end ? " end" : " ", digits, (char *)NULL);
}

static COLD int out_of_range(Tcl_Interp *interp, const Step *step, bool is_range)
{
    Tcl_Obj *const message = Tcl_NewStringObj(is_range ? "range" : "index", -1);
    append_index(message, step->first);
    if (is_range) {
        append_index(message, step->last);
    }
    Tcl_AppendPrintfToObj(message, " is outside a %s of length %ld", container_name(step),
                          (long)step->length);
    return error_raise(interp, "E_RANGE", message);
}

int step_locate(Tcl_Interp *interp, Step *step, Tcl_Obj *container)
{
    if (step->kind == STEP_KEY) {
        return Tcl_DictObjSize(interp, container, &step->length) == TCL_OK
                   ? TCL_OK
                   : error_recode(interp, "E_TYPE");
    }
    if (measure(interp, step, container, &step->length) != TCL_OK) {
        return TCL_ERROR;
    }
    const bool is_range = step->kind == STEP_SUBLIST || step->kind == STEP_SUBSTRING;
    const int64_t first = tcl_index_resolve(step->first, step->length);
    const int64_t last = is_range ? tcl_index_resolve(step->last, step->length) : first;
    if ((!is_range && (first < 0 || first >= step->length)) ||
        !range_cut(step->length, first, last + 1, &step->cut)) {
        return out_of_range(interp, step, is_range);
    }
    return TCL_OK;
}

/* Reading */

Tcl_Obj *step_read(const Step *step, Tcl_Obj *container)
{
    const RangeCut cut = step->cut;
    Tcl_Obj *part = NULL;
    if (step->kind == STEP_KEY) {
        Tcl_DictObjGet(NULL, container, step->key, &part);
    } else if (step->kind == STEP_ELEMENT) {
        Tcl_ListObjIndex(NULL, container, cut.head, &part);
    } else if (cut.tail <= cut.head) {
        part = Tcl_NewObj();
    } else if (step->kind == STEP_SUBLIST) {
        Tcl_Size length;
        Tcl_Obj **elements;
        Tcl_ListObjGetElements(NULL, container, &length, &elements);
        part = Tcl_NewListObj(cut.tail - cut.head, elements + cut.head);
    } else if (is_bytes(container)) {
        part = Tcl_NewByteArrayObj(Tcl_GetByteArrayFromObj(container, NULL) + cut.head,
                                   cut.tail - cut.head);
    } else {
        part = Tcl_NewUnicodeObj(Tcl_GetUnicode(container) + cut.head, cut.tail - cut.head);
    }
    return hold(part);
}

/* Writing */

int step_admit(Tcl_Interp *interp, const Step *step, Tcl_Obj *part)
{
    if (step_is_member(step)) {
        return TCL_OK;
    }
    Tcl_Size added;
    if (measure(interp, step, part, &added) != TCL_OK) {
        return TCL_ERROR;
    }
    const int64_t length = (int64_t)step->cut.head + added + (step->length - step->cut.tail);
    if (length > (is_in_list(step) ? MOST_ELEMENTS : MOST_CHARACTERS)) {
        return error_too_large(interp, container_name(step));
    }
    return TCL_OK;
}

static bool splice_list(Tcl_Obj *list, Tcl_Size first, Tcl_Size removed, Tcl_Obj *middle)
{
    Tcl_Size count;
    Tcl_Obj **elements;
    return Tcl_ListObjGetElements(NULL, middle, &count, &elements) == TCL_OK &&
           Tcl_ListObjReplace(NULL, list, first, removed, count, elements) == TCL_OK;
}

static bool write_sublist(Tcl_Obj *list, RangeCut cut, Tcl_Obj *middle)
{
    if (cut.tail >= cut.head) {
        return splice_list(list, cut.head, cut.tail - cut.head, middle);
    }
    /* The elements between the tail and the head appear again after the new ones. */
    Tcl_Obj *const inserted =
        step_read(&(Step){.kind = STEP_SUBLIST, .cut = {cut.tail, cut.head}}, list);
    const bool done =
        splice_list(inserted, 0, 0, middle) && splice_list(list, cut.head, 0, inserted);
    hold_end(inserted);
    return done;
}

/* Edits the array of characters that Tcl's own string commands index, so neither side converts. */
static bool write_substring(Tcl_Obj *string, RangeCut cut, Tcl_Obj *middle)
{
    Tcl_Size length, added;
    const Tcl_UniChar *const inserted = Tcl_GetUnicodeFromObj(middle, &added);
    Tcl_GetUnicodeFromObj(string, &length);
    Tcl_InvalidateStringRep(string);

    const Tcl_Size kept = length - cut.tail;
    const Tcl_Size new_length = cut.head + added + kept;
    if (new_length > length && !Tcl_AttemptSetObjLength(string, new_length)) {
        return false;
    }
    Tcl_UniChar *const units = Tcl_GetUnicode(string);
    if (new_length != length) {
        memmove(units + cut.head + added, units + cut.tail, (size_t)kept * sizeof *units);
    }
    memcpy(units + cut.head, inserted, (size_t)added * sizeof *units);
    Tcl_SetObjLength(string, new_length);
    return true;
}

static bool fits_in_bytes(Tcl_Obj *string)
{
    if (is_bytes(string)) {
        return true;
    }
    Tcl_Size length;
    const Tcl_UniChar *const units = Tcl_GetUnicodeFromObj(string, &length);
    for (Tcl_Size i = 0; i < length; i++) {
        if (units[i] > UCHAR_MAX) {
            return false;
        }
    }
    return true;
}

static void write_bytes(Tcl_Obj *array, RangeCut cut, Tcl_Obj *middle)
{
    Tcl_Size length, added;
    const unsigned char *const inserted = Tcl_GetByteArrayFromObj(middle, &added);
    Tcl_GetByteArrayFromObj(array, &length);
    const Tcl_Size kept = length - cut.tail;
    const Tcl_Size new_length = cut.head + added + kept;
    unsigned char *const bytes =
        Tcl_SetByteArrayLength(array, new_length > length ? new_length : length);
    if (new_length != length) {
        memmove(bytes + cut.head + added, bytes + cut.tail, (size_t)kept);
    }
    memcpy(bytes + cut.head, inserted, (size_t)added);
    Tcl_SetByteArrayLength(array, new_length);
}

int step_write(Tcl_Interp *interp, const Step *step, Tcl_Obj *container, Tcl_Obj *part)
{
    bool done;
    switch (step->kind) {
    case STEP_KEY:
        return part == NULL || step->removes ? Tcl_DictObjRemove(interp, container, step->key)
                                             : Tcl_DictObjPut(interp, container, step->key, part);
    case STEP_ELEMENT:
        done = Tcl_ListObjReplace(NULL, container, step->cut.head, 1, 1, &part) == TCL_OK;
        break;
    case STEP_SUBLIST:
        done = write_sublist(container, step->cut, part);
        break;
    default:
        if (is_bytes(container) && fits_in_bytes(part)) {
            write_bytes(container, step->cut, part);
            return TCL_OK;
        }
        done = write_substring(container, step->cut, part);
        break;
    }
    return done ? TCL_OK : error_too_large(interp, container_name(step));
}

void step_invert(Step *step, Tcl_Obj *part)
{
    if (step_is_member(step)) {
        return;
    }
    Tcl_Size added = 0;
    if (is_in_list(step)) {
        Tcl_ListObjLength(NULL, part, &added);
    } else {
        added = Tcl_GetCharLength(part);
    }
    const RangeCut cut = step->cut;
    const Tcl_Size repeated = cut.tail < cut.head ? cut.head - cut.tail : 0;
    step->cut.tail = cut.head + added + repeated;
}
