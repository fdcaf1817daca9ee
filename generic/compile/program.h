/* Compiled code. It is counted, and belongs to no world: clones share it. */
#ifndef MOO_PROGRAM_H
#define MOO_PROGRAM_H

#include "compile/opcodes.h"
#include "syntax/tree.h"
#include "value/scatter_range.h"

/* A register, as its offset in bytes. */
typedef int32_t Register;

enum {
    REGISTER_SIZE = (int)sizeof(Value),
    NO_REGISTER = -1
};

/* What the slow paths need to know of an instruction. */
typedef struct {
    int32_t mark;
    Tcl_Size line;   /* in the server's listing */
    Tcl_Size offset; /* in the source */
} Origin;

/* A place to go on from, and the mark there. */
typedef struct {
    Tcl_Size index;
    int32_t mark;
} Landing;

typedef enum {
    HANDLER_IGNORE,  /* catches, and wants nothing */
    HANDLER_CODE,    /* catches, and wants the error's code */
    HANDLER_DETAILS, /* catches, and wants {code, message, value, traceback} */
    HANDLER_FINALLY,
    HANDLER_FORK /* what lies outside belongs to another task */
} HandlerKind;

/* Guards the instructions from `first` up to `end`. Inner handlers come before outer ones. */
typedef struct {
    HandlerKind kind;
    Tcl_Size first, end;
    Value codes;             /* a list if they are constant */
    Register codes_register; /* if they are not; with neither, it catches anything */
    Register result;
    Register first_dead; /* temporaries from here on are abandoned */
    Landing landing;
} Handler;

typedef struct {
    TargetKind kind;
    Register variable;
    Landing fallback; /* its index is 0 if there is no default */
} ScatterTarget;

typedef struct {
    ScatterShape shape;
    Tcl_Size count;
    ScatterTarget *targets;
    Landing done;
} Scatter;

typedef struct {
    Register variable; /* for the task's id, or NO_REGISTER */
    Tcl_Size line;     /* of the `fork`, in the server's listing */
} Fork;

/* A slot that the VM has found: it is in any layout that has this very name at this index. */
typedef struct {
    Tcl_Size index;
    Value name;
} KnownSlot;

/* During one edition of a world, children of `parent` inherit that slot's value from `holder`. */
typedef struct {
    int64_t edition;
    ObjectId parent, holder;
} KnownHolder;

/* Where a property is named by a constant. */
typedef struct {
    Value name;
    KnownSlot of_objects;
    KnownHolder inherited;
    KnownSlot of_waifs;
} PropertySite;

/* What the VM last found at a call. It holds for any object of the class, during the epoch. */
typedef struct {
    Value name, epoch;
    ObjectId class_, definer;
    struct Verb *verb;
} KnownVerb;

/* A call of a verb, or of pass(). */
typedef struct {
    Value name;             /* if it is a constant */
    Register name_register; /* else NO_REGISTER */
    Register arguments;     /* the first of `count` temporaries */
    int32_t count;          /* CALL_SPREAD if that one holds a list of them */
    Value waif_name;        /* the constant with a colon before it, made on demand */
    KnownVerb known;
} CallSite;

typedef struct {
    Predefined variable;
    Register target;
} Preset;

typedef struct Program {
    Tcl_Size references;
    bool raises_errors; /* the `d` flag; without it a failed operation yields its error */
    Register first_temporary, register_bytes;
    /* If it begins with `{a, b} = args`, and those are its first variables: how many; else -1. */
    Tcl_Size parameters;
    ARRAY(Instruction) code;
    ARRAY(Value) constants;
    ARRAY(Preset) presets;                 /* the predefined variables that the code mentions */
    Register predefined[PREDEFINED_COUNT]; /* the same, by name; NO_REGISTER for the rest */
    ARRAY(PropertySite) properties;
    ARRAY(CallSite) calls;
    ARRAY(Origin) origins;
    ARRAY(Handler) handlers;
    ARRAY(Scatter) scatters;
    ARRAY(Fork) forks;
    ARRAY(Variable) variables;
    Names variable_names;
    Names host_functions; /* that it calls */
    Value source;
    size_t bytes; /* see program_bytes() */
} Program;

static inline Program *program_retain(Program *program)
{
    program->references++;
    return program;
}

/* Copies a draft and all its arrays into one block, and takes over its values but for the source.
 */
Program *program_from_draft(const Program *draft);

/* The memory that it takes with its constants and names, but without its source. */
size_t program_bytes(const Program *program);

/* Its values may become `spares`, which may be NULL. */
void program_free(Program *program, Spares *spares);

static inline void program_release_to(Spares *spares, TAKEN Program *program)
{
    if (--program->references == 0) {
        program_free(program, spares);
    }
}

static inline void program_release(TAKEN Program *program)
{
    program_release_to(NULL, program);
}

static inline const Origin *program_origin(const Program *program, const Instruction *instruction)
{
    return &program->origins.items[instruction - program->code.items];
}

#endif
