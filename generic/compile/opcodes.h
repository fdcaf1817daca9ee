/*
 * The instruction set of the register machine.
 *
 * A frame's registers are its variables and then its temporaries. An operand names one by its
 * offset in bytes. Two rules make that cheap and safe:
 *  - No instruction but CHECK and LOAD_CHECKED ever meets an unassigned variable.
 *  - Reading a temporary uses it up, unless the table says "keeps". So a dead temporary never
 *    holds a reference, and a list that only one variable holds can be edited in place.
 *
 * In the table A, B and C are registers, K is the constant at offset c, "go" jumps by `a`
 * instructions, and NAME is a register or, if c is negative, the property site ~c.
 */
#ifndef MOO_OPCODES_H
#define MOO_OPCODES_H

#include "value/base.h"

#define MOO_OPCODES(X)                                                                        \
    X(LOAD)         /* A = K */                                                               \
    X(COPY)         /* A = B; keeps B */                                                      \
    X(MOVE)         /* A = B, a temporary */                                                  \
    X(CLEAR)        /* empties the temporaries from A up to B */                              \
    X(CHECK)        /* E_VARNF unless variable B is assigned */                               \
    X(LOAD_CHECKED) /* the same, then A = B */                                                \
    X(ADD)          /* A = B + C */                                                           \
    X(ADD_K)        /* A = B + K, and so on */                                                \
    X(SUBTRACT)                                                                               \
    X(SUBTRACT_K)                                                                             \
    X(MULTIPLY)                                                                               \
    X(MULTIPLY_K)                                                                             \
    X(DIVIDE)                                                                                 \
    X(DIVIDE_K)                                                                               \
    X(MODULO)                                                                                 \
    X(MODULO_K)                                                                               \
    X(ARITHMETIC) /* A = B op C, where `extra` is the Arithmetic */                           \
    X(JOIN)       /* as ADD, for part of the name of a property or verb */                    \
    X(JOIN_K)                                                                                 \
    X(NEGATE)     /* A = -B */                                                                \
    X(COMPLEMENT) /* A = ~B */                                                                \
    X(NOT)        /* A = !B */                                                                \
    X(COMPARE)    /* A = B op C, where `extra` is the Relation */                             \
    X(IN)         /* A = B in C */                                                            \
    X(JUMP)       /* go */                                                                    \
    X(IF_TRUE)    /* go if B */                                                               \
    X(IF_FALSE)   /* go unless B */                                                           \
    X(OR)         /* go, keeping B, if B */                                                   \
    X(AND)        /* go, keeping B, unless B */                                               \
    X(IF_LESS)    /* go if B < C */                                                           \
    X(IF_LESS_K)  /* go if B < K, and so on */                                                \
    X(IF_EQUAL)                                                                               \
    X(IF_EQUAL_K)                                                                             \
    X(IF_AT_MOST)                                                                             \
    X(IF_AT_MOST_K)                                                                           \
    X(IF_GREATER)                                                                             \
    X(IF_GREATER_K)                                                                           \
    X(IF_UNEQUAL)                                                                             \
    X(IF_UNEQUAL_K)                                                                           \
    X(IF_AT_LEAST)                                                                            \
    X(IF_AT_LEAST_K)                                                                          \
    X(RANGE_BEGIN)  /* B and the next are a range: go if it is empty, else C = B */           \
    X(RANGE_NEXT)   /* unless B is at its end: C = ++B, and go */                             \
    X(EACH_BEGIN)   /* B is to be looped over, and the next counts; go if it cannot be */     \
    X(EACH_NEXT)    /* unless B is at its end: C = its next element, and go */                \
    X(EACH_KEY)     /* A = the index or key of the element just taken from B; keeps B */      \
    X(INDEX)        /* A = B[C] */                                                            \
    X(INDEX_K)      /* A = B[K] */                                                            \
    X(DESCEND)      /* A = B[C], on the way to an assignment; keeps both */                   \
    X(RANGE)        /* A = B[C..the next] */                                                  \
    X(FIRST)        /* A = `^` of B; keeps B */                                               \
    X(LAST)         /* A = `$` of B; keeps B */                                               \
    X(SET_INDEX)    /* A[B] = C */                                                            \
    X(SET_PATH)     /* assigns within A. From B on: c keys, a range if `extra`, the value, */ \
                    /* and what DESCEND found on the way */                                   \
    X(CHECK_SPLICE) /* E_TYPE unless B is a list; keeps B */                                  \
    X(LIST)         /* A = {c values from B on}; bit n of `extra` splices the nth */          \
    X(APPEND)       /* A = {@B, C} */                                                         \
    X(NEW_MAP)      /* A = [] */                                                              \
    X(MAP_PUT)      /* adds B -> C to the map being built in A */                             \
    X(SCATTER)      /* deals B out by scatter c, then goes to its first default; */           \
                    /* keeps B, but need not if `a` is 1 */                                   \
    X(GET_PROPERTY) /* A = B.NAME */                                                          \
    X(SET_PROPERTY) /* B.NAME = A */                                                          \
    X(SET_PROPERTY_KEEPING) /* the same; keeps A */                                           \
    X(CALL_FUNCTION) /* A = a built-in function of the arguments from B on; see CALL_SHIFT */ \
    X(LENGTH)        /* A = length(B), where c is that function; so too the next */           \
    X(TYPEOF)                                                                                 \
    X(CALL_HOST)    /* A = the host's function named K, of the list B */                      \
    X(CALL_VERB)    /* A = B:name(arguments), as call site c has them */                      \
    X(PASS)         /* A = pass(arguments), likewise; b is that function */                   \
    X(FORK)         /* queues the code that follows after a delay of B, as fork c; go */      \
    X(CALL_FINALLY) /* B = where to come back to; go */                                       \
    X(END_FINALLY)  /* comes back to B or, if B is an error, raises it again */               \
    X(RETURN)       /* returns B */

