#include "inspect/profile.h"

#include "value/platform.h"
#include "vm/hooks.h"

/* A row that is being added to. */
typedef struct {
    ProfileRow row;
    Tcl_Size order; /* in which they were met */
    Tcl_Size depth; /* how many frames of the running task are its */
    int64_t ticks_at_entry;
    double seconds_at_entry;
} Account;

struct Profile {
    Machine *machine;
    Profile *next;
    ARRAY(Account *) accounts;
    Tcl_HashTable by_verb;
    /* The last is running, and each of the others waits for the next in a host's function. */
    ARRAY(const Task *) tasks;
    int64_t ticks;      /* all that have been charged */
    int64_t ticks_left; /* to the running task, when they last were */
};

/* The tool's state. */
typedef struct {
    Profile *first;
} Profiles;

static Account *account_of(Profile *profile, const Frame *frame)
{
    Verb *const verb = frame->definition;
    /* The source stays when a change to the header replaces the Verb. */
    const void *const key =
        verb != NULL && verb->source.type == TYPE_STR ? (const void *)verb->source.text : verb;
    int is_new = 0;
    Tcl_HashEntry *const entry = Tcl_CreateHashEntry(&profile->by_verb, key, &is_new);
    if (is_new) {
        const ProfileRow row = {.verb = verb == NULL ? NULL : verb_retain(verb),
                                .definer = verb == NULL ? NOTHING : frame->definer};
        Account *const account = memory_new(sizeof *account);
        account->row = row;
        account->order = profile->accounts.count;
        Tcl_SetHashValue(entry, account);
        ARRAY_PUSH(profile->accounts, account);
    }
    return Tcl_GetHashValue(entry);
}

static const Task *running_task(const Profile *profile)
{
    return profile->tasks.count == 0 ? NULL : profile->tasks.items[profile->tasks.count - 1];
}

static bool is_running(const Profile *profile, const Task *task)
{
    return profile->tasks.count > 0 && profile->tasks.items[profile->tasks.count - 1] == task;
}

/* The loop may overdraw before it notices, but a server would have stopped at none. */
static int64_t ticks_left(const Task *task)
{
    return task_ticks_left(task) > 0 ? task_ticks_left(task) : 0;
}

static double now(const Profile *profile)
{
    return platform_steady_seconds() - profile->machine->stopped_seconds;
}

/* Gives a frame the ticks that the running task has spent since the last charge. */
static void charge(Profile *profile, const Frame *frame)
{
    const int64_t spent = profile->ticks_left - ticks_left(running_task(profile));
    profile->ticks_left -= spent;
    profile->ticks += spent;
    if (frame != NULL) {
        account_of(profile, frame)->row.self_ticks += spent;
    }
}

static void open_frame(Profile *profile, const Frame *frame)
{
    Account *const account = account_of(profile, frame);
    if (account->depth++ == 0) {
        account->ticks_at_entry = profile->ticks;
        account->seconds_at_entry = now(profile);
    }
}

static void close_frame(Profile *profile, const Frame *frame)
{
    Account *const account = account_of(profile, frame);
    if (--account->depth == 0) {
        account->row.ticks += profile->ticks - account->ticks_at_entry;
        account->row.seconds += now(profile) - account->seconds_at_entry;
    }
}

static void open_task(Profile *profile)
{
    const Task *const task = running_task(profile);
    if (task != NULL) {
        profile->ticks_left = ticks_left(task);
        for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
            open_frame(profile, frame);
        }
    }
}

static void close_task(Profile *profile)
{
    const Task *const task = running_task(profile);
    if (task != NULL) {
        charge(profile, task->frame);
        for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
            close_frame(profile, frame);
        }
    }
}

static void on_running(void *state, Task *task)
{
    for (Profile *profile = ((Profiles *)state)->first; profile != NULL; profile = profile->next) {
        close_task(profile);
        ARRAY_PUSH(profile->tasks, task);
        open_task(profile);
    }
}

static void on_halted(void *state, Task *task, Flow flow)
{
    (void)flow;
    for (Profile *profile = ((Profiles *)state)->first; profile != NULL; profile = profile->next) {
        if (is_running(profile, task)) {
            close_task(profile);
            profile->tasks.count--;
            open_task(profile);
        }
    }
}

static void on_entered(void *state, Task *task, Value args)
{
    (void)args;
    for (Profile *profile = ((Profiles *)state)->first; profile != NULL; profile = profile->next) {
        account_of(profile, task->frame)->row.calls++;
        if (is_running(profile, task)) {
            charge(profile, task->frame->caller);
            open_frame(profile, task->frame);
        }
    }
}

static void on_leaving(void *state, Task *task)
{
    for (Profile *profile = ((Profiles *)state)->first; profile != NULL; profile = profile->next) {
        if (is_running(profile, task)) {
            charge(profile, task->frame);
            close_frame(profile, task->frame);
        }
    }
}

Profile *profile_begin(Machine *machine)
{
    static const Hooks hooks = {.running = on_running,
                                .halted = on_halted,
                                .entered = on_entered,
                                .leaving = on_leaving,
                                .free = free};
    if (hooks_state(machine, TOOL_PROFILE) == NULL) {
        hooks_attach(machine, TOOL_PROFILE, &hooks, memory_new(sizeof(Profiles)));
    }
    Profiles *const profiles = hooks_state(machine, TOOL_PROFILE);
    Profile *const profile = memory_new(sizeof *profile);
    profile->machine = machine_retain(machine);
    Tcl_InitHashTable(&profile->by_verb, TCL_ONE_WORD_KEYS);
    profile->next = profiles->first;
    profiles->first = profile;
    hooks_listen(machine, TOOL_PROFILE, true);
    return profile;
}

static int compare_accounts(const void *left, const void *right)
{
    const Account *const a = *(const Account *const *)left;
    const Account *const b = *(const Account *const *)right;
    if (a->row.self_ticks != b->row.self_ticks) {
        return a->row.self_ticks > b->row.self_ticks ? -1 : 1;
    }
    return (a->order > b->order) - (a->order < b->order);
}

static void stop_listening(Profile *profile)
{
    Profiles *const profiles = hooks_state(profile->machine, TOOL_PROFILE);
    /* With coroutines, they need not end in the reverse of the order in which they began. */
    Profile **link = &profiles->first;
    while (*link != profile) {
        link = &(*link)->next;
    }
    *link = profile->next;
    hooks_listen(profile->machine, TOOL_PROFILE, profiles->first != NULL);
}

ProfileRows profile_end(TAKEN Profile *profile)
{
    ProfileRows rows = {0};
    close_task(profile);
    stop_listening(profile);
    if (profile->accounts.count > 0) {
        qsort((void *)profile->accounts.items, (size_t)profile->accounts.count, sizeof(Account *),
              compare_accounts);
    }
    for (Tcl_Size i = 0; i < profile->accounts.count; i++) {
        ARRAY_PUSH(rows, profile->accounts.items[i]->row);
        free(profile->accounts.items[i]);
    }
    Tcl_DeleteHashTable(&profile->by_verb);
    free((void *)profile->accounts.items);
    free((void *)profile->tasks.items);
    machine_release(profile->machine);
    free(profile);
    return rows;
}

void profile_free_rows(ProfileRows *rows)
{
    for (Tcl_Size i = 0; i < rows->count; i++) {
        if (rows->items[i].verb != NULL) {
            verb_release(rows->items[i].verb);
        }
    }
    free(rows->items);
}
