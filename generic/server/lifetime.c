#include "server/lifetime.h"

#include "server/connection.h"
#include "server/scheduler.h"
#include "server/server_options.h"
#include "server/waiting.h"

static int64_t stack_limit(Machine *machine, int64_t usual)
{
    return server_options_int(machine, "max_stack_depth", usual, usual);
}

static void measure(const Server *server, Footprint *footprint)
{
    footprint_add_block(footprint, (size_t)server->notices.count * sizeof(Notice));
    footprint_add(footprint, server->shutdown_message);
    for (Tcl_Size i = 0; i < server->queue.heap.count; i++) {
        footprint_add_block(footprint, sizeof(Waiting) + 2 * sizeof(Tcl_HashEntry));
        footprint_add(footprint, server->queue.heap.items[i]->waiting->saved);
    }
    for (Tcl_Size i = 0; i < server->connections.open.count; i++) {
        connection_measure(server->connections.open.items[i], footprint);
    }
    for (Tcl_Size i = 0; i < server->unsettled.count; i++) {
        if (server->unsettled.items[i]->state != CONNECTION_OPEN) {
            connection_measure(server->unsettled.items[i], footprint);
        }
    }
}

static void free_server(TAKEN Server *server)
{
    Tcl_DeleteTimerHandler(server->timer);
    queue_free(&server->queue);
    switchboard_free(&server->connections);
    free(server->commands.items);
    free(server->unsettled.items);
    free(server->unsent.items);
    free(server->notices.items);
    value_release(server->shutdown_message);
    free(server);
}

static Machine *with_server(Machine *machine)
{
    static const ServerInterface functions = {waiting_may_queue, waiting_add_fork, stack_limit,
                                              measure, free_server};
    machine->server_interface = &functions;
    machine->server = memory_new(sizeof *machine->server);
    machine->server->shutdown_message = VALUE_NONE;
    queue_init(&machine->server->queue);
    switchboard_init(&machine->server->connections);
    return machine;
}

Machine *server_new_machine(Runtime *runtime)
{
    return with_server(machine_new(runtime));
}

Machine *server_clone_machine(const Machine *machine)
{
    return with_server(machine_clone(machine));
}

void server_close(Machine *machine)
{
    Server *const server = machine->server;
    server->is_closed = true;
    scheduler_arm(machine);
    while (queue_first(&server->queue) != NULL) {
        waiting_kill(queue_first(&server->queue));
    }
    connection_drop_all(machine);
    while (server->commands.count > 0) {
        Tcl_DeleteCommandFromToken(machine->runtime->interp,
                                   server->commands.items[--server->commands.count]);
    }
}
