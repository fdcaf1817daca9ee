/* Compiles assignments to variables, properties, elements and ranges, and scatters. */
#include "compile/compiler.h"

static void copy_if_wanted(Compiler *compiler, Span span, Register target, Register value)
{
    if (target != NO_REGISTER) {
        emit(compiler, span, OP_COPY, target, value, 0);
    }
}

static void assign_variable(Compiler *compiler, const Node *node, Register target)
{
    const Register variable = variable_register(node->left->variable);
    compile_into(compiler, node->right, variable);
    tick(compiler);
    learn_assigned(compiler, node->left->variable);
    copy_if_wanted(compiler, node->span, target, variable);
}

static void assign_property(Compiler *compiler, const Node *node, Register target)
{
    const Node *const property = node->left;
    const Register holder =
        compile_operand(compiler, property->left, property->right->assigns | node->right->assigns);
    const int32_t name = compile_property_name(compiler, property->right, node->right->assigns);
    Register value = target;
    if (target == NO_REGISTER) {
        value = compile_operand(compiler, node->right, 0);
    } else {
        compile_into(compiler, node->right, target);
    }
    tick(compiler);
    emit(compiler, property->span,
         target == NO_REGISTER ? OP_SET_PROPERTY : OP_SET_PROPERTY_KEEPING, value, holder, name);
}

/* The variable or property whose value an indexed assignment edits. */
typedef struct {
    const Node *node;
    Register value;
    Register holder;
    int32_t name;
} Root;

/* GET_PROPERTY would use up a temporary that SET_PROPERTY still needs. */
static int32_t spare_copy(Compiler *compiler, Span span, int32_t operand)
{
    if (operand < 0 || !is_temporary(compiler, operand)) {
        return operand;
    }
    const Register copy = emit_temporaries(compiler, 1);
    emit(compiler, span, OP_COPY, copy, operand, 0);
    return copy;
}

static Root load_root(Compiler *compiler, const Node *node, VariableMask later)
{
    Root root = {.node = node};
    if (node->kind == NODE_VARIABLE) {
        root.value = compile_operand(compiler, node, later);
        return root;
    }
    root.holder = compile_operand(compiler, node->left, later);
    root.name = compile_property_name(compiler, node->right, later);
    root.value = emit_temporaries(compiler, 1);
    const Register holder = spare_copy(compiler, node->span, root.holder);
    const int32_t name = spare_copy(compiler, node->span, root.name);
    tick(compiler);
    emit(compiler, node->span, OP_GET_PROPERTY, root.value, holder, name);
    return root;
}

static void store_root(Compiler *compiler, const Root *root)
{
    tick(compiler);
    if (root->node->kind == NODE_VARIABLE) {
        emit_transfer(compiler, root->node->span, variable_register(root->node->variable),
                      root->value);
    } else {
        emit(compiler, root->node->span, OP_SET_PROPERTY, root->value, root->holder, root->name);
    }
}

static void assign_element(Compiler *compiler, const Node *node, Register container,
                           Register target)
{
    const Register outer = compiler->within;
    compiler->within = container;
    const Register key = compile_operand(compiler, node->left->right, node->right->assigns);
    compiler->within = outer;
    const Register value = compile_operand(compiler, node->right, 0);
    copy_if_wanted(compiler, node->span, target, value);
    tick(compiler);
    emit(compiler, node->left->span, OP_SET_INDEX, container, key, value);
}

/* The temporaries of a SET_PATH. */
typedef struct {
    Register root, keys, value;
    Tcl_Size steps; /* the indexes, and the range if there is one */
} Path;

static Register key_at(const Path *path, Tcl_Size step)
{
    return path->keys + (Register)step * REGISTER_SIZE;
}

static Register container_at(const Path *path, Tcl_Size step)
{
    return step == 0 ? path->root : path->value + (Register)step * REGISTER_SIZE;
}

static void compile_steps(Compiler *compiler, const Node *place, const Path *path, Tcl_Size step)
{
    if (step > 0) {
        compile_steps(compiler, place->left, path, step - 1);
        emit(compiler, place->left->span, OP_DESCEND, container_at(path, step),
             container_at(path, step - 1), key_at(path, step - 1));
    }
    compiler->within = container_at(path, step);
    compile_into(compiler, place->right, key_at(path, step));
    if (place->kind == NODE_RANGE) {
        compile_into(compiler, place->third, key_at(path, step + 1));
    }
}

/* Without the `d` flag each step yields its error to the one before it, as on the server. */
static void store_steps_apart(Compiler *compiler, const Node *place, const Path *path)
{
    Register value = path->value;
    for (Tcl_Size step = path->steps - 1; step >= 0; step--, place = place->left) {
        const Register container = container_at(path, step);
        if (place->kind == NODE_RANGE) {
            emit_extra(compiler, place->span, OP_SET_PATH, container, key_at(path, step), 0, true);
        } else {
            tick(compiler);
            emit(compiler, place->span, OP_SET_INDEX, container, key_at(path, step), value);
        }
        value = container;
    }
}

