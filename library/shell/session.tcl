# The world in which a script or the console runs code, and the connection that shows what the
# player is told.

::moo::shell::use input
::moo::shell::use world

source -encoding utf-8 [file join $::moo::shell::home .. players.tcl]

namespace eval ::moo::shell::session {
    variable world
    variable given
    variable player
    variable connection ""
    variable isLoggedIn 0
    variable isMuted 0
    variable isShutDown 0

    # Whether the code that is running is moosh's own, which the debugger leaves alone.
    variable isAside 0

    # Whether the user has aborted a task since the attempt began, which is no failure.
    variable isAborting 0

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
    set ::moo::shell::input::options [sourceOptions $given]
    variable player [if {[dict exists $given -player]} {
        $world eval -player [PlayerNamed [dict get $given -player] -player] player
    } else {
        $world eval player
    }]
    $world configure -shutdown [namespace which ShutDown]
    if {[::moo::shell::saving::isWanted]} {
        set ::moo::shell::outlivesOutput 1
        $world configure -dump [namespace which Save]
    }
    Connect
}

# Goes on as another player, who is named as for -player.
proc ::moo::shell::session::become {name} {
    variable world
    variable player [$world eval -player [PlayerNamed $name "become"] player]
    Connect
}

proc ::moo::shell::session::Connect {} {
    variable player
    variable world
    Disconnect
    Unnoticed {
        try {
            variable connection [$world connect -player $player -output [namespace which Print]]
        } trap {MOO E_INVARG} {} {
            # An object that is not a player can run code, but cannot be told anything.
        }
    }
}

# The database hears of it only if it heard of the login.
proc ::moo::shell::session::Disconnect {} {
    variable connection
    variable isLoggedIn
    if {$connection ne ""} {
        set close [list $connection close]
        set connection ""
        [expr {$isLoggedIn ? "aside" : "Unnoticed"}] $close
        set isLoggedIn 0
    }
}

# The object that a number, a $name or a player's name stands for. No verb is run.
proc ::moo::shell::session::PlayerNamed {name asker} {
    variable world
    if {[string index $name 0] eq "#"} {
        return $name
    }
    set evaluate [list $world eval -ticks 2000000000 -seconds 600 -vars]
    set found [::moo::players::matching $evaluate $name]
    if {[llength $found] > 1} {
        usageError "$asker \"$name\" could be [join $found { or }]"
    } elseif {[llength $found] == 0} {
        usageError "$asker needs a player's name, or an object such as '#2' or '\$name', and\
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
        Disconnect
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

# Runs code with these options of `eval`. It prints the result after `prefix`, or else the error
# after `place`, and returns the exit status.
proc ::moo::shell::session::run {place code prefix args} {
    variable given
    variable player
    variable world
    if {[dict exists $given -literal]} {
        lappend args -literal
    }
    attempt $place {
        if {"-frame" in $args} {
            Report $code $prefix [$world eval {*}$args $code]
        } else {
            ::moo::shell::input::whileAnswering $world $player {
                Report $code $prefix [$world eval -player $player {*}$args $code]
                RunDueTasks
            }
        }
    }
}

proc ::moo::shell::session::Report {code prefix result} {
    if {[HasResult $code]} {
        say $prefix$result
    }
}

# Runs a script that Ctrl-C stops, and prints any error after `place`. Returns the exit status.
proc ::moo::shell::session::attempt {place script} {
    variable isAborting 0
    try {
        uplevel 1 [list ::moo::Trap -instead "" $script]
        return 0
    } trap {TCL CANCEL} {message options} {
        complain "$place[Explain interrupted $message $options]"
        return 130
    } trap MOO {message options} {
        if {$isAborting && [dict get $options -errorcode] eq {MOO E_INTRPT}} {
            return 0
        }
        complain "$place[Explain $message $message $options]"
        return 1
    }
}

# Types a line as the player. That takes a real login, since a core keeps those who are away in a
# place where few commands work.
proc ::moo::shell::session::type {line} {
    variable connection
    variable player
    variable isLoggedIn
    variable world
    if {![query {valid(who) && is_player(who)} who:obj $player]} {
        fail "$player is not a player, and so cannot type commands"
    }
    if {!$isLoggedIn || ![query {who in connected_players(1)} who:obj $player]} {
        Disconnect
        set isLoggedIn 1
        set connection [$world connect -player $player -output [namespace which Print]]
    }
    $connection send $line
}

# The value of code that only looks at the world, with a wizard's permissions and these -vars.
proc ::moo::shell::session::query {code args} {
    variable world
    aside {$world eval -vars $args $code}
}

proc ::moo::shell::session::aside {script} {
    variable isAside
    set was $isAside
    set isAside 1
    try {
        uplevel 1 $script
    } finally {
        set isAside $was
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
        uplevel 1 [list [namespace which aside] $script]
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
