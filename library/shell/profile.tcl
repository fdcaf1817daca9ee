# The table of moosh -profile.

::moo::shell::use names

# Runs a call of session::run, and prints on standard error where the world's ticks went. Returns
# its status.
proc ::moo::shell::profile::run {world script} {
    set rows [$world profile {set status [uplevel 1 $script]}]
    if {$status == 0} {
        set rows [WithoutOwnTask $rows]
    }
    complain [table $rows [::moo::shell::names::of $world]]
    return $status
}

# After code that succeeds, the session evaluates `suspend(0)`, which is no part of that code.
proc ::moo::shell::profile::WithoutOwnTask {rows} {
    set rows [lmap row $rows {
        if {[dict get $row object] eq "#-1"} {
            dict incr row calls -1
            dict incr row ticks -2
            dict incr row selfTicks -2
        }
        list [dict get $row selfTicks] $row
    }]
    lmap pair [lsort -integer -decreasing -index 0 $rows] {lindex $pair 1}
}

proc ::moo::shell::profile::table {rows names} {
    set layout "%10s %6s %10s %8s %12s  %s"
    set lines [list [format $layout "self ticks" share ticks calls microseconds verb]]
    set total [tcl::mathop::+ {*}[lmap row $rows {dict get $row selfTicks}]]
    foreach row $rows {
        dict with row {}
        set share [format %.1f%% [expr {100.0 * $selfTicks / max($total, 1)}]]
        set name [expr {
            $object eq "#-1" ? "(code outside verbs)"
            : [::moo::shell::names::verb $names $object $verb]
        }]
        lappend lines [format $layout $selfTicks $share $ticks $calls $microseconds $name]
    }
    lappend lines [format "%10s in all" $total]
    join $lines \n
}
