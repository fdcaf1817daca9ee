# Follows the waiting tasks that descend from an entry of the console.
#
# A world does not say which task forked which. So a new task is taken for a descendant if one of
# those may have run since the last look, unless it takes the place of another in the same verb.

namespace eval ::moo::tk::offspring {
    namespace path ::moo::tk::access
}

# Returns a record for `update`. Its key `own` has a dict whose keys are the descendants' ids.
proc ::moo::tk::offspring::begin {world} {
    dict create own {} others [lindex [Waiting $world] 1] isFirst 1
}

proc ::moo::tk::offspring::ids {record} {
    expr {$record eq "" ? "" : [dict keys [dict get $record own]]}
}

proc ::moo::tk::offspring::update {world record} {
    lassign [Waiting $world] now waiting
    dict with record {}
    set mayHaveForked $isFirst
    dict for {id task} $own {
        if {![dict exists $waiting $id] || [lindex $task 0] <= $now + 1} {
            set mayHaveForked 1
        }
    }
    set vacancies {}
    dict for {id task} $others {
        if {![dict exists $waiting $id]} {
            dict incr vacancies [lindex $task 1]
        }
    }
    set next {own {} others {} isFirst 0}
    dict for {id task} $waiting {
        set verb [lindex $task 1]
        set isOwn [dict exists $own $id]
        if {!$isOwn && ![dict exists $others $id]} {
            dict incr vacancies $verb -1
            set isOwn [expr {$mayHaveForked && [dict get $vacancies $verb] < 0}]
        }
        dict set next [expr {$isOwn ? "own" : "others"}] $id $task
    }
    return $next
}

# The time, and a dict from a task's id to when it is due and in what verb.
proc ::moo::tk::offspring::Waiting {world} {
    query $world {} {
        found = [];
        for task in (queued_tasks())
            found[task[1]] = {task[2], tostr(task[6], ":", task[7])};
        endfor
        {time(), found}
    }
}