typedef enum {
#define X(name) OP_##name,
    MOO_OPCODES(X)
#undef X
    OPCODE_COUNT
} Opcode;

/* The outcomes for which a comparison is true. The IF_ opcodes are in this order. */
typedef enum {
    RELATION_NONE = 0,
    RELATION_LESS = 1,
    RELATION_EQUAL = 2,
    RELATION_AT_MOST = 3,
    RELATION_GREATER = 4,
    RELATION_UNEQUAL = 5,
    RELATION_AT_LEAST = 6,
    RELATION_ALL = 7
} Relation;

static inline bool relation_is_equality(Relation relation)
{
    return relation == RELATION_EQUAL || relation == RELATION_UNEQUAL;
}

static inline bool relation_holds(Relation relation, int64_t left, int64_t right)
{
    return (relation >> ((left >= right) + (left > right)) & 1) != 0;
}

enum {
    /* CALL_FUNCTION's c is the count of arguments << CALL_SHIFT, plus the function's number. */
    CALL_SHIFT = 16,
    CALL_NUMBER_MASK = (1 << CALL_SHIFT) - 1,
    CALL_SPREAD = 255,    /* as a count: B is a list of the arguments */
    STATEMENT_BIT = 0x80, /* beside the opcode: a statement begins here */
    LIST_BATCH = 20       /* the most values that one LIST takes */
};

_Static_assert((int)OPCODE_COUNT <= (int)STATEMENT_BIT, "an opcode must leave STATEMENT_BIT free");

/*
 * Ticks cost nothing between jumps. Each instruction has a mark: the ticks that the server would
 * have charged by then, had control run straight through from the top. A task keeps its ticks
 * left plus the current mark, which only a jump changes. So `extra` is, for a jump, its own mark
 * less its target's; for a call, a return or an assignment to a property, its mark.
 */
typedef struct {
    int32_t head; /* the opcode and STATEMENT_BIT in the low byte, `extra` above it */
    int32_t a, b, c;
} Instruction;

static inline int32_t instruction_head(Opcode opcode, int32_t extra)
{
    return extra * 256 + (int32_t)opcode;
}

static inline Opcode instruction_opcode(const Instruction *instruction)
{
    return (Opcode)(instruction->head & (STATEMENT_BIT - 1));
}

/*
 * The test of an `elseif` and each test of a `while` count as statements. One that needs no code,
 * such as a comment or `try`, does not. Its line is in program_origin().
 */
static inline bool instruction_begins_statement(const Instruction *instruction)
{
    return (instruction->head & STATEMENT_BIT) != 0;
}

static inline int32_t instruction_extra(const Instruction *instruction)
{
    return instruction->head >> 8;
}

#endif
