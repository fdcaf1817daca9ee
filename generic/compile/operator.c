/* Compiles operands, operators and conditions. */
#include "compile/compiler.h"

#include "value/arithmetic.h"

static void compile_variable(Compiler *compiler, const Node *node, Register target)
{
    const Opcode opcode = compiler->is_certain[node->variable] ? OP_COPY : OP_LOAD_CHECKED;
    emit(compiler, node->span, opcode, target, variable_register(node->variable), 0);
    learn_unless_failed(compiler, node->variable);
}

/* The variable that holds the node's value once it is evaluated, or NO_VARIABLE. */
static Tcl_Size variable_of(const Node *node)
{
    const Node *const named = node->kind == NODE_ASSIGN ? node->left : node;
    return named->kind == NODE_VARIABLE ? named->variable : NO_VARIABLE;
}

Register compile_operand(Compiler *compiler, const Node *node, VariableMask later)
{
    const Tcl_Size variable = variable_of(node);
    if (variable == NO_VARIABLE || (later & variable_mask(variable)) != 0 ||
        (node->kind != NODE_ASSIGN && !compiler->is_certain[variable] &&
         !compiler->program->raises_errors)) {
        const Register temporary = emit_temporaries(compiler, 1);
        compile_into(compiler, node, temporary);
        return temporary;
    }
    if (node->kind == NODE_ASSIGN) {
        compile_assignment(compiler, node, NO_REGISTER);
    } else if (!compiler->is_certain[variable]) {
        emit(compiler, node->span, OP_CHECK, 0, variable_register(variable), 0);
        learn_assigned(compiler, variable);
    }
    return variable_register(variable);
}

/* For an opcode whose _K form follows it: picks the form, and gives the operand c. */
static int32_t compile_right(Compiler *compiler, const Node *node, Opcode *opcode)
{
    if (!node_is_constant(node)) {
        return compile_operand(compiler, node, 0);
    }
    *opcode = (Opcode)(*opcode + 1);
    return emit_constant(compiler, tree_constant(compiler->tree, node));
}

Register compile_computed_name(Compiler *compiler, const Node *name, VariableMask later)
{
    if (name->kind != NODE_BINARY || name->operator_ != TOKEN_PLUS) {
        return compile_operand(compiler, name, later);
    }
    const Register joined = emit_temporaries(compiler, 1);
    const Register left = compile_computed_name(compiler, name->left, name->right->assigns);
    Opcode opcode = OP_JOIN;
    const int32_t right = compile_right(compiler, name->right, &opcode);
    tick(compiler);
    emit(compiler, name->span, opcode, joined, left, right);
    compiler->top = joined + REGISTER_SIZE;
    return joined;
}

int32_t compile_property_name(Compiler *compiler, const Node *name, VariableMask later)
{
    if (!is_constant_name(name)) {
        return compile_computed_name(compiler, name, later);
    }
    const PropertySite site = {.name = tree_constant(compiler->tree, name)};
    PROGRAM_PUSH(compiler, properties, site);
    return ~(int32_t)(compiler->program->properties.count - 1);
}

static Relation relation_of(TokenKind binary_operator)
{
    switch (binary_operator) {
    case TOKEN_LESS:
        return RELATION_LESS;
    case TOKEN_EQUAL:
        return RELATION_EQUAL;
    case TOKEN_AT_MOST:
        return RELATION_AT_MOST;
    case TOKEN_GREATER:
        return RELATION_GREATER;
    case TOKEN_UNEQUAL:
        return RELATION_UNEQUAL;
    case TOKEN_AT_LEAST:
        return RELATION_AT_LEAST;
    default:
        return RELATION_NONE;
    }
}

static Arithmetic arithmetic_of(TokenKind binary_operator)
{
    static const Arithmetic operations[] = {
        [TOKEN_PLUS] = ARITHMETIC_ADD,         [TOKEN_MINUS] = ARITHMETIC_SUBTRACT,
        [TOKEN_STAR] = ARITHMETIC_MULTIPLY,    [TOKEN_SLASH] = ARITHMETIC_DIVIDE,
        [TOKEN_PERCENT] = ARITHMETIC_MODULO,   [TOKEN_CARET] = ARITHMETIC_POWER,
        [TOKEN_BIT_AND] = ARITHMETIC_AND,      [TOKEN_BIT_OR] = ARITHMETIC_OR,
        [TOKEN_BIT_XOR] = ARITHMETIC_XOR,      [TOKEN_SHIFT_LEFT] = ARITHMETIC_LEFT,
        [TOKEN_SHIFT_RIGHT] = ARITHMETIC_RIGHT};
    return operations[binary_operator];
}

