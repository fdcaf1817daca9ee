# What our commands cost beside the Tcl that they replace. The argument is the built setter.c.

source [file join [file dirname [info script]] measure.tcl]
load [lindex $argv 0] Setter

proc increment {n} {
    expr {$n + 1}
}

proc scatterInTcl {values args} {
    set required [llength [lsearch -all -not -regexp $args {^[?@]}]]
    set optional [llength [lsearch -all $args {[?]*}]]
    set spare [expr {[llength $values] - $required}]
    if {$spare < 0} {
        error "too few elements"
    }
    set rest [expr {max(0, $spare - $optional)}]
    set next 0
    foreach target $args {
        upvar 1 [string trimleft [lindex $target 0] ?@] variable
        if {[string index $target 0] eq "@"} {
            set variable [lrange $values $next [expr {[incr next $rest] - 1}]]
        } elseif {[string index $target 0] ne "?" || [incr spare -1] >= 0} {
            set variable [lindex $values [expr {[incr next] - 1}]]
        } elseif {[llength $target] > 1} {
            set variable [lindex $target 1]
        }
    }
    return $values
}

moo proc scattered {a ?b @rest z} {
    return $z
}

proc unpacked {args} {
    if {[llength $args] < 2} {
        error "too few arguments"
    }
    set a [lindex $args 0]
    if {[llength $args] > 2} {
        set b [lindex $args 1]
    }
    set rest [lrange $args 2 end-1]
    set z [lindex $args end]
    return $z
}

moo proc trailing {a @args} {
    return $a
}

proc variadic {a args} {
    return $a
}

# Nanoseconds for each of two commands, in a compiled loop, less the loop's own.
proc versus {title ours theirs {count 100000} {setup {}}} {
    lassign [race [lmap body [list $ours $theirs {}] {
        list apply [list {three six many each set pairs table} \
                "$setup; for {set i 0} {\$i < $count} {incr i} {$body}"] \
            {1 2 3} {1 2 3 4 5 6} [lrepeat 100 x] foreach set [lrepeat 100 {1 2}] \
            [dict create a 1 b 2 c 3 d 4]
    }]] first second idle
    set scale [expr {1e6 / $count}]
    row $title [expr {($first - $idle) * $scale}] [expr {($second - $idle) * $scale}] \
        [format "%.2f x" [expr {($first - $idle) / ($second - $idle)}]]
}

heading "ours, beside" "ours, ns" "theirs, ns" ratio
versus "`moo eval -vars`, a Tcl procedure" {moo eval -vars {n:int 1} {n + 1}} {increment 1}
versus "`mset`, a C setter" {mset a 1 b 2 c 3} {setter a 1 b 2 c 3}
versus "`scatter`, a C setter" {scatter $three a b c} {setter a 1 b 2 c 3}
versus "`scatter`, compiled `lassign`" {scatter $three a b c} {lassign $three a b c}
versus "`scatter` with `?` and `@`, a Tcl procedure" \
    {scatter $six a ?b {?c 8} @d e} {scatterInTcl $six a ?b {?c 8} @d e} 20000
versus "`moo proc`, a `proc` that unpacks" {scattered 1 2 3 4 5} {unpacked 1 2 3 4 5}
versus "`moo each`, uncompiled `foreach`" \
    {moo each x list $many {set y $x}} {$each x $many {set y $x}} 2000
versus "`moo or` of two scripts, uncompiled `set`" {moo or {list} {set three}} {$set x 1}

heading "ours, beside compiled Tcl" "ours, ns" "theirs, ns" ratio
versus "`mset`, three `set`s" {mset a 1 b 2 c 3} {set a 1; set b 2; set c 3}
versus "`scatter` with `=`, `lassign` and `if`" {scatter $three a b c {?d = {$a + 1}}} \
    {lassign $three a b c d; if {[llength $three] < 4} {set d [expr {$a + 1}]}}
versus "`scatter` with `:=`, `lassign` and `if`" {scatter $three a b c {?d := {$a.txt}}} \
    {lassign $three a b c d; if {[llength $three] < 4} {set d $a.txt}}
versus "`moo proc` with `@args`, `proc` with `args`" {trailing 1 2 3} {variadic 1 2 3}
versus "`moo or -nonempty`, `if`" {set y [moo or -nonempty {set each} {set set}]} \
    {set y [if {$each ne ""} {set each} else {set set}]}
