# What coverage and a profile cost.

source [file join [file dirname [info script]] measure.tcl]

proc measureTools {name plain code} {
    installBench $plain $code
    set covered [$plain clone]
    $covered configure -coverage 1
    set run {eval #0:bench()}
    expect "$name, with coverage," [$plain {*}$run] [$covered {*}$run]
    lassign [race [list [list $plain {*}$run] [list $covered {*}$run] \
        [list $plain profile [list $plain {*}$run]]]] time withCoverage withProfile
    row $name $time [expr {$withCoverage / $time}] [expr {$withProfile / $time}]
    $covered destroy
    $plain destroy
}

heading program "plain, ms" "with -coverage" "in a profile"
measureTools assignments [moo world new] {for i in [1..5000000] a = i; b = a; c = b; endfor}
foreach name {int_loop mandelbrot sieve string_scan verb_calls} {
    measureTools $name [moo world new] [slurp $here/programs/$name.moo]
}
puts "\nThe last two columns are multiples of the first."
