# What the benchmarks of typed commands share: a core with players in it, servers, and clients.

source [file join [file dirname [info script]] measure.tcl]

# Those in the list CORES, or else the one in CORE.
proc cores {} {
    expr {[setting CORES] ne "" ? [setting CORES] : [setting CORE] ne "" ? [list $::env(CORE)] : {}}
}

# From now on, a client logs in by typing a player's number.
proc simplifyLogin {world} {
    $world program #0:do_login_command {return args ? toobj(args[1]) | 0;}
}

# Has the core's own `create` make players called Paa, Pab and so on, and gives their numbers.
proc populate {world count} {
    $world eval {$login.create_enabled = 1;}
    if {[$world eval {"encrypt_password" in verbs($login)}]} {
        $world program {$login:encrypt_password} {return args[1];}
    }
    set players {}
    for {set i 0} {$i < $count} {incr i} {
        set connection [$world connect]
        set reply [$connection send "create [playerName $i] secret99"]
        lappend players [$connection player]
        if {[string match #-* [$connection player]]} {
            error "the core made no player: $reply"
        }
        $connection close
    }
    simplifyLogin $world
    return $players
}

proc playerName {index} {
    format P%c%c [expr {97 + $index / 26}] [expr {97 + $index % 26}]
}

proc freePort {} {
    set probe [socket -server list -myaddr 127.0.0.1 0]
    set port [lindex [chan configure $probe -sockname] 2]
    close $probe
    return $port
}

# The milliseconds that all of a process's threads have run for, once it has finished what it was
# doing: that brings the count up to date, and takes in the tasks that it forked. It needs Linux.
proc processorTime {pid} {
    after 2
    while {$pid != [pid] && [regexp {\) [RD] } [slurp /proc/$pid/stat]]} {
        after 2
    }
    set nanoseconds 0
    foreach path [glob /proc/$pid/task/*/schedstat] {
        incr nanoseconds [lindex [slurp $path] 0]
    }
    expr {$nanoseconds / 1e6}
}

# A process that serves a copy of a world on 127.0.0.1, with a client for each of some players.
oo::class create Server {
    variable Pid Sockets Heard

    # `name` is MOOSH, TOASTSTUNT or LAMBDAMOO.
    constructor {name program database players} {
        set port [freePort]
        set files [list -l [scratchFile $name.log] $database [scratchFile $name.out]]
        set command [dict get [dict create \
            MOOSH [list [info nameofexecutable] $program serve -db $database -port $port] \
            TOASTSTUNT [list $program -O --no-ipv6 -4 127.0.0.1 {*}$files -p $port] \
            LAMBDAMOO [list $program {*}$files -O -a 127.0.0.1 $port]] $name]
        set Sockets {}
        set Pid [exec {*}$command < /dev/null >& [scratchFile $name.err] &]
        foreach player $players {
            set socket [my Dial $port]
            chan configure $socket -translation crlf -buffersize 65536 -blocking 0
            chan event $socket readable [namespace code [list my Hear $socket]]
            lappend Sockets $socket
            set Heard($socket) ""
            my type [expr {[llength $Sockets] - 1}] [list $player inventory]
        }
    }

    destructor {
        if {[info exists Pid]} {
            exec kill -KILL $Pid
            foreach socket $Sockets {
                close $socket
            }
        }
    }

    method pid {} {
        return $Pid
    }

    method sockets {} {
        return $Sockets
    }

    # Has a client send the lines all at once, and waits for the answer to the last.
    method type {client lines} {
        set socket [lindex $Sockets $client]
        puts $socket [join [linsert [linsert $lines end-1 "SUFFIX -done-"] end SUFFIX] \n]
        flush $socket
        set timer [after 30000 [list set [my varname Heard]($socket) timeout]]
        while {[string first -done-\n $Heard($socket)] < 0} {
            if {$Heard($socket) eq "timeout" || [eof $socket]} {
                error "no answer to [lindex $lines end]"
            }
            vwait [my varname Heard]($socket)
        }
        after cancel $timer
        set Heard($socket) [string map {-done-\n ""} $Heard($socket)]
    }

    # Takes the lines that all the clients have been sent.
    method heard {} {
        set text ""
        foreach socket $Sockets {
            append text $Heard($socket) [read $socket]
            set Heard($socket) ""
        }
        lrange [split $text \n] 0 end-1
    }

    # From now on the caller reads the sockets itself, and they wait until there is something.
    method block {} {
        my type 0 inventory
        my heard
        foreach socket $Sockets {
            chan event $socket readable ""
            chan configure $socket -blocking 1
        }
    }

    method Dial {port} {
        for {set tries 0} {$tries < 500} {incr tries} {
            if {![catch {socket 127.0.0.1 $port} socket]} {
                return $socket
            }
            after 20
        }
        error "the server did not start: $socket"
    }

    method Hear {socket} {
        append Heard($socket) [read $socket]
        if {[eof $socket]} {
            chan event $socket readable ""
        }
    }
}

# A dict of servers by name: moosh, and each peer in `peers` that is there and can hold the world.
proc startServers {moosh peers world players} {
    set servers {}
    foreach {name format} {MOOSH {} TOASTSTUNT {-format 17} LAMBDAMOO {-format 4}} {
        set program [expr {$name eq "MOOSH" ? $moosh : $name in $peers ? [setting $name] : ""}]
        set database [scratchFile $name.db]
        if {$program ne "" && ![catch {$world save $database {*}$format}]} {
            dict set servers $name [Server new $name $program $database $players]
        }
    }
    return $servers
}

# Runs a script, and leaves no server behind even if it fails.
proc withServers {script} {
    try {
        uplevel 1 $script
    } finally {
        foreach server [info class instances Server] {
            $server destroy
        }
        removeScratchFiles
    }
}