versus "`moo or`, `if`" {set y [moo or {set i} {set set}]} {set y [if {$i} {set i} else {set set}]}
versus "`moo and`, `if`" {set y [moo and {set i} {set set}]} \
    {set y [if {$i} {set set} else {list 0}]}
versus "`moo each list`, `foreach`" {moo each x list $many {set y $x}} \
    {foreach x $many {set y $x}} 1000
versus "`moo each count`, `for`" {moo each x count 100 {set y $x}} \
    {for {set x 0} {$x < 100} {incr x} {set y $x}} 1000
versus "`moo each dict`, `dict for`" {moo each {k v} dict $table {set y $v}} \
    {dict for {k v} $table {set y $v}} 20000
versus "`moo each chars`, `foreach` and `split`" {moo each c chars $many {set y $c}} \
    {foreach c [split $many ""] {set y $c}} 500
versus "`moo each -scatter`, `foreach` and `lassign`" {moo each -scatter {a b} list $pairs {}} \
    {foreach pair $pairs {lassign $pair a b}} 1000
versus "`moo each &list`, `lmap`" {moo each x &list many {set x $i}} \
    {set many [lmap x $many {set i}]} 300
versus "`moo each -scatter &list`, `lmap`" {moo each -scatter {a b} &list pairs {incr b}} \
    {set pairs [lmap pair $pairs {lassign $pair a b; list $a [incr b]}]} 100

proc colour {} {
    return $::colour
}

proc colour-setter {value} {
    set ::colour $value
}

# As versus, with variables for the places to change.
proc placeVersus {title ours theirs} {
    set setup {
        mset set set x 0 j 1 l {1 2 3} d {k 1 list {}} s [string repeat x 20] a(k) 1 which l
        moo define guarded -type integer 0
    }
    versus $title $ours $theirs 20000 $setup
}

heading "places, beside an uncompiled `set`" "ours, ns" "theirs, ns" ratio
namespace ensemble create -command ::ensemble -map {set ::set}
placeVersus "`set` through any ensemble" {ensemble set x 1} {$set x 1}
foreach form {
    {moo assign x 1} {moo::assign x 1} {moo assign {lindex $l 1} 1} {moo assign {dict get $d k} 1}
    {moo update x incr} {moo update {dict get $d k} incr}
} {
    placeVersus `$form` $form {$set x 1}
}

heading "places, beside compiled Tcl" "ours, ns" "theirs, ns" ratio
foreach {title ours theirs} {
    "a variable, `set`" {moo assign x 1} {set x 1}
    "an array element, `set`" {moo assign {$a(k)} 1} {set a(k) 1}
    "`lindex`, `lset`" {moo assign {lindex $l $j} 1} {lset l $j 1}
    "`lindex` of `set`, `lset`" {moo assign {lindex [set $which] 0} 1} {lset $which 0 1}
    "`dict get`, `dict set`" {moo assign {dict get $d k} 1} {dict set d k 1}
    "`lrange`, `lreplace`" {moo assign {lrange $l 0 1} {4 5}} {set l [lreplace $l 0 1 4 5]}
    "`string index`, `string replace`"
        {moo assign {string index $s 3} y} {set s [string replace $s 3 3 y]}
    "`string range`, `string replace`"
        {moo assign {string range $s 3 4} yz} {set s [string replace $s 3 4 yz]}
    "a setter, its call" {moo assign {[colour]} red} {colour-setter red}
    "a channel's option, `fconfigure`"
        {moo assign {fconfigure stdin -blocking} 1} {fconfigure stdin -blocking 1}
    "`moo define`, `string is`"
        {set guarded $i} {if {[string is integer -strict $i]} {set x $i}}
    "`moo update`, `incr`" {moo update x incr} {incr x}
    "`moo update`, `dict incr`" {moo update {dict get $d k} incr} {dict incr d k}
    "`moo update`, `dict lappend`" {moo update {dict get $d list} lappend 1} {dict lappend d list 1}
    "`moo update`, `lset`"
        {moo update {lindex $l 1} incr} {lset l 1 [expr {[lindex $l 1] + 1}]}
} {
    placeVersus $title $ours $theirs
}
