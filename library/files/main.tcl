# moo::files: gives the wizards of a world one folder, through ToastStunt's file_* and sqlite_*.

package require moo

namespace eval ::moo::files {
    namespace export grant

    # While a function runs: its context, with the `root` of the folder and a `deadline`.
    variable call {}

    # What a line or a cell takes in a list, beyond its text.
    variable itemBytes 64
}

proc ::moo::files::grant {world folder args} {
    set options {-seconds 30 -sqlmemory 268435456}
    if {[llength $args] % 2 != 0} {
        throw {MOO E_INVARG} "option \"[lindex $args end]\" needs a value"
    }
    foreach {name value} $args {
        if {![dict exists $options $name]} {
            throw {MOO E_INVARG} "bad option \"$name\": must be -seconds or -sqlmemory"
        } elseif {![regexp {^(0|[1-9]\d{0,11})$} $value]} {
            throw {MOO E_INVARG} "$name needs a whole number, not \"$value\""
        }
        dict set options $name $value
    }
    if {$folder eq "" || ![file isdirectory $folder]} {
        throw {MOO E_FILE} "cannot give access to \"$folder\": it is not a folder"
    }
    # Tcl follows a link only in a name that has something after it.
    dict set options root [file dirname [file normalize [file join $folder child]]]

    set families {stream folder}
    if {![catch {package require sqlite3}]} {
        lappend families sql
    }
    foreach family $families {
        foreach {name parameters result} [set ${family}::functions] {
            uplevel 1 [list $world function -context -wizard $name $parameters $result \
                [list ::moo::files::Run $options ::moo::files::${family}::$name]]
        }
    }
}

proc ::moo::files::Run {options command context args} {
    variable call
    if {[dict get $context world] eq ""} {
        raise E_FILE "The world has been destroyed"
    }
    set seconds [dict get $context seconds]
    if {[dict get $options -seconds] > 0} {
        set seconds [expr {min($seconds, [dict get $options -seconds])}]
    }
    set outer $call
    set call [dict merge $options $context]
    dict set call deadline [expr {[clock milliseconds] + 1000.0 * $seconds + 1}]
    try {
        $command {*}$args
    } finally {
        set call $outer
    }
}

proc ::moo::files::setting {name} {
    variable call
    dict get $call $name
}

# The value is a MOO literal.
proc ::moo::files::raise {code message {value 0}} {
    throw [list MOO $code VALUE $value] $message
}

proc ::moo::files::quote {text} {
    moo quote str $text
}

proc ::moo::files::isString {literal} {
    string match {"*} $literal
}

proc ::moo::files::isTrue {literal} {
    if {[string is double -strict $literal]} {
        return [expr {$literal != 0}]
    }
    regexp {^(?:true$|"[^"]|\x7b[^\x7d]|\[[^][])} $literal
}

proc ::moo::files::listOf {literals} {
    return "{[join $literals {, }]}"
}

proc ::moo::files::isOverdue {} {
    expr {[clock milliseconds] > [setting deadline]}
}

proc ::moo::files::checkTime {} {
    if {[isOverdue]} {
        raise E_QUOTA "The operation took too long"
    }
}

proc ::moo::files::checkSize {bytes} {
    if {$bytes > [setting bytes]} {
        raise E_QUOTA "The result would be larger than [setting bytes] bytes"
    }
}

# Runs a script, and raises the system's error as E_FILE about a subject.
proc ::moo::files::system {subject script} {
    try {
        uplevel 1 $script
    } trap POSIX {- options} {
        lassign [dict get $options -errorcode] - name reason
        set wordings {
            EEXIST "File exists" EISDIR "Is a directory" EPERM "Operation not permitted"
        }
        if {[dict exists $wordings $name]} {
            set reason [dict get $wordings $name]
        }
        raise E_FILE [string toupper $reason 0 0] [quote $subject]
    }
}

apply {{home} {
    foreach part {path handle stream folder statement sql} {
        namespace eval ::moo::files::$part {namespace path ::moo::files}
        source -encoding utf-8 [file join $home $part.tcl]
    }
}} [file dirname [info script]]

package provide moo::files [package present moo]
