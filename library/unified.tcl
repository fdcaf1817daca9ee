# Unified diffs of lists of lines, for moosh and the widgets.

namespace eval ::moo::unified {
    variable context 3

    # The search takes time as the square of this. Past it, the rest is shown as replaced whole.
    variable mostEdits 1000
}

# Myers' search for the fewest edits. Returns a mark for each line of the diff: " ", "-" or "+".
proc ::moo::unified::Marks {old new} {
    variable mostEdits
    set oldCount [llength $old]
    set newCount [llength $new]
    # For each diagonal, how far along `old` it has got, and the latest of the moves that led there.
    set reached(1) {0 -1}
    set moves {}
    for {set edits 0} {$edits <= $mostEdits} {incr edits} {
        for {set k [expr {-$edits}]} {$k <= $edits} {incr k 2} {
            set above [expr {$k + 1}]
            set below [expr {$k - 1}]
            set isAdded [expr {$k == -$edits
                || $k != $edits && [lindex $reached($below) 0] < [lindex $reached($above) 0]}]
            lassign $reached([expr {$isAdded ? $above : $below}]) x previous
            set start [incr x [expr {!$isAdded}]]
            for {set y [expr {$x - $k}]} {$x < $oldCount && $y < $newCount
                    && [lindex $old $x] eq [lindex $new $y]} {incr y} {
                incr x
            }
            set reached($k) [list $x [llength $moves]]
            lappend moves [list $previous [expr {$isAdded ? "+" : "-"}] [expr {$x - $start}]]
            if {$x >= $oldCount && $y >= $newCount} {
                return [Retrace $moves]
            }
        }
    }
    concat [lrepeat $oldCount -] [lrepeat $newCount +]
}

proc ::moo::unified::Retrace {moves} {
    set marks {}
    for {set index [expr {[llength $moves] - 1}]} {$index >= 0} {} {
        lassign [lindex $moves $index] index mark kept
        lappend marks {*}[lrepeat $kept " "] $mark
    }
    lrange [lreverse $marks] 1 end
}

# The lines of the hunks, each under its @@ line.
proc ::moo::unified::hunks {old new} {
    variable context
    set rows {}
    set spans {}
    set x 0
    set y 0
    foreach mark [Marks $old $new] {
        set index [llength $rows]
        set line [if {$mark eq "+"} {lindex $new $y} else {lindex $old $x}]
        lappend rows [list $x $y $mark$line]
        incr x [expr {$mark ne "+"}]
        incr y [expr {$mark ne "-"}]
        if {$mark eq " "} {
            continue
        } elseif {$spans ne "" && $index - $context <= [lindex $spans end] + 1} {
            lset spans end [expr {$index + $context}]
        } else {
            lappend spans [expr {max(0, $index - $context)}] [expr {$index + $context}]
        }
    }
    set lines {}
    foreach {first last} $spans {
        set texts [lmap row [lrange $rows $first $last] {lindex $row 2}]
        lassign [lindex $rows $first] x y
        lappend lines "@@ -[Range $x $texts +*] +[Range $y $texts -*] @@" {*}$texts
    }
    return $lines
}

proc ::moo::unified::Range {before texts others} {
    set count [llength [lsearch -all -not $texts $others]]
    return [expr {$before + ($count > 0)}],$count
}
