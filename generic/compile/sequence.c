/* Compiles what is written with commas: lists, maps, error codes and the arguments of calls. */
#include "compile/compiler.h"

#include "value/list.h"

static Tcl_Size count_of(const Node *sequence)
{
    Tcl_Size count = 0;
    for (; sequence != NULL; sequence = sequence->next) {
        count++;
    }
    return count;
}

static bool are_constant(const Node *sequence)
{
    while (sequence != NULL && node_is_constant(sequence)) {
        sequence = sequence->next;
    }
    return sequence == NULL;
}

/* The server charges a tick for the first element of a list, and none for the others. */
static Value constant_list(Compiler *compiler, const Node *elements)
{
    const Meter *const meter = compiler->tree->meter;
    const Value list = list_spare(meter == NULL ? NULL : meter->spares, count_of(elements));
    for (const Node *element = elements; element != NULL; element = element->next) {
        list_push(list.list, tree_constant(compiler->tree, element));
    }
    compiler->mark += elements != NULL;
    return list;
}

/* A bad splice must fail before the elements after it are evaluated, unless none could tell. */
static void check_splice(Compiler *compiler, const Node *splice, Register list)
{
    const Node *const next = splice->next;
    const bool is_unseen =
        next == NULL ||
        (next->next == NULL && (node_is_constant(next) || (next->kind == NODE_VARIABLE &&
                                                           compiler->is_certain[next->variable])));
    if (!is_unseen && compiler->program->raises_errors) {
        emit(compiler, splice->span, OP_CHECK_SPLICE, 0, list, 0);
    }
}

static void compile_append(Compiler *compiler, const Node *splice, Register target)
{
    const Register list = compile_operand(compiler, splice->left, splice->next->assigns);
    tick(compiler);
    check_splice(compiler, splice, list);
    const Register item = compile_operand(compiler, splice->next, 0);
    emit(compiler, splice->span, OP_APPEND, target, list, item);
}

/* A long list is built in batches, each spliced into the next. */
static void compile_batches(Compiler *compiler, Span span, const Node *elements, Register target)
{
    const Register first = compiler->top;
    int32_t count = 0;
    int32_t splices = 0;
    for (const Node *element = elements; element != NULL; element = element->next) {
        const bool is_splice = element->kind == NODE_SPLICE;
        const Register slot = emit_temporaries(compiler, 1);
        compile_into(compiler, is_splice ? element->left : element, slot);
        compiler->mark += element == elements;
        if (is_splice) {
            check_splice(compiler, element, slot);
            splices |= 1 << count;
        }
        if (++count == LIST_BATCH && element->next != NULL) {
            emit_extra(compiler, span, OP_LIST, first, first, count, splices);
            compiler->top = first + REGISTER_SIZE;
            count = splices = 1;
        }
    }
    emit_extra(compiler, span, OP_LIST, target, first, count, splices);
}

void compile_list(Compiler *compiler, Span span, const Node *elements, Register target)
{
    const Register top = compiler->top;
    if (elements == NULL || are_constant(elements)) {
        const int32_t constant = emit_constant(compiler, constant_list(compiler, elements));
        emit(compiler, span, OP_LOAD, target, 0, constant);
    } else if (elements->kind == NODE_SPLICE && elements->next != NULL &&
               elements->next->next == NULL && elements->next->kind != NODE_SPLICE) {
        compile_append(compiler, elements, target);
    } else {
        compile_batches(compiler, span, elements, target);
    }
    compiler->top = top;
}

void compile_map(Compiler *compiler, const Node *node, Register target)
{
    const Register top = compiler->top;
    emit(compiler, node->span, OP_NEW_MAP, target, 0, 0);
    for (const Node *entry = node->left; entry != NULL; entry = entry->next) {
        /* The server evaluates an entry's value before its key. */
        const Register value = compile_operand(compiler, entry->right, entry->left->assigns);
        const Register key = compile_operand(compiler, entry->left, 0);
        emit(compiler, entry->span, OP_MAP_PUT, target, key, value);
        compiler->top = top;
    }
}

