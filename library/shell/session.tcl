# The world in which a script or the console runs code, and the connection that shows what the
# player is told.

::moo::shell::use world

namespace eval ::moo::shell::session {
    variable world
    variable given
    variable player
    variable connection ""
    variable isMuted 0
    variable isShutDown 0

    # Is called with each line for the player.
    variable printer ::moo::shell::say
}

proc ::moo::shell::session::begin {options} {
    variable given $options
    if {[dict exists $given -player] && ![regexp {^(#-?\d+$|[^#])} [dict get $given -player]]} {
        usageError "-player needs a player's name, or an object such as '#2' or '\$name', not\
            \"[dict get $given -player]\""
    }
    variable world [::moo::shell::world::create $given]
    variable player [if {[dict exists $given -player]} {
        $world eval -player [PlayerNamed [dict get $given -player]] player
    } else {
        $world eval player
    }]
    $world configure -shutdown [namespace which ShutDown]
    if {[::moo::shell::saving::isWanted]} {
        set ::moo::shell::outlivesOutput 1
        $world configure -dump [namespace which Save]
    }
    Unnoticed {
        try {
            variable connection [$world connect -player $player -output [namespace which Print]]
        } trap {MOO E_INVARG} {} {
            # An object that is not a player can run code, but cannot be told anything.
        }
    }
}

# The object that a number, a $name or a player's name stands for. No verb is run.
proc ::moo::shell::session::PlayerNamed {name} {
    variable world
    if {[string index $name 0] eq "#"} {
        return $name
    }
    set found [$world eval -ticks 2000000000 -seconds 600 -vars [list name $name] {
        if (name[1] == "$")
            object = `#0.(name[2..$]) ! E_PROPNF, E_INVIND';
            return typeof(object) == OBJ && valid(object) ? {object} | {};
        endif
        found = {};
        for candidate in (players())
            if (candidate.name == name)
                found = {@found, candidate};
            endif
        endfor
        return found;
    }]
    if {[llength $found] > 1} {
        usageError "-player \"$name\" could be [join $found { or }]"
    } elseif {[llength $found] == 0} {
        usageError "-player needs a player's name, or an object such as '#2' or '\$name', and\
            the world has no \"$name\""
    }
    lindex $found 0
}

# Saves the world if that was asked for and the code's status allows it. Returns the exit status.
proc ::moo::shell::session::end {status} {
    variable given
    if {$status != 0} {
        if {[dict exists $given -save]} {
            complain "moosh: \"[dict get $given -save]\" is not saved, because the code failed"
        }
        return $status
    }
    Undisturbed {
        variable connection
        if {$connection ne ""} {
            Unnoticed {$connection close}
        }
        if {[dict exists $given -save]} {
            Save
        }
    }
    return $::moo::shell::isOutputLost
}

proc ::moo::shell::session::Save {} {
    variable world
    Undisturbed {::moo::shell::saving::save $world}
}

# Signals that nothing else has trapped are ignored while the script runs.
proc ::moo::shell::session::Undisturbed {script} {
    uplevel 1 [list ::moo::Trap list [list ::moo::Trap -others list $script]]
}

# Runs code, and prints its result or else its error, which `name` places. Returns the exit status.
proc ::moo::shell::session::run {name code prefix args} {
    variable given
    variable player
    variable world
    if {[dict exists $given -literal]} {
        lappend args -literal
    }
    try {
        ::moo::Trap "" {
            set result [$world eval -player $player {*}$args $code]
            if {[HasResult $code]} {
                say $prefix$result
            }
            RunDueTasks
        }
        return 0
    } trap {TCL CANCEL} {message options} {
        complain "$name[Explain interrupted $message $options]"
        return 130
    } trap MOO {message options} {
        complain "$name[Explain $message $message $options]"
        return 1
    }
}

# Gives a turn to the tasks that are due, such as that of a `fork (0)`.
proc ::moo::shell::session::RunDueTasks {} {
    variable world
    variable player
    $world eval -player $player {suspend(0)}
}

# Code with neither a `return` nor a final expression gives a 0 that nobody asked for.
proc ::moo::shell::session::HasResult {code} {
    set last ";"
    foreach token [moo tokens $code] {
        lassign $token kind first end
        if {$kind eq "keyword"} {
            set last [string tolower [string range $code $first $end]]
            if {$last eq "return"} {
                return 1
            }
        } elseif {$kind ne "comment"} {
            set last [expr {$kind eq "operator" ? [string index $code $first] : ""}]
        }
    }
    expr {$last ne ";" && ![string match end* $last]}
}

# The headline, then MOO's part of errorInfo without Tcl's.
proc ::moo::shell::session::Explain {headline message options} {
    set trace [string range [dict get $options -errorinfo] [string length $message] end]
    set trace [regsub {\n    (?:while executing|invoked from within)\n.*} $trace ""]
    # A single frame is the one that the message names.
    if {$headline eq $message} {
        set trace [regsub {\n    \(MOO [^\n]*$} $trace ""]
    }
    return $headline$trace
}

# Running code in a world is not logging in to it, and must leave no mark on what is saved. With one
# tick each, the database's user_connected and its kin end before they do anything.
proc ::moo::shell::session::Unnoticed {script} {
    variable isMuted 1
    variable world
    set settings [dict filter [$world configure] key -log -ticks]
    $world configure -log "" -ticks 1
    try {
        uplevel 1 $script
    } finally {
        $world configure {*}$settings
        set isMuted 0
    }
}

proc ::moo::shell::session::Print {line} {
    variable isMuted
    variable printer
    if {!$isMuted} {
        {*}$printer $line
    }
}

proc ::moo::shell::session::ShutDown {message} {
    variable isShutDown 1
    complain $message
}