static void compile_binary(Compiler *compiler, const Node *node, Register target)
{
    const Register left = compile_operand(compiler, node->left, node->right->assigns);
    Opcode opcode = OP_ARITHMETIC;
    int32_t extra = (int32_t)relation_of(node->operator_);
    if (extra != RELATION_NONE) {
        opcode = OP_COMPARE;
    } else if (node->operator_ == TOKEN_IN) {
        opcode = OP_IN;
    } else {
        extra = (int32_t)arithmetic_of(node->operator_);
        opcode = extra <= ARITHMETIC_MODULO ? (Opcode)(OP_ADD + 2 * extra) : OP_ARITHMETIC;
    }
    const int32_t right = opcode < OP_ARITHMETIC ? compile_right(compiler, node->right, &opcode)
                                                 : compile_operand(compiler, node->right, 0);
    tick(compiler);
    emit_extra(compiler, node->span, opcode, target, left, right, extra);
}

static void compile_unary(Compiler *compiler, const Node *node, Register target)
{
    const Register operand = compile_operand(compiler, node->left, 0);
    const Opcode opcode = node->operator_ == TOKEN_MINUS  ? OP_NEGATE
                          : node->operator_ == TOKEN_BANG ? OP_NOT
                                                          : OP_COMPLEMENT;
    tick(compiler);
    emit(compiler, node->span, opcode, target, operand, 0);
}

static void compile_logical(Compiler *compiler, const Node *node, Register target)
{
    Label done = {0};
    compile_into(compiler, node->left, target);
    tick(compiler);
    emit_jump(compiler, node->span, node->operator_ == TOKEN_OR ? OP_OR : OP_AND, &done, 0, target,
              0);
    const Tcl_Size certain = compiler->certainties.count;
    compile_into(compiler, node->right, target);
    forget_since(compiler, certain);
    emit_label(compiler, &done);
}

static void compile_conditional(Compiler *compiler, const Node *node, Register target)
{
    Label otherwise = {0};
    Label done = {0};
    compile_branch(compiler, node->left, false, &otherwise, 1);
    tick(compiler);
    const Tcl_Size certain = compiler->certainties.count;
    compile_into(compiler, node->right, target);
    forget_since(compiler, certain);
    emit_jump(compiler, node->span, OP_JUMP, &done, 0, 0, 0);
    emit_label(compiler, &otherwise);
    compile_into(compiler, node->third, target);
    forget_since(compiler, certain);
    emit_label(compiler, &done);
}

static void compile_index(Compiler *compiler, const Node *node, Register target)
{
    const Register outer = compiler->within;
    const bool is_range = node->kind == NODE_RANGE;
    const Register container = compile_operand(
        compiler, node->left, node->right->assigns | (is_range ? node->third->assigns : 0));
    Opcode opcode = is_range ? OP_RANGE : OP_INDEX;
    compiler->within = container;
    const int32_t key =
        is_range ? emit_temporaries(compiler, 2) : compile_right(compiler, node->right, &opcode);
    if (is_range) {
        compile_into(compiler, node->right, key);
        compile_into(compiler, node->third, key + REGISTER_SIZE);
    }
    compiler->within = outer;
    tick(compiler);
    emit(compiler, node->span, opcode, target, container, key);
}

static void compile_property(Compiler *compiler, const Node *node, Register target)
{
    const Register holder = compile_operand(compiler, node->left, node->right->assigns);
    const int32_t name = compile_property_name(compiler, node->right, 0);
    tick(compiler);
    emit(compiler, node->span, OP_GET_PROPERTY, target, holder, name);
}

static void compile_catch(Compiler *compiler, const Node *node, Register target)
{
    Label done = {0};
    Handler handler = {.kind = node->third == NULL ? HANDLER_CODE : HANDLER_IGNORE,
                       .result = target,
                       .first_dead = compiler->top};
    compile_codes(compiler, node->span, node->right, &handler);
    tick(compiler);
    const Tcl_Size certain = compiler->certainties.count;
    handler.first = emit_here(compiler).index;
    compile_into(compiler, node->left, target);
    handler.end = emit_here(compiler).index;
    forget_since(compiler, certain);
    emit_clear(compiler, node->span, handler.first_dead);
    emit_jump(compiler, node->span, OP_JUMP, &done, 0, 0, 0);
    handler.landing = emit_here(compiler);
    PROGRAM_PUSH(compiler, handlers, handler);
    if (node->third == NULL) {
        tick(compiler);
    } else {
        compile_into(compiler, node->third, target);
        forget_since(compiler, certain);
    }
    emit_label(compiler, &done);
}

/* Whether the node's code uses its target along the way, before it is sure to succeed. */
static bool writes_early(const Node *node)
{
    return node_is_logical(node) || node->kind == NODE_MAP || node->kind == NODE_ASSIGN ||
           node->kind == NODE_SCATTER;
}

