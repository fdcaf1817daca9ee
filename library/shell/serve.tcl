# moosh serve: starts a world, listens for clients, and saves and stops when told to.

::moo::shell::use client
::moo::shell::use world

namespace eval ::moo::shell::serve {
    # Where Tcl does the waiting, it cannot watch a descriptor above 1023.
    variable mostClients 500

    # Without -memory, a world may take this many times what it took when loaded, and this more.
    variable growth 4
    variable spareBytes 1073741824

    variable checkpointTimer ""

    # The exit status, once it is time to stop.
    variable status
}

proc ::moo::shell::serve::main {words} {
    set given [dict merge {-address 127.0.0.1 -port 7777} \
        [options words {-address -db -encoding -files -format -import -memory -port -save}]]
    if {[llength $words] > 0} {
        usageError "serve takes only options, not \"[lindex $words 0]\": a database follows -db"
    }
    if {![dict exists $given -db] && ![dict exists $given -import]} {
        usageError "serve needs -db file"
    }
    set port [dict get $given -port]
    if {![regexp {^(0|[1-9]\d{0,4})$} $port] || $port > 65535} {
        usageError "-port needs a number from 0 to 65535, not \"$port\""
    }

    set world [::moo::shell::world::create $given]
    ::moo::TakeOverWaiting
    set listener [Listen $world [dict get $given -address] $port]
    lassign [chan configure $listener -sockname] address - port
    $world configure -port $port
    $world configure -shutdown [list [namespace which Soon] Stop $world 0]
    if {![dict exists $given -memory]} {
        $world configure -memory [DefaultMemory $world]
    }
    set ::moo::shell::outlivesOutput 1
    # A signal comes in the middle of anything, a save included, so it waits for the event loop.
    set handler [list [namespace which Soon] Signalled $world]
    ::moo::Trap $handler {
        ::moo::Trap -others $handler {
            set status [WithoutWaitingForLog {Serve $world "$address port $port"}]
        }
    }
    close $listener
    return $status
}

proc ::moo::shell::serve::Soon {name args} {
    after 0 [list [namespace which $name] {*}$args]
}

proc ::moo::shell::serve::DefaultMemory {world} {
    variable growth
    variable spareBytes
    expr {$growth * [::moo::Serving $world memory] + $spareBytes}
}

# A pipe whose reader has stopped reading would otherwise hold up the server, and so its last save.
proc ::moo::shell::serve::WithoutWaitingForLog {script} {
    if {[isTerminal stderr] || [catch {chan configure stderr -blocking 0}]} {
        return [uplevel 1 $script]
    }
    try {
        uplevel 1 $script
    } finally {
        for {set tries 0} {$tries < 100 && [chan pending output stderr] > 0} {incr tries} {
            after 10
            # Tcl would leave the rest to the event loop, which must not run the world any more.
            catch {
                chan configure stderr -blocking 1 -blocking 0
                flush stderr
            }
        }
        if {[chan pending output stderr] == 0} {
            catch {chan configure stderr -blocking 1}
        }
    }
}

# Returns the exit status.
proc ::moo::shell::serve::Serve {world place} {
    variable status
    if {[::moo::shell::saving::isWanted]} {
        $world configure -dump [list [namespace which Checkpoint] $world]
    }
    $world start
    if {[::moo::shell::saving::isWanted]} {
        ScheduleCheckpoint $world
    }
    say "Listening on $place"
    vwait [namespace current]::status
    return $status
}

proc ::moo::shell::serve::Listen {world address port} {
    # A look-up of a name would hold up every client.
    set ::tcl::unsupported::noReverseDNS 1
    try {
        socket -server [list [namespace which Accept] $world] -myaddr $address $port
    } on error message {
        fail "cannot listen on $address port $port: [regsub {^couldn't open socket: } $message {}]"
    }
}

proc ::moo::shell::serve::Clients {} {
    info class instances ::moo::shell::client::Client
}

proc ::moo::shell::serve::Accept {world socket address port} {
    variable mostClients
    set client [::moo::shell::client::Client new $socket]
    if {[llength [Clients]] > $mostClients} {
        set usual "*** Sorry, this server takes at most $mostClients connections. ***"
        foreach line [::moo::Serving $world full $usual] {
            $client print $line
        }
        $client destroy
    } else {
        $client join $world $address $port
    }
}

# As on the servers, the interval is read anew at each checkpoint, and counts from there.
proc ::moo::shell::serve::ScheduleCheckpoint {world} {
    variable checkpointTimer
    after cancel $checkpointTimer
    set checkpointTimer [after [expr {1000 * [::moo::Serving $world interval]}] \
        [list ::moo::Serving $world checkpoint]]
}

proc ::moo::shell::serve::Checkpoint {world} {
    try {
        Save $world
    } finally {
        ScheduleCheckpoint $world
    }
}

proc ::moo::shell::serve::Save {world} {
    if {[::moo::shell::saving::isWanted]} {
        ::moo::shell::saving::save $world
        complain "Saved $::moo::shell::saving::path"
    }
}

proc ::moo::shell::serve::Signalled {world signal} {
    variable status
    if {[info exists status]} {
        return
    } elseif {$signal in {SIGUSR1 SIGUSR2} && [::moo::Serving $world signal $signal]} {
        complain "$signal received, and dealt with by #0:handle_signal"
    } elseif {$signal eq "SIGUSR2" && [::moo::shell::saving::isWanted]} {
        ::moo::Serving $world checkpoint
    } elseif {$signal eq "SIGUSR2"} {
        complain "$signal received, but there is no -save to make a checkpoint in"
    } elseif {$signal eq "SIGUSR1" && ![::moo::Serving $world lambda]} {
        # ToastStunt reopens its log, where LambdaMOO shuts down.
        complain "$signal received, but there is no log file to reopen"
    } else {
        Stop $world 1 "shutdown signal received"
    }
}

# If the world cannot be saved, only a signal stops the server: a wizard can still mend what is in
# the way. If not even a rescue file holds the world, nothing does.
proc ::moo::shell::serve::Stop {world isSignal message} {
    variable status
    if {[info exists status]} {
        return
    }
    complain $message
    try {
        Save $world
        set status 0
    } trap {MOO UNSAVED} {- options} {
        if {$isSignal && [lindex [dict get $options -errorcode] 2] eq "RESCUED"} {
            set status 1
        }
    }
    if {[info exists status]} {
        Broadcast "*** Shutting down: $message ***"
        # Whatever the world did from now on would be lost.
        $world configure -clock virtual
    } else {
        complain "moosh: still serving, since the world is not saved"
        Broadcast "*** Not shutting down: the world could not be saved. See the server's log. ***"
    }
}

proc ::moo::shell::serve::Broadcast {line} {
    foreach client [Clients] {
        $client print $line
    }
}
