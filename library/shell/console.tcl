# The console: gathers lines until they make whole statements, and runs those with variables kept.

::moo::shell::use prompt
::moo::shell::use session

namespace eval ::moo::shell::console {
    # The lines so far of a statement that is not finished.
    variable entry ""
}

# Returns the exit status.
proc ::moo::shell::console::main {} {
    if {[isTerminal stdin] && [isTerminal stdout]} {
        Converse
    } else {
        Follow
    }
}

proc ::moo::shell::console::Converse {} {
    variable entry
    ::moo::shell::prompt::begin
    set ::moo::shell::session::printer ::moo::shell::prompt::print
    say "moosh [package present moo]. Type MOO code. Ctrl-C stops it; Ctrl-D leaves."
    while {!$::moo::shell::session::isShutDown} {
        set prompt [expr {$entry eq "" ? "moo> " : "...> "}]
        if {![::moo::Trap [namespace which Abandon] {::moo::shell::prompt::ask $prompt line}]} {
            say ""
            break
        }
        if {[Add $line]} {
            ::moo::shell::session::run "" [Take] "=> " -keep -literal
        }
    }
    return 0
}

proc ::moo::shell::console::Abandon {} {
    Take
    ::moo::shell::prompt::restart "moo> "
}

# From a pipe or a file: no prompts, and any error shows in the status.
proc ::moo::shell::console::Follow {} {
    variable entry
    set status 0
    set number 0
    while {!$::moo::shell::session::isShutDown && $status != 130} {
        set isOver [expr {[gets stdin line] < 0}]
        if {[incr number] == 1} {
            regsub {^\uFEFF?(#!.*)?} $line "" line
        }
        if {$entry eq ""} {
            set name "stdin, from line $number: "
        }
        if {$isOver ? $entry ne "" : [Add $line]} {
            set status [expr {max($status, [::moo::shell::session::run $name [Take] "" -keep])}]
        }
        if {$isOver} {
            break
        }
    }
    return $status
}

# Whether the entry is ready to run with this line. One with a mistake is, so that it is reported.
proc ::moo::shell::console::Add {line} {
    variable entry
    if {$entry eq "" && [string is space $line]} {
        return 0
    }
    append entry $line \n
    # An earlier mistake waits too, or the rest of its block would run without its condition.
    foreach finding [moo check $entry] {
        set message [dict get $finding message]
        if {[regexp {found the end of the code$|to end this comment$} $message]} {
            return 0
        }
    }
    return 1
}

proc ::moo::shell::console::Take {} {
    variable entry
    set code [string trimright $entry \n]
    set entry ""
    return $code
}
