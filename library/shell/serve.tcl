# moosh serve: starts a world, listens for clients, and saves and stops when told to.

::moo::shell::use client
::moo::shell::use world

namespace eval ::moo::shell::serve {
    # Tcl waits with select(), which cannot watch a descriptor above 1023.
    variable mostClients 500

    # Why to stop: a list of the message and whether it came from a signal.
    variable request
}

proc ::moo::shell::serve::main {words} {
    set given [dict merge {-address 127.0.0.1 -port 7777} \
        [options words {-address -db -encoding -port -save}]]
    if {[llength $words] > 0} {
        usageError "serve takes only options, not \"[lindex $words 0]\": a database follows -db"
    }
    if {![dict exists $given -db]} {
        usageError "serve needs -db file"
    }
    set port [dict get $given -port]
    if {![regexp {^(0|[1-9]\d{0,4})$} $port] || $port > 65535} {
        usageError "-port needs a number from 0 to 65535, not \"$port\""
    }

    set world [::moo::shell::world::create $given]
    set listener [Listen $world [dict get $given -address] $port]
    lassign [chan configure $listener -sockname] address - port
    $world configure -port $port
    $world configure -shutdown [list [namespace which Request] 0]
    if {[dict exists $given -save]} {
        $world configure -dump [list [namespace which Save] $world $given]
    }
    ::moo::Trap -terminate [list [namespace which Request] 1 "shutdown signal received"] {
        $world start
        say "Listening on $address port $port"
        set status [Serve $world $given]
    }
    close $listener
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
        $client print "*** Sorry, this server takes at most $mostClients connections. ***"
        $client flush
        $client destroy
    } else {
        $client join $world $address $port
    }
}

proc ::moo::shell::serve::Request {isSignal message} {
    variable request [list $message $isSignal]
}

proc ::moo::shell::serve::Save {world given} {
    if {[dict exists $given -save]} {
        ::moo::shell::world::save $world [dict get $given -save]
        complain "Saved [dict get $given -save]"
    }
}

# Returns the exit status. If the world cannot be saved, only a signal stops the server: a wizard
# can still mend what is in the way.
proc ::moo::shell::serve::Serve {world given} {
    variable request
    while {1} {
        if {![info exists request]} {
            vwait [namespace current]::request
        }
        lassign $request message isSignal
        unset request
        complain $message
        set status [catch {Save $world $given} problem]
        if {$status != 0} {
            complain "moosh: $problem"
        }
        if {$status == 0 || $isSignal} {
            Broadcast "*** Shutting down: $message ***"
            return $status
        }
        complain "moosh: still serving, since the world is not saved"
        Broadcast "*** Not shutting down: the world could not be saved. See the server's log. ***"
    }
}

proc ::moo::shell::serve::Broadcast {line} {
    foreach client [Clients] {
        $client print $line
        $client flush
    }
}
