# Keeps a verb's tab on its verb when that is renamed, moved or deleted.

oo::class create ::moo::tk::Tracking {
    # `siblings` is the names of the object's verbs, as last seen.
    variable option object names index siblings label isGone

    method attach {holder found} {
        next $holder $found
        set siblings [catalog::verbNames $option(-world) $object]
        set isGone 0
    }

    # A deleted verb has no position, so that opening another does not find this tab.
    method identity {} {
        lreplace [next] 1 1 [expr {$isGone ? 0 : $index}]
    }

    method follow {} {
        my Track
        if {!$isGone} {
            next
        }
    }

    method stale {} {
        my Track
        if {$isGone} {
            throw {MOO E_VERBNF} "$label:$names has been deleted. Make it again to install this."
        }
        next
    }

    method Track {} {
        set now [catalog::verbNames $option(-world) $object]
        set at [expr {$index - 1}]
        set others [lreplace $siblings $at $at]
        set twins [lsearch -all -exact $now $names]
        if {$isGone} {
            if {[llength $twins] > [llength [lsearch -all -exact $siblings $names]]} {
                lassign [list 0 [expr {[lindex $twins end] + 1}]] isGone index
            }
        } elseif {[llength $now] == [llength $siblings] && [lreplace $now $at $at] eq $others} {
            set names [lindex $now $at]
        } elseif {$now eq $others || [llength $twins] == 0} {
            set isGone 1
        } else {
            set rank [lsearch [lsearch -all -exact $siblings $names] $at]
            set index [expr {[lindex $twins [expr {min($rank, [llength $twins] - 1)}]] + 1}]
        }
        set siblings $now
        set label [catalog::label $option(-world) $object]
    }
}

oo::define ::moo::tk::Verb mixin ::moo::tk::Tracking
