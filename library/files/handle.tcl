# The files and databases that each world has open. A record is a dict whose `close` is a command.

namespace eval ::moo::files::handle {
    # By world: a dict from kind to number to record, and one from kind to the last number given.
    variable records
    variable lastNumbers

    # The option of $server_options that may lower each bound.
    variable bounds {
        file {file_io_max_files 256 "Too many files open"}
        sql {sqlite_max_handles 20 "Too many database connections open."}
    }
}

proc ::moo::files::handle::all {kind} {
    variable records
    set world [setting world]
    if {[info exists records($world)]} {
        dict get $records($world) $kind
    }
}

proc ::moo::files::handle::checkRoom {kind} {
    variable bounds
    lassign [dict get $bounds $kind] option most message
    set wanted [[setting world] eval -literal "`\$server_options.$option ! ANY'"]
    if {[string is entier -strict $wanted] && $wanted >= 0} {
        set most [expr {min($most, $wanted)}]
    }
    if {[dict size [all $kind]] >= $most} {
        raise E_QUOTA $message
    }
}

proc ::moo::files::handle::add {kind record} {
    variable records
    variable lastNumbers
    set world [setting world]
    if {![info exists records($world)]} {
        trace add command $world {rename delete} [namespace which Follow]
        set records($world) {file {} sql {}}
    }
    dict incr lastNumbers($world) $kind
    set number [dict get $lastNumbers($world) $kind]
    dict set records($world) $kind $number $record
    return $number
}

proc ::moo::files::handle::get {kind number} {
    if {[dict exists [all $kind] $number]} {
        return [dict get [all $kind] $number]
    } elseif {$kind eq "sql"} {
        raise E_INVARG "Invalid database handle" $number
    }
    # A waif's literal cannot be read back.
    if {[catch {moo parse $number}]} {
        set number 0
    }
    raise E_INVARG "Invalid FHANDLE" $number
}

proc ::moo::files::handle::note {kind number args} {
    variable records
    dict set records([setting world]) $kind $number {*}$args
}

proc ::moo::files::handle::release {kind number} {
    variable records
    set record [get $kind $number]
    dict unset records([setting world]) $kind $number
    {*}[dict get $record close]
}

proc ::moo::files::handle::Follow {old new operation} {
    variable records
    variable lastNumbers
    if {$operation eq "rename"} {
        set records($new) $records($old)
        set lastNumbers($new) $lastNumbers($old)
    } else {
        foreach record [concat {*}[lmap {- table} $records($old) {dict values $table}]] {
            catch [dict get $record close]
        }
    }
    unset records($old) lastNumbers($old)
}
