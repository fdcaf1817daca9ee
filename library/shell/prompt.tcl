# Reads lines from a terminal while the world's tasks run, with tclreadline where it is installed.

namespace eval ::moo::shell::prompt {
    # The path of tclreadline's library, or "" to do without.
    variable library ""
    variable history ""

    # The prompt that is waiting for a line, or "".
    variable showing ""
    variable isOver 0
    variable isReadable

    # How many lines have been asked for. A task that stops asks in the middle of another's wait.
    variable questions 0
}

# `completer` is called with a line up to the cursor. It returns the word that ends there, followed
# by those that could replace it.
proc ::moo::shell::prompt::begin {completer} {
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
    ::tclreadline::readline customcompleter [list [namespace which Complete] $completer]
    ::tclreadline::readline eofchar [list set [namespace current]::isOver 1]
}

# tclreadline's own idea of the word, `text`, is not MOO's.
proc ::moo::shell::prompt::Complete {completer text start end line} {
    set before [encoding convertfrom [string range [encoding convertto $line] 0 $end-1]]
    set choices [lassign [{*}$completer $before] word]
    set skipped [expr {[string length $word] - [string length $text]}]
    set choices [lmap choice $choices {
        string cat [string range $text 0 end-[string length $word]] \
            [string range $choice $skipped end]
    }]
    switch [llength $choices] {
        0 {return}
        1 {
            # The empty word keeps readline from adding a space.
            list [lindex $choices 0] ""
        }
        default {
            set common [tcl::prefix longest $choices ""]
            list [expr {[string length $common] > [string length $text] ? $common : $text}] \
                {*}$choices
        }
    }
}

# Sets the caller's variable to a line. False at the end of the input, and from then on.
proc ::moo::shell::prompt::ask {prompt lineName} {
    upvar 1 $lineName line
    variable library
    variable isOver
    variable questions
    variable showing
    set line ""
    while {!$isOver} {
        set showing $prompt
        set question [incr questions]
        try {
            set line [[expr {$library eq "" ? "ReadPlainly" : "ReadEdited"}] $prompt]
        } finally {
            set showing ""
        }
        if {$question == $questions} {
            break
        }
    }
    expr {!$isOver}
}

# Ends the input, also for a question that is waiting further out.
proc ::moo::shell::prompt::finish {} {
    variable isOver 1
}

# Leaves the line of a prompt that is showing. It is asked again after the next question.
proc ::moo::shell::prompt::putAside {} {
    variable library
    variable showing
    if {$showing ne "" && $library ne ""} {
        ::moo::Readline $library $showing
    }
    end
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
    variable questions
    set question $questions
    say $prompt ""
    awaitInput
    if {$question != $questions} {
        return
    }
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
