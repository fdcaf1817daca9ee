# Typed commands on real cores, beside the servers: commands.tcl MOOSH ?command or core ...?
#
# Twenty players are connected in one room. One sends a batch of lines all at once, and the
# processor time that the server spends until it has answered the last is divided among them.

source [file join [file dirname [info script]] servers.tcl]

set chosen [lassign $argv moosh]

# Each command's name, its line, how many make a batch, and a pattern for a line of its answer.
# Mail is sent to each of the other players in turn, whose name stands for the %s.
set commands {
    look look 200 {*Pab, *Pat are here.}
    say {say Hello there.} 200 {Paa says, "Hello there."}
    who @who 40 {Total: 20 *}
    mail_list @mail 60 {*10:*Paa*Greetings}
    mail_read {@read 5} 200 {How are you?}
    mail_send {@qsend %s subj=Greetings How are you?} 38 {You have *mail*}
}

# Stands for a Server, with the connections of a world in this process.
oo::class create Embedded {
    variable World Connections Heard

    constructor {world players} {
        set World $world
        set Heard {}
        $World start
        set Connections [lmap player $players {$World connect -player $player}]
    }

    destructor {
        $World destroy
    }

    method pid {} {
        pid
    }

    method type {client lines} {
        set connection [lindex $Connections $client]
        foreach line $lines {
            lappend Heard [$connection send $line]
        }
    }

    method heard {} {
        concat {*}$Heard[set Heard {}] {*}[lmap connection $Connections {$connection read}]
    }
}

# The lines in order, less what depends on the clock.
proc timeless {lines} {
    lsort [lmap line $lines {
        regsub -all {\s+} [regsub -all {\m(an?|\d+) (second|minute)s?|\d+} $line 0] " "
    }]
}

# Microseconds for each line, for each contender that answers as we do: the best of five turns.
proc timeBatch {contenders lines pattern} {
    set best [dict map {name -} $contenders {expr {Inf}}]
    for {set round 0} {$round < 5} {incr round} {
        dict for {name least} $best {
            set contender [dict get $contenders $name]
            $contender heard
            set before [processorTime [$contender pid]]
            $contender type 0 $lines
            set time [expr {([processorTime [$contender pid]] - $before) * 1000 / [llength $lines]}]
            dict set best $name [expr {min($time, $least)}]
        }
        # A server's last lines may be waiting for TCP's delayed acknowledgement.
        after 50
        set answers [dict map {name -} $best {[dict get $contenders $name] heard}]
        set ours [dict get $answers MOOSH]
        if {[llength [lsearch -all $ours $pattern]] < [llength $lines]} {
            error "[lindex $lines 0] was not answered with $pattern, but [lrange $ours 0 30]"
        }
        set best [dict remove $best {*}[dissenters $answers [lindex $lines 0]]]
    }
    return $best
}

# A server may lack something that a core needs, and must not be timed on the error.
proc dissenters {answers command} {
    set expected [timeless [dict get $answers MOOSH]]
    dict keys [dict filter $answers script {name heard} {
        foreach line [timeless $heard] ourLine $expected {
            if {$line ne $ourLine} {
                puts stderr "$name is left out: to $command it answered \"$line\", not \"$ourLine\""
                break
            }
        }
        expr {$line ne $ourLine}
    }]
}

# Prints a core's rows, and gives how many times as fast as the faster server we are in each.
proc compareOn {core commands} {
    set world [moo world new -load $core]
    set players [populate $world 20]
    set contenders [startServers $::moosh {TOASTSTUNT LAMBDAMOO} $world $players]
    dict set contenders EMBEDDED [Embedded new $world $players]
    foreach contender [dict values $contenders] {
        $contender type 0 [lrepeat 10 {@qsend Paa subj=Greetings How are you?}]
        $contender type 0 {{@read 1-10}}
    }
    heading [file tail $core] "`moosh serve`, us" ToastStunt LambdaMOO "`\$c send`, us"
    set gains {}
    foreach {name line count pattern} $commands {
        set lines {}
        for {set i 0} {$i < $count} {incr i} {
            lappend lines [string map [list %s [playerName [expr {1 + $i % 19}]]] $line]
        }
        set times [timeBatch $contenders $lines $pattern]
        set ours [dict get $times MOOSH]
        set ratios [dict map {- time} [dict remove $times MOOSH EMBEDDED] {expr {$time / $ours}}]
        row $name $ours {*}[dict values [dict merge {TOASTSTUNT - LAMBDAMOO -} $ratios]] \
            [dict get $times EMBEDDED]
        if {$ratios ne ""} {
            lappend gains [tcl::mathfunc::min {*}[dict values $ratios]]
        }
    }
    [dict get $contenders EMBEDDED] destroy
    return $gains
}

set named [concat {*}[lmap {name line count pattern} $commands {
    expr {$name in $chosen ? [list $name $line $count $pattern] : ""}
}]]
set namedCores [lmap core [cores] {
    expr {[file rootname [file tail $core]] in $chosen ? $core : [continue]}
}]
set gains {}
foreach core [expr {$namedCores ne "" ? $namedCores : [cores]}] {
    withServers {
        lappend gains {*}[compareOn $core [expr {$named ne "" ? $named : $commands}]]
    }
}
if {$gains ne ""} {
    puts "\nThe servers' columns are their time as a multiple of that of `moosh serve`."
    puts [format "Geometric mean against the faster server: %.2f" \
        [expr {[tcl::mathop::* {*}$gains] ** (1.0 / [llength $gains])}]]
}
