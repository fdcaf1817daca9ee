# Finds the lines of one version of some code in another.

namespace eval ::moo::tk::lines {}

# A dict from the number of a line in `old` to its number in `new`, for the lines that both have.
# Spaces do not count. Between the common start and end, only lines that occur once are matched.
proc ::moo::tk::lines::match {old new} {
    lassign [lmap code [list $old $new] {split [string map {" " "" \t ""} $code] \n}] old new
    set pairs {}
    set first 0
    set oldLast [expr {[llength $old] - 1}]
    set newLast [expr {[llength $new] - 1}]
    while {$first <= min($oldLast, $newLast) && [lindex $old $first] eq [lindex $new $first]} {
        incr first
        dict set pairs $first $first
    }
    while {$first <= min($oldLast, $newLast) && [lindex $old $oldLast] eq [lindex $new $newLast]} {
        dict set pairs [expr {$oldLast + 1}] [expr {$newLast + 1}]
        incr oldLast -1
        incr newLast -1
    }
    set after [Places $new $first $newLast]
    dict for {line numbers} [Places $old $first $oldLast] {
        if {[llength $numbers] == 1 && [dict exists $after $line]
                && [llength [dict get $after $line]] == 1} {
            dict set pairs [lindex $numbers 0] [lindex [dict get $after $line] 0]
        }
    }
    return $pairs
}

proc ::moo::tk::lines::Places {lines first last} {
    set places {}
    foreach line [lrange $lines $first $last] {
        dict lappend places $line [incr first]
    }
    return $places
}

# The same numbers in the new code. A line that it lacks is left out.
proc ::moo::tk::lines::translate {pairs numbers} {
    lmap number $numbers {
        expr {[dict exists $pairs $number] ? [dict get $pairs $number] : [continue]}
    }
}

# Where a line is now or, if it was changed, the place as far below the nearest one that was not.
proc ::moo::tk::lines::nearest {pairs number} {
    for {set above $number} {$above > 0} {incr above -1} {
        if {[dict exists $pairs $above]} {
            return [expr {[dict get $pairs $above] + $number - $above}]
        }
    }
    return $number
}
