# The console: gathers lines until they make whole statements, and runs those with variables kept.

::moo::shell::use commands
::moo::shell::use completion
::moo::shell::use debugging
::moo::shell::use prompt
::moo::shell::use scope
::moo::shell::use session

namespace eval ::moo::shell::console {
    # The lines so far of a statement that is not finished, and where it began.
    variable entry ""
    variable place ""

    variable status 0
    variable isWaiting 0
    variable isSignalled 0
    variable isLeaving 0
    variable isInteractive 0
}

# Returns the exit status.
proc ::moo::shell::console::main {} {
    if {[::moo::shell::saving::isWanted]} {
        ::moo::Trap -others [namespace which Signalled] Session
    } else {
        Session
    }
}

proc ::moo::shell::console::Session {} {
    variable status
    variable isInteractive [expr {[isTerminal stdin] && [isTerminal stdout]}]
    if {$isInteractive} {
        ::moo::shell::prompt::begin ::moo::shell::completion::choices
        set ::moo::shell::session::printer ::moo::shell::prompt::print
        say "moosh [package present moo]. Type MOO code, or help. Ctrl-C stops it; Ctrl-D leaves."
    }
    ::moo::shell::debugging::begin [namespace which attend]
    attend
    ::moo::shell::debugging::end
    ::moo::shell::session::end $status
}

# This runs in the middle of anything, so it leaves the work to the event loop or to `Session`.
proc ::moo::shell::console::Signalled {signal} {
    variable isSignalled
    variable isWaiting
    if {$signal eq "SIGUSR2"} {
        after 0 [list ::moo::Serving $::moo::shell::session::world checkpoint]
        return
    }
    set isSignalled 1
    set ::moo::shell::session::isShutDown 1
    after 0 [namespace which LeaveIfWaiting]
    if {!$isWaiting} {
        ::moo::Interrupt
    }
}

# Nothing makes tclreadline return without a line, so the process ends here.
proc ::moo::shell::console::LeaveIfWaiting {} {
    variable isWaiting
    variable status
    if {$isWaiting} {
        set isWaiting 0
        ::moo::shell::prompt::end
        ::moo::shell::debugging::end
        try {
            exit [::moo::shell::session::end $status]
        } trap {MOO UNSAVED} {} {
            exit 1
        }
    }
}

# Runs a script that waits for input, and gives its result.
proc ::moo::shell::console::Waiting {script} {
    variable isWaiting 1
    try {
        uplevel 1 $script
    } finally {
        set isWaiting 0
    }
}

# Takes lines until the console is to end, or the task that is stopped is to go on.
proc ::moo::shell::console::attend {} {
    variable entry
    variable isInteractive
    variable isLeaving
    variable isWaiting
    variable place
    variable status
    # A task may stop while the prompt waits for the rest of a statement.
    set outer [list $entry $place $isWaiting]
    lassign {"" "" 0} entry place isWaiting
    while {!$isLeaving && !$::moo::shell::session::isShutDown && $status != 130
            && ![::moo::shell::debugging::isReleased]} {
        if {[[expr {$isInteractive ? "Ask" : "NextLine"}] line]} {
            Obey $line
        } elseif {!$isLeaving} {
            if {$isInteractive} {
                say ""
            } elseif {$entry ne ""} {
                Note [Run [Take]]
            }
            leave
        }
    }
    lassign $outer entry place isWaiting
}

proc ::moo::shell::console::leave {} {
    variable isLeaving 1
    ::moo::shell::prompt::finish
}

proc ::moo::shell::console::Obey {line} {
    variable entry
    variable isInteractive
    variable place
    if {$entry eq ""} {
        set place [expr {$isInteractive ? "" : "stdin, from line $::moo::shell::input::count: "}]
        set command [::moo::shell::commands::parse $line]
        if {$command ne ""} {
            Note [::moo::shell::session::attempt $place $command]
            return
        }
    }
    if {[Add $line]} {
        Note [Run [Take]]
    }
}

proc ::moo::shell::console::Run {code} {
    variable isInteractive
    variable place
    set options [::moo::shell::scope::options $code]
    ::moo::shell::debugging::whileRunning $code {
        if {$isInteractive} {
            ::moo::shell::session::run $place $code "=> " {*}$options -literal
        } else {
            ::moo::shell::session::run $place $code "" {*}$options
        }
    }
}

# From a pipe or a file, an error shows in the status, unless a signal to leave has caused it.
proc ::moo::shell::console::Note {outcome} {
    variable isInteractive
    variable isSignalled
    variable status
    if {!$isInteractive && !($isSignalled && $outcome == 130)} {
        set status [expr {max($status, $outcome)}]
    }
}

proc ::moo::shell::console::Prompt {} {
    variable entry
    if {$entry ne ""} {
        return "...> "
    } elseif {$::moo::shell::debugging::isStopped} {
        return "debug> "
    }
    expr {$::moo::shell::commands::isPlaying ? "play> " : "moo> "}
}

proc ::moo::shell::console::Ask {lineName} {
    upvar 1 $lineName line
    ::moo::Trap -instead [namespace which Abandon] {
        Waiting {::moo::shell::prompt::ask [Prompt] line}
    }
}

proc ::moo::shell::console::Abandon {signal} {
    Take
    ::moo::shell::prompt::restart [Prompt]
}

# False at the end of the input. With a world to be saved, the wait must leave room for a signal;
# and so it must while a task is stopped, for Ctrl-C.
proc ::moo::shell::console::NextLine {lineName} {
    upvar 1 $lineName line
    variable isLeaving
    set isStopped $::moo::shell::debugging::isStopped
    set blocks [expr {![::moo::shell::saving::isWanted] && !$isStopped}]
    while {!$isLeaving} {
        set outcome [::moo::shell::input::take line $blocks]
        if {$outcome ne "blocked"} {
            if {$::moo::shell::input::count == 1} {
                regsub {^#!.*} $line "" line
            }
            return [expr {$outcome eq "line"}]
        } elseif {$isStopped} {
            ::moo::Trap -instead [namespace which GiveUp] {Waiting ::moo::shell::prompt::awaitInput}
        } else {
            Waiting ::moo::shell::prompt::awaitInput
        }
    }
    return 0
}

# With no terminal to ask again on, Ctrl-C at a stop is the end of the input.
proc ::moo::shell::console::GiveUp {signal} {
    leave
    after 0 {set ::moo::shell::prompt::isReadable 0}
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
