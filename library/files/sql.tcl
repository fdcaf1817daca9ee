# The sqlite_* functions. Each proc has the name of its function.

namespace eval ::moo::files::sql {
    variable functions {
        sqlite_open {str ?int} int
        sqlite_close int {}
        sqlite_handles {} list:int
        sqlite_info int map:str:literal
        sqlite_query {int str ?literal} literal
        sqlite_execute {int str list:literal} literal
        sqlite_last_insert_row_id int int
        sqlite_limit {int literal int} int
        sqlite_interrupt int {}
    }

    # In the order of their numbers, with SQLite's usual values.
    variable usualLimits {
        LENGTH 1000000000 SQL_LENGTH 1000000000 COLUMN 2000 EXPR_DEPTH 1000 COMPOUND_SELECT 500
        VDBE_OP 250000000 FUNCTION_ARG 127 ATTACHED 10 LIKE_PATTERN_LENGTH 50000
        VARIABLE_NUMBER 32766 TRIGGER_DEPTH 1000 WORKER_THREADS 0
    }

    # Tcl's package cannot set a limit, so only those that statement.tcl checks can change.
    variable enforcedLimits {LENGTH SQL_LENGTH COLUMN VARIABLE_NUMBER}

    variable connections 0
}

# A journal that ends in its magic number names another file, which a rollback would delete.
proc ::moo::files::sql::NamesAnotherFile {journal} {
    if {[path::kind $journal] eq "" || [file size $journal] < 16} {
        return 0
    }
    set channel [open $journal rb]
    try {
        seek $channel -8 end
        expr {[binary encode hex [read $channel 8]] eq "d9d505f920a163d7"}
    } finally {
        close $channel
    }
}

# SQLite opens a database's companions by name at any time, so this precedes every query.
proc ::moo::files::sql::IsSafe {path} {
    if {$path eq ":memory:"} {
        return 1
    }
    # SQLite gives the system UTF-8, whatever Tcl would.
    if {$::tcl_platform(platform) ne "windows"} {
        set path [encoding convertfrom [encoding convertto utf-8 $path]]
    }
    for {set above $path} {$above ne [file dirname $above]} {set above [file dirname $above]} {
        if {[path::kind $above] eq "link"} {
            return 0
        }
    }
    foreach suffix {"" -journal -wal -shm} {
        if {[path::kind $path$suffix] ni {"" file}} {
            return 0
        }
    }
    expr {![catch {NamesAnotherFile $path-journal} does] && !$does}
}

proc ::moo::files::sql::LimitsOf {db} {
    variable usualLimits
    set limits $usualLimits
    foreach option [$db eval {PRAGMA compile_options}] {
        if {[regexp {^MAX_(\w+)=(\d+)$} $option - name value] && [dict exists $limits $name]
                && $name ne "WORKER_THREADS"} {
            dict set limits $name $value
        }
    }
    return $limits
}

proc ::moo::files::sql::sqlite_open {name {flags 6}} {
    variable connections
    handle::checkRoom sql
    set path :memory:
    set shown $name
    if {$name ni {"" :memory:}} {
        if {[set path [path::find $name]] eq ""} {
            raise E_INVARG "Invalid argument"
        }
        set shown [file tail [setting root]]/[string trimleft $name /]
        dict for {number database} [handle::all sql] {
            if {[dict get $database path] eq $path} {
                raise E_INVARG "Database already open with handle: $number" $number
            }
        }
    }
    set db [namespace current]::connection[incr connections]
    if {![IsSafe $path]} {
        raise E_NONE "unable to open database file"
    } elseif {[catch {
        sqlite3 $db $path -uri 0
        set limits [LimitsOf $db]
        statement::guard $db
    } message]} {
        catch {$db close}
        raise E_NONE $message
    }
    set types [expr {($flags & 2) != 0}]
    $db nullvalue [expr {$types ? "NULL" : ""}]
    handle::add sql [dict create close [list $db close] db $db path $path shown $shown \
        limits $limits bounds $limits parse_types $types \
        parse_objects [expr {($flags & 4) != 0}] sanitize_strings [expr {($flags & 8) != 0}]]
}

proc ::moo::files::sql::sqlite_close {number} {
    handle::release sql $number
}

proc ::moo::files::sql::sqlite_handles {} {
    dict keys [handle::all sql]
}