static void assign_path(Compiler *compiler, const Node *node, Path path, Register target)
{
    const Register outer = compiler->within;
    const bool is_range = node->left->kind == NODE_RANGE;
    path.keys = emit_temporaries(compiler, path.steps + is_range);
    path.value = emit_temporaries(compiler, path.steps);
    compile_steps(compiler, node->left, &path, path.steps - 1);
    compiler->within = outer;
    compile_into(compiler, node->right, path.value);
    copy_if_wanted(compiler, node->span, target, path.value);
    if (!compiler->program->raises_errors) {
        store_steps_apart(compiler, node->left, &path);
        return;
    }
    compiler->mark += !is_range;
    emit_extra(compiler, node->left->span, OP_SET_PATH, path.root, path.keys,
               (int32_t)path.steps - is_range, is_range);
    compiler->mark += (int32_t)path.steps - 1;
}

static void assign_within(Compiler *compiler, const Node *node, Register target)
{
    const Node *base = node->left;
    Path path = {0};
    for (; base->kind == NODE_INDEX || base->kind == NODE_RANGE; base = base->left) {
        path.steps++;
    }
    const Root root = load_root(compiler, base, node->left->assigns | node->right->assigns);
    path.root = root.value;
    if (path.steps == 1 && node->left->kind == NODE_INDEX) {
        assign_element(compiler, node, root.value, target);
    } else {
        assign_path(compiler, node, path, target);
    }
    store_root(compiler, &root);
}

void compile_assignment(Compiler *compiler, const Node *node, Register target)
{
    const Register top = compiler->top;
    if (node->left->kind == NODE_VARIABLE) {
        assign_variable(compiler, node, target);
    } else if (node->left->kind == NODE_PROPERTY) {
        assign_property(compiler, node, target);
    } else {
        assign_within(compiler, node, target);
    }
    compiler->top = top;
}

static const Node *variable_in(const Node *target)
{
    return target->kind == NODE_VARIABLE ? target : target->left;
}

static Scatter describe_targets(Compiler *compiler, const Node *targets)
{
    Scatter scatter = {0};
    Tcl_Size capacity = 0;
    for (const Node *target = targets; target != NULL; target = target->next) {
        const TargetKind kind = target->kind == NODE_SPLICE     ? TARGET_REST
                                : target->kind == NODE_OPTIONAL ? TARGET_OPTIONAL
                                                                : TARGET_REQUIRED;
        const Tcl_Size variable = variable_in(target)->variable;
        if (scatter.count == capacity) {
            scatter.targets =
                arena_grow(&compiler->arena, scatter.targets, &capacity, sizeof *scatter.targets);
        }
        scatter.targets[scatter.count++] =
            (ScatterTarget){kind, variable_register(variable), {0, 0}};
        scatter.shape.required += kind == TARGET_REQUIRED;
        scatter.shape.optional += kind == TARGET_OPTIONAL;
        scatter.shape.has_rest = scatter.shape.has_rest || kind == TARGET_REST;
        if (kind != TARGET_OPTIONAL) {
            learn_unless_failed(compiler, variable);
        }
    }
    return scatter;
}

/* If one default is needed so are all after it, so each runs on into the next. */
static void compile_defaults(Compiler *compiler, const Node *targets, Scatter *scatter)
{
    ScatterTarget *described = scatter->targets;
    for (const Node *target = targets; target != NULL; target = target->next, described++) {
        if (target->kind == NODE_OPTIONAL && target->right != NULL) {
            const Tcl_Size certain = compiler->certainties.count;
            described->fallback = emit_here(compiler);
            compile_into(compiler, target->right, described->variable);
            tick(compiler);
            forget_since(compiler, certain);
            learn_unless_failed(compiler, target->left->variable);
        }
    }
    scatter->done = emit_here(compiler);
}

void compile_scatter(Compiler *compiler, const Node *node, Register target)
{
    Program *const program = compiler->program;
    const Register top = compiler->top;
    Register list = target;
    if (target == NO_REGISTER) {
        list = compile_operand(compiler, node->right, node->assigns);
    } else {
        compile_into(compiler, node->right, target);
    }
    /* A default may hold a scatter of its own, so take the number first. */
    const Tcl_Size number = program->scatters.count;
    Scatter scatter = describe_targets(compiler, node->left);
    PROGRAM_PUSH(compiler, scatters, scatter);
    tick(compiler);
    emit(compiler, node->span, OP_SCATTER, target == NO_REGISTER, list, (int32_t)number);
    compile_defaults(compiler, node->left, &scatter);
    program->scatters.items[number] = scatter;
    emit_clear(compiler, node->span, top);
    compiler->top = top;
}
