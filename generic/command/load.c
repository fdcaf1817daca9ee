#include "command/load.h"

#include "command/database_job.h"
#include "database/read_objects.h"
#include "value/text.h"

int load_database(Machine *machine)
{
    Settings *const settings = &machine->settings;
    DbJob job;
    FileBytes input = {0};
    database_job_begin(machine, &job);
    if (!job.has_failed && read_file(&job, settings->file, &input)) {
        if (settings->encoding == NULL) {
            machine_set_word(&settings->encoding,
                             Tcl_NewStringObj(guess_file_encoding(&job, &input), -1));
        }
        if (database_job_open_encoding(machine, &job, text_bytes(settings->encoding))) {
            read_world(&job, machine->world, &input);
        }
    }
    free(input.bytes);
    return database_job_end(machine, &job, settings->file, true);
}
