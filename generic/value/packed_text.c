#include "value/packed_text.h"

#include "value/memory.h"

/* From this size on, Tcl's buffers are not rounded up. */
enum {
    LONG_BYTES = 1 << 14
};

const char *packed_text_peek(Tcl_Obj *text)
{
    return text->typePtr == &packed_within_type   ? (const char *)&text->internalRep
           : text->typePtr == &packed_beside_type ? text->internalRep.otherValuePtr
                                                  : text_bytes(text);
}

static void give_bytes(Tcl_Obj *text, Tcl_Obj *packed)
{
    const size_t size = (size_t)packed->length + 1;
    text->bytes = memcpy(ckalloc((unsigned)size), packed_text_peek(packed), size);
    text->length = packed->length;
}

static void update_string(Tcl_Obj *text)
{
    give_bytes(text, text);
}

/* The copy is a plain string, and has its bytes already if the original had. */
static void duplicate(Tcl_Obj *text, Tcl_Obj *copy)
{
    if (copy->bytes == NULL) {
        give_bytes(copy, text);
    }
    copy->typePtr = NULL;
}

static void free_beside(Tcl_Obj *text)
{
    free(text->internalRep.otherValuePtr);
}

const Tcl_ObjType packed_within_type = {"moo-packed-within", NULL, duplicate, update_string, NULL};
const Tcl_ObjType packed_beside_type = {"moo-packed-beside", free_beside, duplicate, update_string,
                                        NULL};

Value packed_text_new(const char *bytes, Tcl_Size size)
{
    if (size >= LONG_BYTES) {
        return text_from_bytes(bytes, size);
    }
    Tcl_Obj *const text = Tcl_NewObj();
    char *place = (char *)&text->internalRep;
    /* A new object's text is Tcl's static empty string, and needs no freeing. */
    text->bytes = NULL;
    text->length = size;
    text->typePtr = &packed_within_type;
    if ((size_t)size >= sizeof text->internalRep) {
        place = memory_resize(NULL, (size_t)size + 1);
        text->internalRep.otherValuePtr = place;
        text->typePtr = &packed_beside_type;
    }
    memcpy(place, bytes, (size_t)size);
    place[size] = '\0';
    return text_from_obj(text);
}
