#include "command/load.h"

#include "command/database_job.h"
#include "database/read_objects.h"
#include "database/write_file.h"
#include "folder/read_folder.h"
#include "value/text.h"

static void load_file(Machine *machine, DbJob *job)
{
    Settings *const settings = &machine->settings;
    FileBytes input = {0};
    if (read_file(job, settings->file, &input)) {
        if (settings->encoding == NULL) {
            machine_set_word(&settings->encoding,
                             Tcl_NewStringObj(guess_file_encoding(job, &input), -1));
        }
        if (database_job_open_encoding(machine, job, text_bytes(settings->encoding))) {
            read_world(job, machine->world, &input);
        }
    }
    file_bytes_free(&input);
}

/* The files are UTF-8 in any case, so `-encoding` is only for a later save. */
static void load_folder(Machine *machine, DbJob *job)
{
    Settings *const settings = &machine->settings;
    DefSet set;
    def_set_init(&set, machine->world->commons);
    const Value encoding = read_folder(job, &set, machine->world, settings->file);
    if (!value_failed(encoding)) {
        if (settings->encoding == NULL && text_size(encoding.text) > 0) {
            machine_set_word(&settings->encoding, encoding.text);
        }
    } else if (!job->has_failed) {
        def_to_interp(&set, machine->runtime->interp);
        job->has_failed = true;
    }
    for (Tcl_Size i = 0; i < set.warnings.count; i++) {
        job_warn(job, "%s", text_bytes(set.warnings.items[i].text));
    }
    value_release(encoding);
    def_set_free(&set);
}

int load_database(Machine *machine)
{
    DbJob job;
    database_job_begin(machine, &job);
    if (!job.has_failed) {
        (path_is_folder(machine->settings.file) ? load_folder : load_file)(machine, &job);
    }
    return database_job_end(machine, &job, machine->settings.file, JOB_LOAD);
}
