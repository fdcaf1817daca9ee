# Holds a task that has stopped in the debugger, and serves events until it is let go.
#
# The wait is kept outside the widgets, because they may be destroyed during it.

namespace eval ::moo::tk::halt {
    namespace path ::moo::tk

    # By world: how its stopped task is to go on, or "" until that has been said.
    variable verdicts
    array set verdicts {}
}

# A world's -debugger. `stopped` is given the reason, and returns whether the task is to be held.
proc ::moo::tk::halt::attend {world stopped resumed reason} {
    variable verdicts
    if {[access::isQuerying] || ![access::exists [lindex $stopped 0]]} {
        return continue
    }
    if {[run::isStopping $world]} {
        return abort
    }
    if {![{*}$stopped $reason]} {
        return continue
    }
    set verdicts($world) ""
    set abort [list ::apply {{world args} {::moo::tk::halt::release $world abort}} $world]
    trace add command $world delete $abort
    # A dialog that is open cannot return before we do, so its grab would lock the user out.
    set grabs [grab current]
    foreach window $grabs {
        grab release $window
    }
    try {
        vwait [namespace which -variable verdicts]($world)
        set verdicts($world)
    } finally {
        set verdict $verdicts($world)
        unset verdicts($world)
        if {[access::exists $world]} {
            trace remove command $world delete $abort
        }
        foreach window $grabs {
            # It may be gone or hidden by now.
            catch {grab set $window}
        }
        IfAlive $resumed $verdict
    }
}

proc ::moo::tk::halt::isHeld {world} {
    variable verdicts
    info exists verdicts($world)
}

# Does nothing unless a task is held. Nothing overrules an abort.
proc ::moo::tk::halt::release {world verdict} {
    variable verdicts
    if {[isHeld $world] && $verdicts($world) ne "abort"} {
        set verdicts($world) $verdict
    }
}

# Gives a world its former -debugger back, unless another has been set since.
proc ::moo::tk::halt::unhook {world hook former} {
    if {[access::isBusy $world]} {
        after $::moo::tk::access::retryMilliseconds [info level 0]
    } elseif {[access::exists $world] && [$world cget -debugger] eq $hook} {
        $world configure -debugger $former
    }
}