proc ::moo::files::sql::sqlite_info {number} {
    set database [handle::get sql $number]
    dict replace [dict filter $database key parse_* sanitize_strings] \
        locks 0 path [quote [dict get $database shown]]
}

proc ::moo::files::sql::sqlite_last_insert_row_id {number} {
    [dict get [handle::get sql $number] db] last_insert_rowid
}

# A query ends before any other task runs, so there is never one to interrupt.
proc ::moo::files::sql::sqlite_interrupt {number} {
    handle::get sql $number
}

proc ::moo::files::sql::sqlite_limit {number category value} {
    variable enforcedLimits
    set database [handle::get sql $number]
    set limits [dict get $database limits]
    if {[regexp {^\d{1,2}$} $category]} {
        set name [lindex [dict keys $limits] $category]
    } elseif {![regexp {^"LIMIT_(\w+)"$} $category - name]} {
        set name ""
    }
    if {![dict exists $limits $name]} {
        raise E_INVARG "Invalid argument"
    }
    set old [dict get $limits $name]
    set new [expr {$value < 0 ? $old : min($value, [dict get $database bounds $name])}]
    if {$new != $old && $name ni $enforcedLimits} {
        raise E_INVARG "LIMIT_$name cannot be changed here" $category
    }
    handle::note sql $number limits $name $new
    return $old
}

# The literal of a cell's text, by the options of its database.
proc ::moo::files::sql::LiteralOf {database text} {
    if {[dict get $database parse_types] && [string length $text] < 400} {
        if {[regexp {^(#?) *([-+]?)0*(\d+) *$} $text - mark sign digits]
                && abs("$sign$digits") < 2 ** 63 + ($sign eq "-")} {
            if {$mark eq "" || [dict get $database parse_objects]} {
                return $mark[expr {entier("$sign$digits")}]
            }
        } elseif {[regexp {^ *[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|0[xX][0-9A-Fa-f]+) *$} $text]
                && [string is double $text] && abs($text) < Inf} {
            return [moo quote float $text]
        }
    }
    if {[set end [string first \0 $text]] >= 0} {
        set text [string range $text 0 $end-1]
    }
    if {[dict get $database sanitize_strings]} {
        set text [string map {\n \t} $text]
    }
    quote $text
}

# A dict from the number of each parameter to a Tcl value of the type that it is to be bound as.
proc ::moo::files::sql::Bindings {literals} {
    set values {}
    foreach literal $literals {
        incr number
        if {[isString $literal]} {
            # The package goes by the internal type, which a shared value could have from elsewhere.
            dict set values $number [string range " [moo parse $literal]" 1 end]
        } elseif {[regexp {^#-?\d+$} $literal]} {
            dict set values $number $literal
        } elseif {[string is entier -strict $literal]} {
            dict set values $number [expr {wide($literal)}]
        } elseif {[string is double -strict $literal]} {
            dict set values $number [expr {double($literal)}]
        }
    }
    return $values
}

# Runs the statements of `sql` up to the index `last`. As on the server, a bad handle and SQL's
# errors are results.
proc ::moo::files::sql::Answer {number sql last values showsColumns} {
    if {![dict exists [handle::all sql] $number]} {
        return E_INVARG
    }
    set database [handle::get sql $number]
    set db [dict get $database db]
    if {![IsSafe [dict get $database path]]} {
        return [quote "unable to open database file"]
    }
    set rows {}
    try {
        foreach tokens [lrange [statement::divide $db $sql] 0 $last] {
            lappend rows {*}[statement::run $db $tokens $values [dict get $database limits] size]
        }
    } trap {MOO E_QUOTA} message {
        raise E_QUOTA $message
    } on error message {
        return [quote $message]
    }
    listOf [lmap row $rows {
        checkTime
        listOf [lmap {column text} $row {
            set cell [LiteralOf $database $text]
            if {$showsColumns} {
                set cell [listOf [list [quote $column] $cell]]
            }
            set cell
        }]
    }]
}

proc ::moo::files::sql::sqlite_query {number sql {showsColumns 0}} {
    Answer $number $sql end {} [isTrue $showsColumns]
}

proc ::moo::files::sql::sqlite_execute {number sql literals} {
    Answer $number $sql 0 [Bindings $literals] 0
}