static void compile_node(Compiler *compiler, const Node *node, Register target)
{
    switch (node->kind) {
    case NODE_VARIABLE:
        compile_variable(compiler, node, target);
        break;
    case NODE_FIRST:
    case NODE_LAST:
        emit(compiler, node->span, node->kind == NODE_FIRST ? OP_FIRST : OP_LAST, target,
             compiler->within, 0);
        break;
    case NODE_UNARY:
        compile_unary(compiler, node, target);
        break;
    case NODE_BINARY:
        (node_is_logical(node) ? compile_logical : compile_binary)(compiler, node, target);
        break;
    case NODE_CONDITIONAL:
        compile_conditional(compiler, node, target);
        break;
    case NODE_INDEX:
    case NODE_RANGE:
        compile_index(compiler, node, target);
        break;
    case NODE_PROPERTY:
        compile_property(compiler, node, target);
        break;
    case NODE_VERB_CALL:
        compile_verb_call(compiler, node, target);
        break;
    case NODE_CALL:
        compile_call(compiler, node, target);
        break;
    case NODE_LIST:
        compile_list(compiler, node->span, node->left, target);
        break;
    case NODE_MAP:
        compile_map(compiler, node, target);
        break;
    case NODE_ASSIGN:
        compile_assignment(compiler, node, target);
        break;
    case NODE_SCATTER:
        compile_scatter(compiler, node, target);
        break;
    case NODE_CATCH:
        compile_catch(compiler, node, target);
        break;
    default:
        emit(compiler, node->span, OP_LOAD, target, 0,
             emit_constant(compiler, tree_constant(compiler->tree, node)));
        break;
    }
}

void compile_into(Compiler *compiler, const Node *node, Register target)
{
    const Register top = compiler->top;
    const bool is_direct = is_temporary(compiler, target) || !writes_early(node);
    const Register result = is_direct ? target : emit_temporaries(compiler, 1);
    compile_node(compiler, node, result);
    emit_transfer(compiler, node->span, target, result);
    compiler->top = top;
}

void compile_effect(Compiler *compiler, const Node *node)
{
    const Register top = compiler->top;
    if (node->kind == NODE_ASSIGN) {
        compile_assignment(compiler, node, NO_REGISTER);
    } else if (node->kind == NODE_SCATTER) {
        compile_scatter(compiler, node, NO_REGISTER);
    } else if (!node_is_constant(node)) {
        compile_operand(compiler, node, 0);
        emit_clear(compiler, node->span, top);
    }
    compiler->top = top;
}

static void branch_on_logical(Compiler *compiler, const Node *node, bool when, Label *label,
                              int32_t owed)
{
    const bool deciding = node->operator_ == TOKEN_OR;
    Label decided = {0};
    compile_branch(compiler, node->left, deciding, deciding == when ? label : &decided,
                   deciding == when ? owed + 1 : 1);
    tick(compiler);
    const Tcl_Size certain = compiler->certainties.count;
    compile_branch(compiler, node->right, when, label, owed);
    forget_since(compiler, certain);
    emit_label(compiler, &decided);
}

static void branch_on_comparison(Compiler *compiler, const Node *node, bool when, Label *label,
                                 int32_t owed)
{
    const Relation relation = (Relation)(relation_of(node->operator_) ^ (when ? 0U : RELATION_ALL));
    Opcode opcode = (Opcode)(OP_IF_LESS + 2 * (relation - RELATION_LESS));
    const Register left = compile_operand(compiler, node->left, node->right->assigns);
    const int32_t right = compile_right(compiler, node->right, &opcode);
    tick(compiler);
    emit_jump(compiler, node->span, opcode, label, owed, left, right);
}

/* Without the `d` flag an ordering may yield an error, which makes it and its opposite both false.
 */
static bool can_branch_on(const Compiler *compiler, Relation relation)
{
    return compiler->program->raises_errors ? relation != RELATION_NONE
                                            : relation_is_equality(relation);
}

void compile_branch(Compiler *compiler, const Node *node, bool when, Label *label, int32_t owed)
{
    const Register top = compiler->top;
    if (node_is_logical(node)) {
        branch_on_logical(compiler, node, when, label, owed);
    } else if (node->kind == NODE_UNARY && node->operator_ == TOKEN_BANG) {
        compile_branch(compiler, node->left, !when, label, owed + 1);
        tick(compiler);
    } else if (node->kind == NODE_BINARY && can_branch_on(compiler, relation_of(node->operator_))) {
        branch_on_comparison(compiler, node, when, label, owed);
    } else {
        const Register condition = compile_operand(compiler, node, 0);
        emit_jump(compiler, node->span, when ? OP_IF_TRUE : OP_IF_FALSE, label, owed, condition, 0);
    }
    compiler->top = top;
}
