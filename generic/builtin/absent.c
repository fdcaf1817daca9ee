/* The servers' functions that reach outside a world or into a server's insides. */
#include "builtin/absent.h"

#include "builtin/access.h"
#include "builtin/families.h"
#include "builtin/verbs.h"
#include "value/text.h"

Value absent_call(const Call *call)
{
    Machine *const machine = call->task->machine;
    const Value name = access_function_name(call);
    const Value message = text_from_obj(Tcl_ObjPrintf(
        "%s() is not available here, unless the host supplies it", text_bytes(name.text)));
    /* A core often catches the error, and then nothing else would show what it lacks. */
    bool *const was_logged = &machine->server->logged_absences[call->function];
    if (!*was_logged) {
        *was_logged = true;
        machine_log(machine, value_retain(message));
        if (!task_is_in_time(call->task)) {
            value_release(message);
            value_release(name);
            return VALUE_FAILED;
        }
    }
    return fault_custom(call->meter, value_err(E_INVARG), message, name);
}

Value absent_call_for_wizards(const Call *call)
{
    return access_needs_wizard(call) ? absent_call(call) : VALUE_FAILED;
}

/* The server checks more of these two than their signatures say. */
static Value absent_disassemble(const Call *call)
{
    return verbs_readable(call) != NULL ? absent_call(call) : VALUE_FAILED;
}

static Value absent_listen(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    return call->args[1].type == TYPE_INT
               ? absent_call(call)
               : RAISE(call->meter, E_TYPE, "expected a port's number, not %t", call->args[1]);
}

#define ROW(proc, ...)                         \
    {                                          \
        {__VA_ARGS__}, proc, BUILTIN_PLAIN, "" \
    }
#define ABSENT(...) ROW(absent_call, __VA_ARGS__)
#define WIZARDS(...) ROW(absent_call_for_wizards, __VA_ARGS__)

static const Builtin rows[] = {
    /* In order of name. */
    WIZARDS("curl", 1, 3, "sai"),
    ROW(absent_disassemble, "disassemble", 2, 2, "aa"),
    WIZARDS("exec", 1, 3, "lsl"),
    WIZARDS("file_chmod", 2, 2, "ss"),
    WIZARDS("file_close", 1, 1, "i"),
    WIZARDS("file_count_lines", 1, 1, "i"),
    WIZARDS("file_eof", 1, 1, "i"),
    WIZARDS("file_flush", 1, 1, "i"),
    WIZARDS("file_grep", 2, 3, "isi"),
    WIZARDS("file_handles", 0, 0, ""),
    WIZARDS("file_last_access", 1, 1, "a"),
    WIZARDS("file_last_change", 1, 1, "a"),
    WIZARDS("file_last_modify", 1, 1, "a"),
    WIZARDS("file_list", 1, 2, "sa"),
    WIZARDS("file_mkdir", 1, 1, "s"),
    WIZARDS("file_mode", 1, 1, "a"),
    WIZARDS("file_name", 1, 1, "i"),
    WIZARDS("file_open", 2, 2, "ss"),
    WIZARDS("file_openmode", 1, 1, "i"),
    WIZARDS("file_read", 2, 2, "ii"),
    WIZARDS("file_readline", 1, 1, "i"),
    WIZARDS("file_readlines", 3, 3, "iii"),
    WIZARDS("file_remove", 1, 1, "s"),
    WIZARDS("file_rename", 2, 2, "ss"),
    WIZARDS("file_rmdir", 1, 1, "s"),
    WIZARDS("file_seek", 3, 3, "iis"),
    WIZARDS("file_size", 1, 1, "a"),
    WIZARDS("file_stat", 1, 1, "a"),
    WIZARDS("file_tell", 1, 1, "i"),
    WIZARDS("file_type", 1, 1, "a"),
    WIZARDS("file_write", 2, 2, "is"),
    WIZARDS("file_writeline", 2, 2, "is"),
    WIZARDS("getenv", 1, 1, "s"),
    ROW(absent_listen, "listen", 2, 3, "oam"),
    WIZARDS("open_network_connection", 2, 3, "sim"),
    ABSENT("simplex_noise", 1, 1, "l"),
    ABSENT("spellcheck", 1, 1, "s"),
    WIZARDS("sqlite_close", 1, 1, "i"),
    WIZARDS("sqlite_execute", 3, 3, "isl"),
    WIZARDS("sqlite_handles", 0, 0, ""),
    WIZARDS("sqlite_info", 1, 1, "i"),
    WIZARDS("sqlite_interrupt", 1, 1, "i"),
    WIZARDS("sqlite_last_insert_row_id", 1, 1, "i"),
    WIZARDS("sqlite_limit", 3, 3, "iai"),
    WIZARDS("sqlite_open", 1, 2, "si"),
    WIZARDS("sqlite_query", 2, 3, "isa"),
    WIZARDS("thread_pool", 2, 3, "ssi"),
    WIZARDS("unlisten", 1, 2, "aa"),
};

FAMILY(absent, "Absent functions");