void compile_codes(Compiler *compiler, Span span, const Node *codes, Handler *handler)
{
    handler->codes = VALUE_NONE;
    handler->codes_register = NO_REGISTER;
    if (codes != NULL && are_constant(codes)) {
        handler->codes = constant_list(compiler, codes);
    } else if (codes != NULL) {
        handler->codes_register = emit_temporaries(compiler, 1);
        compile_list(compiler, span, codes, handler->codes_register);
    }
}

static void compile_host_call(Compiler *compiler, const Node *node, Register target)
{
    const char *const name = compiler->tree->source + node->span.start;
    const Register arguments = emit_temporaries(compiler, 1);
    names_add(&compiler->program->host_functions, name, node->span.size);
    compile_list(compiler, node->span, node->left, arguments);
    tick(compiler);
    emit(compiler, node->span, OP_CALL_HOST, target, arguments,
         emit_constant(compiler, text_from_bytes(name, node->span.size)));
}

/* Real verbs call the first two more than all others together. */
static Opcode opcode_for(const char *function)
{
    return strcmp(function, "length") == 0   ? OP_LENGTH
           : strcmp(function, "typeof") == 0 ? OP_TYPEOF
           : strcmp(function, "pass") == 0   ? OP_PASS
                                             : OP_CALL_FUNCTION;
}

/* Puts each in a new temporary, and gives their count; or a list of them in one, and CALL_SPREAD.
 */
static int32_t compile_arguments(Compiler *compiler, Span span, const Node *arguments, bool as_list)
{
    const Tcl_Size count = count_of(arguments);
    if (as_list || count >= CALL_SPREAD || sequence_has(arguments, NODE_SPLICE)) {
        compile_list(compiler, span, arguments, emit_temporaries(compiler, 1));
        return CALL_SPREAD;
    }
    for (const Node *argument = arguments; argument != NULL; argument = argument->next) {
        compile_into(compiler, argument, emit_temporaries(compiler, 1));
        compiler->mark += argument == arguments;
    }
    return (int32_t)count;
}

static int32_t add_call_site(Compiler *compiler, CallSite site)
{
    PROGRAM_PUSH(compiler, calls, site);
    return (int32_t)compiler->program->calls.count - 1;
}

static void compile_pass(Compiler *compiler, const Node *node, Register target)
{
    CallSite site = {.name_register = NO_REGISTER, .arguments = compiler->top};
    site.count = compile_arguments(compiler, node->span, node->left, false);
    tick(compiler);
    emit(compiler, node->span, OP_PASS, target, (int32_t)node->function,
         add_call_site(compiler, site));
}

void compile_call(Compiler *compiler, const Node *node, Register target)
{
    if (node->function == NAME_ABSENT) {
        compile_host_call(compiler, node, target);
        return;
    }
    const Register first = compiler->top;
    const Opcode opcode =
        opcode_for(compiler->tree->functions->signatures.items[node->function]->name);
    if (opcode == OP_PASS) {
        compile_pass(compiler, node, target);
        return;
    }
    if (opcode != OP_CALL_FUNCTION && count_of(node->left) == 1 &&
        !sequence_has(node->left, NODE_SPLICE)) {
        const Register argument = compile_operand(compiler, node->left, 0);
        compiler->mark += 2;
        emit(compiler, node->span, opcode, target, argument, (int32_t)node->function);
        return;
    }
    const int32_t count = compile_arguments(compiler, node->span, node->left, false);
    tick(compiler);
    emit(compiler, node->span, OP_CALL_FUNCTION, target, first,
         count << CALL_SHIFT | (int32_t)node->function);
}

void compile_verb_call(Compiler *compiler, const Node *node, Register target)
{
    const Register receiver = compile_operand(compiler, node->left, node->assigns);
    CallSite site = {.name_register = NO_REGISTER};
    if (is_constant_name(node->right)) {
        site.name = tree_constant(compiler->tree, node->right);
    } else {
        site.name_register = compile_computed_name(compiler, node->right, node->assigns);
    }
    const bool as_list = node->third != NULL && are_constant(node->third);
    site.arguments = compiler->top;
    site.count = compile_arguments(compiler, node->span, node->third, as_list);
    tick(compiler);
    emit(compiler, node->span, OP_CALL_VERB, target, receiver, add_call_site(compiler, site));
}
