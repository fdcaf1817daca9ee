# What the parts of the benchmark share: timing, and running the real servers.

package require moo

set here [file dirname [file normalize [info script]]]

proc setting {name} {
    expr {[info exists ::env($name)] ? $::env($name) : ""}
}

proc slurp {path} {
    set channel [open $path]
    try {
        read $channel
    } finally {
        close $channel
    }
}

# The best time of each script in milliseconds. They take turns, so that a busy spell on the
# machine falls on all alike.
proc race {scripts} {
    set best [lrepeat [llength $scripts] Inf]
    for {set round 0} {$round < 7} {incr round} {
        set best [lmap script $scripts old $best {
            expr {min($old, [lindex [uplevel 1 [list time $script]] 0] / 1000.0)}
        }]
    }
    return $best
}

proc expect {what expected actual} {
    if {$actual ne $expected} {
        error "$what gave $actual, not $expected"
    }
}

# A row of a Markdown table. Floats get three significant digits or so.
proc row {args} {
    puts "| [join [lmap cell $args {
        if {[string is double -strict $cell] && ![string is entier $cell]} {
            format [expr {$cell >= 100 ? "%.0f" : $cell >= 1 ? "%.1f" : "%.2g"}] $cell
        } else {
            set cell
        }
    }] { | }] |"
}

proc heading {args} {
    puts ""
    row {*}$args
    row {*}[lrepeat [llength $args] ---]
}

proc scratchFile {name} {
    if {![info exists ::scratch]} {
        close [file tempfile ::scratch]
    }
    lappend ::scratchFiles $::scratch $::scratch-$name
    return $::scratch-$name
}

proc removeScratchFiles {} {
    if {[info exists ::scratchFiles]} {
        file delete -force {*}$::scratchFiles
    }
}

# The words that start a server's emergency console.
proc serverCommand {server database} {
    set files [list -l [scratchFile log] $database [scratchFile out.db]]
    set arguments [dict get [dict create \
        TOASTSTUNT [list -e -O --no-ipv6 -4 127.0.0.1 {*}$files] \
        LAMBDAMOO [list -e {*}$files -O -a 127.0.0.1]] $server]
    list [setting $server] {*}$arguments
}

# Evaluates an expression at that console, and gives what it prints for it.
proc onServer {server database expression} {
    catch {exec {*}[serverCommand $server $database] << ";$expression\nabort\n" 2>@1} output
    expr {[regexp -line {=> (.*)$} $output -> result] ? $result : $output}
}

# Gives a world the verb #0:bench, and lifts the limits that a server would run it under.
proc installBench {world code} {
    $world eval {
        if (!("server_options" in properties(#0)))
            add_property(#0, "server_options", create(#-1), {player, "r"});
        endif
        for name in ({"fg_ticks", "fg_seconds"})
            `add_property($server_options, name, 0, {player, "r"}) ! E_INVARG';
            $server_options.(name) = 1000000000;
        endfor
        add_verb(#0, {player, "rxd", "bench"}, {"this", "none", "this"});
    }
    $world program #0:bench $code
}
