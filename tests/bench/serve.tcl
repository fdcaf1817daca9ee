# The time to a reply with 200 clients connected, beside ToastStunt: serve.tcl MOOSH ?world ...?
#
# A reply is timed by its client, from just before it writes a line until it has read the answer.

source [file join [file dirname [info script]] servers.tcl]

set chosen [lassign $argv moosh]
set clients 200

# Each client waits for its answer before the next one speaks.
proc inTurn {sockets line answer} {
    lmap socket $sockets {
        set sent [clock microseconds]
        puts $socket $line
        flush $socket
        awaitAnswer $socket $answer $sent
    }
}

proc allAtOnce {sockets line answer} {
    set times [lmap socket $sockets {
        set sent [clock microseconds]
        puts $socket $line
        flush $socket
        set sent
    }]
    lmap socket $sockets sent $times {awaitAnswer $socket $answer $sent}
}

proc awaitAnswer {socket answer sent} {
    set reply [gets $socket]
    set waited [expr {[clock microseconds] - $sent}]
    expect "the server" $answer $reply
    return $waited
}

proc percentile {times percent} {
    expr {[lindex [lsort -integer $times] [expr {[llength $times] * $percent / 100}]] / 1000.0}
}

proc compareOn {title world players line answer} {
    set servers [startServers $::moosh TOASTSTUNT $world $players]
    $world destroy
    foreach server [dict values $servers] {
        $server block
    }
    foreach {manner speak} {"one at a time" inTurn "all at once" allAtOnce} {
        set times {}
        for {set round 0} {$round < 15} {incr round} {
            dict for {name server} $servers {
                dict lappend times $name {*}[$speak [$server sockets] $line $answer]
            }
        }
        set cells {}
        foreach percent {50 99} {
            set ours [percentile [dict get $times MOOSH] $percent]
            lappend cells $ours [expr {[dict exists $times TOASTSTUNT]
                ? [percentile [dict get $times TOASTSTUNT] $percent] / $ours : "-"}]
        }
        row $title $manner {*}$cells
    }
}

proc isChosen {name} {
    expr {$::chosen eq "" || $name in $::chosen}
}

heading world speaking "median, ms" ToastStunt "99th percentile, ms" ToastStunt
if {[isChosen tiny]} {
    set world [moo world new]
    set players [$world eval -vars [list count:int $clients] {
        add_verb(#2, {player, "rxd", "ping"}, {"none", "none", "none"});
        set_verb_code(#2, "ping", {"notify(player, \"pong\");"});
        players = {};
        for i in [1..count]
            players = {@players, create(#1)};
            set_player_flag(players[$], 1);
            move(players[$], #2);
        endfor
        return players;
    }]
    simplifyLogin $world
    withServers {compareOn tiny $world $players ping pong}
}
foreach core [cores] {
    if {[isChosen [file rootname [file tail $core]]]} {
        set world [moo world new -load $core]
        set players [populate $world $clients]
        withServers {compareOn [file tail $core] $world $players inventory "You are empty-handed."}
    }
}
puts "\nToastStunt's columns are its time as a multiple of ours."
