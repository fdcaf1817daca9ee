/*
 * How a scatter deals out elements and how a range is replaced. The Tcl commands and the VM both
 * decide by these functions, which know only counts and so serve either kind of value.
 */
#ifndef MOO_SCATTER_RANGE_H
#define MOO_SCATTER_RANGE_H

#include "value/base.h"

typedef enum {
    TARGET_REQUIRED,
    TARGET_OPTIONAL,
    TARGET_REST
} TargetKind;

typedef struct {
    Tcl_Size required, optional;
    bool has_rest;
} ScatterShape;

/* What is left to hand out beyond the required elements. */
typedef struct {
    Tcl_Size optional, rest;
} ScatterDeal;

/* False when `length` elements are too few or too many for the shape. */
static inline bool scatter_deal(const ScatterShape *shape, Tcl_Size length, ScatterDeal *deal)
{
    const Tcl_Size spare = length - shape->required;
    deal->optional = spare < shape->optional ? spare : shape->optional;
    deal->rest = spare - deal->optional;
    return spare >= 0 && (deal->rest == 0 || shape->has_rest);
}

/* How many elements the next target gets; call it once for each, left to right. */
static inline Tcl_Size scatter_take(ScatterDeal *deal, TargetKind kind)
{
    if (kind == TARGET_REQUIRED) {
        return 1;
    }
    if (kind == TARGET_REST) {
        return deal->rest;
    }
    if (deal->optional == 0) {
        return 0;
    }
    deal->optional--;
    return 1;
}

/*
 * A replaced range: the first `head` elements, the new ones, then the old ones from index `tail`
 * on. `tail` may be less than `head`, and then the elements between them appear twice.
 */
typedef struct {
    Tcl_Size head, tail;
} RangeCut;

/*
 * The elements from index `first` up to but not including `end`, counted from 0, are to be
 * replaced. False, which is E_RANGE, when `end` is negative or `first` is past the length.
 */
static inline bool range_cut(Tcl_Size length, int64_t first, int64_t end, RangeCut *cut)
{
    if (end < 0 || first > length) {
        return false;
    }
    cut->head = first < 0 ? 0 : (Tcl_Size)first;
    cut->tail = end > length ? length : (Tcl_Size)end;
    return true;
}

#endif
