/* The server itself: its version, its functions, its options and its log. */
#include "builtin/access.h"
#include "builtin/families.h"
#include "server/server_options.h"
#include "value/list.h"
#include "vm/host_function.h"
#include "vm/memory_use.h"

#include <math.h>

/* The release of ToastStunt whose language this is. Cores choose their code by it. */
enum {
    VERSION_MAJOR = 2,
    VERSION_MINOR = 7,
    VERSION_RELEASE = 3
};

#define VERSION_SUFFIX "+" PACKAGE_NAME "-" PACKAGE_VERSION

static Value version_string(void)
{
    return text_from_obj(
        Tcl_ObjPrintf("%d.%d.%d%s", VERSION_MAJOR, VERSION_MINOR, VERSION_RELEASE, VERSION_SUFFIX));
}

static Value pair(const char *key, TAKEN Value value)
{
    return LIST_OF(text_from_c(key), value);
}

static Value builtin_server_version(const Call *call)
{
    if (call->count == 0) {
        return version_string();
    }
    const Value key = call->args[0];
    const Value all = LIST_OF(
        pair("major", value_int(VERSION_MAJOR)), pair("minor", value_int(VERSION_MINOR)),
        pair("release", value_int(VERSION_RELEASE)), pair("ext", text_from_c(VERSION_SUFFIX)),
        pair("string", version_string()), pair("features", list_of(0, NULL)),
        pair("options", list_of(0, NULL)), pair("source", list_of(0, NULL)));
    Value found = key.type != TYPE_STR || text_size(key.text) == 0 ? all : VALUE_NONE;
    for (Tcl_Size i = 0; i < all.list->length && found.type == TYPE_NONE; i++) {
        const Value *const entry = all.list->items[i].list->items;
        found = text_compare(entry[0].text, key.text, false) == 0 ? entry[1] : found;
    }
    value_retain(found);
    value_release(all);
    return found.type != TYPE_NONE
               ? found
               : RAISE(call->meter, E_INVARG, "the version has no part %v", key);
}

enum {
    INFO_ANY = -1,
    INFO_NUMBER = -2,
    PAGE_BYTES = 4096
};

static Value describe_builtin(const Signature *signature)
{
    ARRAY(Value) types = {0};
    for (const char *letter = signature->types; *letter != '\0'; letter++) {
        ARRAY_PUSH(types, value_int(*letter == 'a'   ? INFO_ANY
                                    : *letter == 'n' ? INFO_NUMBER
                                                     : type_number(signature_type(*letter))));
    }
    const Value list = list_of(types.count, types.items);
    free(types.items);
    return LIST_OF(text_from_c(signature->name), value_int(signature->least),
                   value_int(signature->most), list);
}

/* TYPE_NONE if there is no such function. */
static Value describe(const Machine *machine, const char *name)
{
    const FunctionTable *const functions = &machine->runtime->functions;
    const HostFunction *const hosted = host_function_find(machine, name);
    const Tcl_Size number = names_find(&functions->names, name, (Tcl_Size)strlen(name));
    return hosted != NULL          ? describe_builtin(&hosted->signature)
           : number == NAME_ABSENT ? VALUE_NONE
                                   : describe_builtin(functions->signatures.items[number]);
}

static Value builtin_function_info(const Call *call)
{
    const Machine *const machine = call->task->machine;
    if (call->count > 0) {
        const Value info = describe(machine, text_bytes(call->args[0].text));
        return info.type != TYPE_NONE
                   ? info
                   : RAISE(call->meter, E_INVARG, "there is no function %v", call->args[0]);
    }
    const Names *const builtins = &machine->runtime->functions.names;
    const Tcl_Size total = builtins->entries.count + machine->host_names.entries.count;
    const Value all = meter_charge(call->meter, (size_t)total * 4 * sizeof(List))
                          ? list_new(call->meter, total)
                          : VALUE_FAILED;
    for (Tcl_Size i = 0; i < total && !value_failed(all); i++) {
        const Tcl_Size hosted = i - builtins->entries.count;
        const NameEntry *const name =
            hosted < 0 ? &builtins->entries.items[i] : &machine->host_names.entries.items[hosted];
        if (hosted < 0 || names_find(builtins, name->spelling, name->size) == NAME_ABSENT) {
            list_push(all.list, describe(machine, name->spelling));
        }
    }
    return all;
}

