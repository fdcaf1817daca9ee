/* What the parts of the compiler share: the program so far, labels, temporaries and marks. */
#ifndef MOO_COMPILER_H
#define MOO_COMPILER_H

#include "compile/compile.h"

typedef struct Scope Scope;

typedef struct {
    const Tree *tree;
    Program *program; /* a draft, whose arrays are in the arena */
    Arena arena;
    Register top;    /* the next free temporary */
    Register within; /* what `^` and `$` measure */
    int32_t mark;
    Tcl_Size line;
    bool begins_statement; /* with the next instruction */
    const Scope *scope;
    bool *is_certain;            /* by variable: assigned on every path to here */
    ARRAY(Tcl_Size) certainties; /* in the order learnt, so that a branch's can be forgotten */
} Compiler;

/* Adds to one of the program's arrays. */
#define PROGRAM_PUSH(compiler, array, item) \
    ARENA_PUSH(&(compiler)->arena, (compiler)->program->array, item)

/* All zeroes is a label that is not yet placed. */
typedef struct {
    bool is_placed;
    Landing landing;
    Tcl_Size waiting; /* the last jump to it so far, plus one; each holds the one before in `a` */
} Label;

static inline Register variable_register(Tcl_Size variable)
{
    return (Register)variable * REGISTER_SIZE;
}

static inline bool is_temporary(const Compiler *compiler, Register reg)
{
    return reg >= compiler->program->first_temporary;
}

/* Of a property or a verb. */
static inline bool is_constant_name(const Node *name)
{
    return name->kind == NODE_WORD || name->kind == NODE_STRING;
}

/* The server charges a tick here. */
static inline void tick(Compiler *compiler)
{
    compiler->mark++;
}

static inline Landing emit_here(const Compiler *compiler)
{
    return (Landing){compiler->program->code.count, compiler->mark};
}

/* Enlarges the code and its origins, which are always of one length. */
void emit_make_room(Compiler *compiler);

static ALWAYS_INLINE void emit_extra(Compiler *compiler, Span span, Opcode opcode, int32_t a,
                                     int32_t b, int32_t c, int32_t extra)
{
    Program *const program = compiler->program;
    const Tcl_Size index = program->code.count;
    if (UNLIKELY(index == program->code.capacity)) {
        emit_make_room(compiler);
    }
    program->code.items[index] = (Instruction){instruction_head(opcode, extra) +
                                                   (compiler->begins_statement ? STATEMENT_BIT : 0),
                                               a, b, c};
    program->origins.items[index] = (Origin){compiler->mark, compiler->line, span.start};
    program->code.count = program->origins.count = index + 1;
    compiler->begins_statement = false;
}

/* The same, with the mark for `extra`. */
static ALWAYS_INLINE void emit(Compiler *compiler, Span span, Opcode opcode, int32_t a, int32_t b,
                               int32_t c)
{
    emit_extra(compiler, span, opcode, a, b, c, compiler->mark);
}

/* `owed` is the ticks to charge only if the jump is taken. */
void emit_jump(Compiler *compiler, Span span, Opcode opcode, Label *label, int32_t owed, int32_t b,
               int32_t c);
void emit_label(Compiler *compiler, Label *label);

static inline int32_t emit_constant(Compiler *compiler, TAKEN Value constant)
{
    PROGRAM_PUSH(compiler, constants, constant);
    return (int32_t)(compiler->program->constants.count - 1) * REGISTER_SIZE;
}

/* The first of `count` new temporaries. They are given back by setting `top`. */
static inline Register emit_temporaries(Compiler *compiler, Tcl_Size count)
{
    const Register first = compiler->top;
    compiler->top += (Register)count * REGISTER_SIZE;
    if (compiler->top > compiler->program->register_bytes) {
        compiler->program->register_bytes = compiler->top;
    }
    return first;
}

/* Empties the temporaries in use from `first` on. */
void emit_clear(Compiler *compiler, Span span, Register first);

/* Puts an operand's value in `target`, using it up if it is a temporary. */
static inline void emit_transfer(Compiler *compiler, Span span, Register target, Register operand)
{
    if (target != operand) {
        emit(compiler, span, is_temporary(compiler, operand) ? OP_MOVE : OP_COPY, target, operand,
             0);
    }
}

/* Notes that a variable has a value from here on; forget_since() undoes that after a branch. */
void learn_assigned(Compiler *compiler, Tcl_Size variable);
void forget_since(Compiler *compiler, Tcl_Size count);

/* The same after an instruction that may fail, from which code without the `d` flag goes on. */
void learn_unless_failed(Compiler *compiler, Tcl_Size variable);

/* Expressions. `target` is written last and only on success, so it may be a variable. */
void compile_into(Compiler *compiler, const Node *node, Register target);
void compile_effect(Compiler *compiler, const Node *node);

/* The variable itself if nothing assigns it before it is used (`later`), else a new temporary. */
Register compile_operand(Compiler *compiler, const Node *node, VariableMask later);

/* The same, for the name of a property or a verb. */
Register compile_computed_name(Compiler *compiler, const Node *name, VariableMask later);

/* A property's name as an instruction's NAME. */
int32_t compile_property_name(Compiler *compiler, const Node *name, VariableMask later);

/* Jumps if the condition's truth is `when`, and then charges `owed` ticks. */
void compile_branch(Compiler *compiler, const Node *node, bool when, Label *label, int32_t owed);

/* Lists, maps and calls. */
void compile_list(Compiler *compiler, Span span, const Node *elements, Register target);
void compile_map(Compiler *compiler, const Node *node, Register target);
void compile_call(Compiler *compiler, const Node *node, Register target);
void compile_verb_call(Compiler *compiler, const Node *node, Register target);

/* Fills in what a handler catches. */
void compile_codes(Compiler *compiler, Span span, const Node *codes, Handler *handler);

/* Assignments. `target` is a temporary, or NO_REGISTER if the value is not wanted. */
void compile_assignment(Compiler *compiler, const Node *node, Register target);
void compile_scatter(Compiler *compiler, const Node *node, Register target);

#endif
