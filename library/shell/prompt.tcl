# Reads lines from a terminal while the world's tasks run, with tclreadline where it is installed.

namespace eval ::moo::shell::prompt {
    # The path of tclreadline's library, or "" to do without.
    variable library ""
    variable history ""

    # The prompt that is waiting for a line, or "".
    variable showing ""
    variable isOver 0
    variable isReadable
}

proc ::moo::shell::prompt::begin {} {
    variable history
    variable library
    if {[catch {
        package require tclreadline
        set path [lindex [lsearch -inline -nocase -index 1 [info loaded] tclreadline] 0]
        ::moo::Readline $path
    }]} {
        return
    }
    set library $path
    if {[info exists ::env(HOME)]} {
        set history [file join $::env(HOME) .moosh_history]
    }
    set ::tclreadline::historyLength 1000
    ::tclreadline::readline initialize $history
    ::tclreadline::readline builtincompleter 0
    ::tclreadline::readline customcompleter ""
    ::tclreadline::readline eofchar [list set [namespace current]::isOver 1]
}

# Sets the caller's variable to a line. False at the end of the input.
proc ::moo::shell::prompt::ask {prompt lineName} {
    upvar 1 $lineName line
    variable library
    variable isOver
    variable showing $prompt
    try {
        set line [[expr {$library eq "" ? "ReadPlainly" : "ReadEdited"}] $prompt]
    } finally {
        set showing ""
    }
    expr {!$isOver}
}

# Gives the terminal back as it was, for a process that ends while a prompt is showing.
proc ::moo::shell::prompt::end {} {
    variable library
    variable showing
    if {$showing ne ""} {
        set showing ""
        if {$library ne ""} {
            catch {::tclreadline::readline reset-terminal}
        }
        say ""
    }
}

proc ::moo::shell::prompt::awaitInput {} {
    chan event stdin readable [list set [namespace current]::isReadable 1]
    vwait [namespace current]::isReadable
    chan event stdin readable ""
}

# A terminal is readable once it has a whole line, or has hung up.
proc ::moo::shell::prompt::ReadPlainly {prompt} {
    say $prompt ""
    awaitInput
    set line ""
    variable isOver [expr {[catch {gets stdin line} count] || $count < 0}]
    return $line
}

proc ::moo::shell::prompt::ReadEdited {prompt} {
    variable history
    set line [::tclreadline::readline read $prompt]
    # A home that cannot be written costs only the history of later runs.
    catch {::tclreadline::readline write $history}
    return $line
}

# Drops what has been typed, and asks afresh.
proc ::moo::shell::prompt::restart {prompt} {
    variable library
    variable showing
    if {$showing ne ""} {
        set showing $prompt
        if {$library ne ""} {
            ::moo::Readline $library $prompt
        }
        say ""
        Redraw
    }
}

# Prints a line, above the prompt if that is showing.
proc ::moo::shell::prompt::print {line} {
    variable library
    variable showing
    if {$showing eq ""} {
        say $line
    } else {
        say [expr {$library eq "" ? "\n" : "\r\x1B\[K"}]$line
        Redraw
    }
}

proc ::moo::shell::prompt::Redraw {} {
    variable library
    variable showing
    if {$library eq ""} {
        say $showing ""
    } else {
        ::tclreadline::readline update
    }
}
