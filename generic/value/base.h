/*
 * What every file needs: Tcl, the standard types and the ownership convention.
 *
 * Ownership, for Values and Tcl_Objs alike: an argument is lent for the call, and a result
 * belongs to the caller. The two marks below name the exceptions. As in Tcl, a function called
 * "new" or "to_tcl" that returns a bare Tcl_Obj adds no reference for the caller.
 */
#ifndef MOO_BASE_H
#define MOO_BASE_H

#include <assert.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <tcl.h>

#define TAKEN    /* the function takes over the caller's reference, even when it fails */
#define BORROWED /* the result lives only as long as what it came from */

#ifndef TCL_SIZE_MAX
typedef int Tcl_Size;
#define TCL_SIZE_MAX INT_MAX
#endif

#ifdef __GNUC__
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define COLD __attribute__((cold, noinline))
#define NEVER_INLINE __attribute__((noinline))
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define WORD_SIZED __attribute__((mode(DI)))
#else
#define WORD_SIZED
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define COLD
#define NEVER_INLINE
#define ALWAYS_INLINE inline
#endif

/* MinGW's own macros have a branch for floats, of which -Wconversion warns at every double. */
#ifdef __MINGW32__
#include <math.h>
#undef isfinite
#undef isnan
#undef signbit
#define isfinite __builtin_isfinite
#define isnan __builtin_isnan
#define signbit __builtin_signbit
#endif

/* Tcl's wrapper fails -Wconversion, and serves only a DLL that is loaded into Cygwin's tclsh. */
#if defined(_WIN64) && defined(USE_TCL_STUBS)
#undef Tcl_GetTime
#define Tcl_GetTime (tclStubsPtr->tcl_GetTime)
#endif

#define COUNT_OF(array) ((Tcl_Size)(sizeof(array) / sizeof((array)[0])))

/* The object must have its string, and the caller gives it a new type. */
static inline void obj_drop_representation(Tcl_Obj *obj)
{
    if (obj->typePtr != NULL && obj->typePtr->freeIntRepProc != NULL) {
        obj->typePtr->freeIntRepProc(obj);
    }
}

/* How deep source, literals, targets, places and values bound for Tcl may nest. */
enum {
    NESTING_LIMIT = 1000
};

#endif
