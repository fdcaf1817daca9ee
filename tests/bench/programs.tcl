# The programs and a real core's verbs, beside the servers, Lua and plain Tcl.

source [file join [file dirname [info script]] measure.tcl]

set results {
    errors 2533325  int_loop 459  list_append 400000  mandelbrot 15461  maps 330467400
    matrix 1124  merge_sort 6535193  patterns 1488895  properties 2000001  range_assign 150779
    scatter 33599998  sieve 10280  string_build 2184000  string_scan 972000  verb_calls 317811
}

# Programs in the idiom of real cores, which have a mean of their own.
set idioms {
    computed_names 400000  eval_statements 100094446  lifecycle 120000  literals 200998894
    messages 6377790  queue 60150  records 2500400000  repeated_eval 690000
    room_contents 1440000  string_sets 14072920  waifs 2200000
}

proc onClone {world} {
    set clone [$world clone]
    try {
        $clone eval #0:bench()
    } finally {
        $clone destroy
    }
}

proc onLua {arguments} {
    exec [setting LUA] {*}$arguments
}

# For each peer that can run the program: a script that does, and one that only starts up.
proc peersOf {name world} {
    set peers {}
    foreach {server format} {TOASTSTUNT 17 LAMBDAMOO 4} {
        # Format 4 can hold a call of a function that LambdaMOO lacks.
        if {$format == 4 && [$world eval {index(toliteral(verb_code(#0, "bench")), "new_waif(")}]} {
            continue
        }
        set database [scratchFile $format.db]
        if {[setting $server] ne "" && ![catch {$world save $database -format $format}]} {
            dict set peers $server [list [list onServer $server $database #0:bench()] \
                [list onServer $server $database 0]]
        }
    }
    set stem $::here/programs/$name
    if {[setting LUA] ne "" && [file exists $stem.lua]} {
        dict set peers LUA [list [list onLua [list $stem.lua]] [list onLua {-e {}}]]
    }
    if {[file exists $stem.tcl]} {
        dict set peers TCL [list [list apply [list {} [slurp $stem.tcl]]] {}]
    }
    return $peers
}

# Prints a program's row, and gives how many times as fast we are as the faster server.
proc compare {name world code {result ""}} {
    installBench $world $code
    set ours [onClone $world]
    expect "moo, on $name," [expr {$result eq "" ? $ours : $result}] $ours
    set peers [peersOf $name $world]
    dict for {peer scripts} $peers {
        expect "$peer, on $name," $ours [eval [lindex $scripts 0]]
    }
    set times [lassign [race [concat [list [list onClone $world]] {*}[dict values $peers]]] time]
    set ratios {TOASTSTUNT - LAMBDAMOO - LUA - TCL -}
    foreach peer [dict keys $peers] {whole startup} $times {
        dict set ratios $peer [expr {($whole - $startup) / $time}]
    }
    row $name $time {*}[dict values $ratios]
    $world destroy
    tcl::mathfunc::min Inf {*}[lsearch -all -inline -not [lrange [dict values $ratios] 0 1] -]
}

proc isChosen {name} {
    expr {$::argv eq "" || $name in $::argv}
}

# Prints the programs' rows, and gives the geometric mean of their ratios but for `maps`, or "-".
proc compareAll {programs} {
    set logs {}
    dict for {name result} $programs {
        if {[isChosen $name]} {
            set ratio [compare $name [moo world new] [slurp $::here/programs/$name.moo] $result]
            if {$name ne "maps" && $ratio < Inf} {
                lappend logs [expr {log($ratio)}]
            }
        }
    }
    if {$logs eq ""} {
        return -
    }
    format %.2f [expr {exp([tcl::mathop::+ {*}$logs] / [llength $logs])}]
}

heading program "moo, ms" ToastStunt LambdaMOO Lua Tcl
set mean [compareAll $results]
if {[setting CORE] ne "" && [isChosen core]} {
    compare core [moo world new -load [setting CORE]] [slurp $here/core.moo]
}
puts "\nThe other columns are each peer's time as a multiple of ours."
puts "Geometric mean against the faster server, without maps and core: $mean"
heading idiom "moo, ms" ToastStunt LambdaMOO Lua Tcl
puts "\nGeometric mean against the faster server: [compareAll $idioms]"
removeScratchFiles
