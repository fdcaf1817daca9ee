# Lines of standard input, decoded and counted, for the console and for MOO's read().

namespace eval ::moo::shell::input {
    # The options of moo::source that choose an encoding.
    variable options {}

    variable count 0
    variable decodes ""
    variable hasWarned 0
}

# Sets the caller's variable to the next line. Returns `line`, `end` or `blocked`.
proc ::moo::shell::input::take {lineName blocks} {
    upvar 1 $lineName line
    variable count
    variable decodes
    variable options
    if {$decodes eq ""} {
        set decodes [expr {
            ![isTerminal stdin] && ($options ne "" || [chan configure stdin -encoding] eq "utf-8")
        }]
        if {$decodes} {
            chan configure stdin -encoding iso8859-1
        }
    }
    set line ""
    chan configure stdin -blocking $blocks
    set hasFailed [catch {gets stdin line} length]
    set isBlocked [chan blocked stdin]
    chan configure stdin -blocking 1
    if {$hasFailed} {
        complain "moosh: $length"
        return end
    } elseif {$length < 0} {
        return [expr {$isBlocked ? "blocked" : "end"}]
    }
    incr count
    if {$decodes} {
        set line [Decode $line]
    }
    if {$count == 1} {
        regsub {^\uFEFF} $line "" line
    }
    return line
}

proc ::moo::shell::input::Decode {bytes} {
    variable count
    variable hasWarned
    variable options
    if {$count == 1 && [regexp {^(\xFF\xFE|\xFE\xFF|.?\0)} $bytes]} {
        fail "the console cannot read UTF-16 a line at a time: use \"moosh -\", or name the file"
    }
    lassign [moo::source::choose $bytes $options] encoding isGuess
    if {$isGuess && !$hasWarned} {
        set hasWarned 1
        warnOfGuess stdin $count
    }
    encoding convertfrom $encoding $bytes
}

# While the script runs, a task that reads from the player gets the next line. No line is taken
# until one does.
proc ::moo::shell::input::whileAnswering {world player script} {
    set keyboard [list ::moo::Keyboard $world $player]
    {*}$keyboard listen [list [namespace which Await] $keyboard]
    try {
        uplevel 1 $script
    } finally {
        {*}$keyboard listen ""
        catch {chan event stdin readable ""}
    }
}

# Runs a script that reads lines itself, in the middle of `whileAnswering`.
proc ::moo::shell::input::withoutAnswering {script} {
    set handler [chan event stdin readable]
    chan event stdin readable ""
    try {
        uplevel 1 $script
    } finally {
        chan event stdin readable $handler
    }
}

# A standard input that is closed has ended.
proc ::moo::shell::input::Await {keyboard} {
    if {[catch {chan event stdin readable [list [namespace which Answer] $keyboard]}]} {
        {*}$keyboard answer
    }
}

proc ::moo::shell::input::Answer {keyboard} {
    if {[{*}$keyboard waits]} {
        try {
            set outcome [take line 0]
        } trap {MOO SHELL} {} {
            complain "moosh: read() cannot take UTF-16"
            set outcome end
        }
        switch $outcome {
            blocked {return}
            line {{*}$keyboard answer $line}
            end {{*}$keyboard answer}
        }
    }
    chan event stdin readable ""
}
