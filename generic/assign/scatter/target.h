/*
 * The targets of a scatter, read from Tcl words:
 *
 *     name   ?name   {?name value}   {?name = expression}   {?name := word}
 *     @name   @   {{target ...}}
 *
 * A plain name is known by its first byte and left alone, so that Tcl can cache the variable's
 * slot on it. Any other word caches its Target. Callers get a copy with references of its own,
 * which stays good whatever a trace or a script then does to the word.
 */
#ifndef MOO_TARGET_H
#define MOO_TARGET_H

#include "value/base.h"
#include "value/scatter_range.h"

typedef struct TargetList TargetList;

typedef enum {
    FALLBACK_LITERAL,
    FALLBACK_EXPRESSION,
    FALLBACK_SCRIPT /* which substitutes the word of a := default */
} FallbackKind;

typedef struct {
    TargetKind kind;
    FallbackKind fallback_kind;
    Tcl_Obj *name;      /* NULL for a bare @ and for nested targets */
    Tcl_Obj *fallback;  /* an optional target's default, or NULL */
    TargetList *nested; /* or NULL */
} Target;

enum {
    TARGET_LIST_ROOM = 12
};

/* Short lists need no allocation. A TargetList points into itself, so it must not be moved. */
struct TargetList {
    ScatterShape shape;
    Tcl_Size count;
    Target *items;
    size_t references; /* of a nested list, which every copy of its Target shares */
    Target room[TARGET_LIST_ROOM];
};

/* Fills `list`, to be ended by target_list_end. After an error there is nothing to end. */
int target_list_read(Tcl_Interp *interp, Tcl_Size count, Tcl_Obj *const words[], TargetList *list);
void target_list_end(TargetList *list);

/*
 * The same for one word of a procedure's targets, in which {name value} is optional and names are
 * those that `proc` allows. The word caches that reading, so it must serve nothing else.
 */
int target_list_read_parameters(Tcl_Interp *interp, Tcl_Obj *word, TargetList *list);

/* Appends the targets as Tcl's usage messages show arguments: a ?b? ?d ...? {x y} */
void target_list_append_usage(const TargetList *list, Tcl_Obj *usage);

#endif
