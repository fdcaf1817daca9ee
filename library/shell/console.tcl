# The console: gathers lines until they make whole statements, and runs those with variables kept.

::moo::shell::use prompt
::moo::shell::use session

namespace eval ::moo::shell::console {
    # The lines so far of a statement that is not finished.
    variable entry ""

    variable status 0
    variable isWaiting 0
    variable isSignalled 0
    variable hasWarned 0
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
    if {[isTerminal stdin] && [isTerminal stdout]} {
        Converse
    } else {
        Follow
    }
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

proc ::moo::shell::console::Converse {} {
    variable entry
    ::moo::shell::prompt::begin
    set ::moo::shell::session::printer ::moo::shell::prompt::print
    say "moosh [package present moo]. Type MOO code. Ctrl-C stops it; Ctrl-D leaves."
    while {!$::moo::shell::session::isShutDown} {
        set prompt [expr {$entry eq "" ? "moo> " : "...> "}]
        set ask {Waiting {::moo::shell::prompt::ask $prompt line}}
        if {![::moo::Trap [namespace which Abandon] $ask]} {
            say ""
            break
        }
        if {[Add $line]} {
            ::moo::shell::session::run "" [Take] "=> " -keep -literal
        }
    }
}

proc ::moo::shell::console::Abandon {signal} {
    Take
    ::moo::shell::prompt::restart "moo> "
}

# From a pipe or a file: no prompts, and any error shows in the status.
proc ::moo::shell::console::Follow {} {
    variable entry
    variable isSignalled
    variable status
    set options [sourceOptions $::moo::shell::session::given]
    set decodes [expr {
        ![isTerminal stdin] && ($options ne "" || [chan configure stdin -encoding] eq "utf-8")
    }]
    if {$decodes} {
        chan configure stdin -encoding iso8859-1
    }
    set number 0
    while {!$::moo::shell::session::isShutDown && $status != 130} {
        set isOver [expr {![NextLine line]}]
        incr number
        if {$decodes} {
            set line [Decode $line $number $options]
        }
        if {$number == 1} {
            regsub {^\uFEFF?(#!.*)?} $line "" line
        }
        if {$entry eq ""} {
            set name "stdin, from line $number: "
        }
        if {$isOver ? $entry ne "" : [Add $line]} {
            set outcome [::moo::shell::session::run $name [Take] "" -keep]
            if {!$isSignalled || $outcome != 130} {
                set status [expr {max($status, $outcome)}]
            }
        }
        if {$isOver} {
            break
        }
    }
}

# False at the end of the input. With a world to be saved, the wait must leave room for a signal.
proc ::moo::shell::console::NextLine {lineName} {
    upvar 1 $lineName line
    if {![::moo::shell::saving::isWanted]} {
        return [expr {[gets stdin line] >= 0}]
    }
    while {1} {
        chan configure stdin -blocking 0
        set hasFailed [catch {gets stdin line} count]
        set isBlocked [chan blocked stdin]
        chan configure stdin -blocking 1
        if {$hasFailed} {
            complain "moosh: $count"
            set line ""
            return 0
        } elseif {$count >= 0 || !$isBlocked} {
            return [expr {$count >= 0}]
        }
        Waiting ::moo::shell::prompt::awaitInput
    }
}

proc ::moo::shell::console::Decode {bytes number options} {
    variable hasWarned
    if {$number == 1 && [regexp {^(\xFF\xFE|\xFE\xFF|.?\0)} $bytes]} {
        fail "the console cannot read UTF-16 a line at a time: use \"moosh -\", or name the file"
    }
    lassign [moo::source::choose $bytes $options] encoding isGuess
    if {$isGuess && !$hasWarned} {
        set hasWarned 1
        warnOfGuess stdin $number
    }
    encoding convertfrom $encoding $bytes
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
