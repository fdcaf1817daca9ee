/* Appends to the program being compiled. */
#include "compile/compiler.h"

void emit_make_room(Compiler *compiler)
{
    Program *const program = compiler->program;
    program->code.items = arena_grow(&compiler->arena, program->code.items, &program->code.capacity,
                                     sizeof(Instruction));
    program->origins.items = arena_grow(&compiler->arena, program->origins.items,
                                        &program->origins.capacity, sizeof(Origin));
}

static void aim(Instruction *code, Tcl_Size jump, Landing landing)
{
    code[jump].a = (int32_t)(landing.index - jump);
    code[jump].head = instruction_head(instruction_opcode(&code[jump]),
                                       instruction_extra(&code[jump]) - landing.mark) +
                      (code[jump].head & STATEMENT_BIT);
}

void emit_jump(Compiler *compiler, Span span, Opcode opcode, Label *label, int32_t owed, int32_t b,
               int32_t c)
{
    Program *const program = compiler->program;
    emit_extra(compiler, span, opcode, (int32_t)label->waiting, b, c, compiler->mark + owed);
    if (label->is_placed) {
        aim(program->code.items, program->code.count - 1, label->landing);
    } else {
        label->waiting = program->code.count;
    }
}

void emit_label(Compiler *compiler, Label *label)
{
    Instruction *const code = compiler->program->code.items;
    label->is_placed = true;
    label->landing = emit_here(compiler);
    while (label->waiting != 0) {
        const Tcl_Size jump = label->waiting - 1;
        label->waiting = code[jump].a;
        aim(code, jump, label->landing);
    }
}

void emit_clear(Compiler *compiler, Span span, Register first)
{
    if (first < compiler->top) {
        emit(compiler, span, OP_CLEAR, first, compiler->top, 0);
    }
}

void learn_assigned(Compiler *compiler, Tcl_Size variable)
{
    if (variable != NO_VARIABLE && !compiler->is_certain[variable]) {
        compiler->is_certain[variable] = true;
        ARENA_PUSH(&compiler->arena, compiler->certainties, variable);
    }
}

void learn_unless_failed(Compiler *compiler, Tcl_Size variable)
{
    if (compiler->program->raises_errors) {
        learn_assigned(compiler, variable);
    }
}

void forget_since(Compiler *compiler, Tcl_Size count)
{
    while (compiler->certainties.count > count) {
        compiler->is_certain[compiler->certainties.items[--compiler->certainties.count]] = false;
    }
}