static Value builtin_load_server_options(const Call *call)
{
    if (!access_needs_wizard(call) || !meter_spend(call->meter, 10 * (int64_t)MOST_FUNCTIONS)) {
        return VALUE_FAILED;
    }
    server_options_load(call->task->machine);
    return value_int(0);
}

static Value builtin_server_log(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    machine_log(call->task->machine, value_retain(call->args[0]));
    return value_if(task_is_in_time(call->task), value_int(0));
}

static Value builtin_dump_database(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    call->task->machine->server->wants_dump = true;
    return value_int(0);
}

static Value builtin_shutdown(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    const ObjectId wizard = access_programmer(call);
    Tcl_Obj *const message = Tcl_ObjPrintf(
        "shutdown() called by %s (#%ld)",
        text_bytes(world_object(access_world(call), wizard)->name.text), (long)wizard);
    if (call->count > 0) {
        Tcl_AppendStringsToObj(message, ": ", text_bytes(call->args[0].text), (char *)NULL);
    }
    value_store(&call->task->machine->server->shutdown_message, text_from_obj(message));
    return value_int(0);
}

static Value builtin_db_disk_size(const Call *call)
{
    Tcl_Obj *const file = call->task->machine->settings.file;
    Tcl_StatBuf *const status = Tcl_AllocStatBuf();
    const Value size = file != NULL && Tcl_FSStat(file, status) == 0
                           ? value_int((int64_t)Tcl_GetSizeFromStat(status))
                           : RAISE(call->meter, E_QUOTA, "the world has no database file");
    ckfree(status);
    return size;
}

static Value builtin_memory_usage(const Call *call)
{
    const int64_t bytes = memory_use_of_world(call->task->machine);
    const Value pages = value_float(ceil((double)bytes / PAGE_BYTES));
    return value_if(meter_spend(call->meter, bytes),
                    world_is_lambda(access_world(call))
                        ? list_of(0, NULL)
                        : LIST_OF(pages, pages, value_float(0.0), value_float(0.0), pages));
}

static const Builtin rows[] = {
    {{"db_disk_size", 0, 0, ""},
     builtin_db_disk_size,
     BUILTIN_PLAIN,
     "() The bytes of the file that the world was loaded from."},
    {{"dump_database", 0, 0, ""},
     builtin_dump_database,
     BUILTIN_PLAIN,
     "() Calls the world's `-dump` once the task stops. For wizards."},
    {{"function_info", 0, 1, "s"},
     builtin_function_info,
     BUILTIN_PLAIN,
     "(name) `{name, least, most, types}` of one function, or a list of them for all."},
    {{"load_server_options", 0, 0, ""},
     builtin_load_server_options,
     BUILTIN_PLAIN,
     "() Reads the `protect_` flags and size limits of `$server_options` again. For wizards."},
    {{"memory_usage", 0, 0, ""},
     builtin_memory_usage,
     BUILTIN_PLAIN,
     "() The world's size in pages, as total, resident and data; in a LambdaMOO database, `{}`."},
    {{"server_log", 1, 2, "sa"},
     builtin_server_log,
     BUILTIN_PLAIN,
     "(line, level) Gives the line to the world's `-log`. For wizards."},
    {{"server_version", 0, 1, "a"},
     builtin_server_version,
     BUILTIN_PLAIN,
     "(part) The ToastStunt release that is followed, then this package's name and version."},
    {{"shutdown", 0, 2, "sa"},
     builtin_shutdown,
     BUILTIN_PLAIN,
     "(message, panic) Calls the world's `-shutdown` once the task stops. For wizards."},
};

FAMILY(administration, "The server");
