# Runs a command that uses a world, while the window stays alive and the user may stop it.

namespace eval ::moo::tk::run {
    namespace path ::moo::tk

    variable count 0
    # By run: its world, whom to tell, and whether it is to stop.
    variable runs {}
    # By world: the -poll that it had before its first run began.
    variable polls {}
}

# Returns the run's name at once. `done` is later called with ok, error or stopped, the result, and
# the return options.
proc ::moo::tk::run::start {world command done} {
    variable count
    variable runs
    set run [namespace current]::run[incr count]
    dict set runs $run [dict create world $world done $done isStopping 0]
    after 0 [list [namespace which Begin] $run $command]
    return $run
}

# With `isAbandoned`, nobody is told of the end.
proc ::moo::tk::run::stop {run {isAbandoned 0}} {
    variable runs
    if {[dict exists $runs $run]} {
        dict set runs $run isStopping 1
        if {$isAbandoned} {
            dict set runs $run done list
        }
        after $::moo::tk::access::retryMilliseconds [list [namespace which Reap] $run]
    }
}

proc ::moo::tk::run::world {run} {
    variable runs
    dict get $runs $run world
}

proc ::moo::tk::run::isStopping {world} {
    expr {1 in [lmap record [RunsOf $world] {dict get $record isStopping}]}
}

# Closing runs the world's verbs, which Poll would break off while a run is stopping.
proc ::moo::tk::run::closeConnection {connection} {
    variable runs
    if {![access::exists $connection]} {
        return
    }
    if {1 ni [lmap record [dict values $runs] {dict get $record isStopping}]} {
        try {
            return [$connection close]
        } trap {MOO BUSY} {} {}
    }
    after $::moo::tk::access::retryMilliseconds [list [namespace which closeConnection] $connection]
}

proc ::moo::tk::run::Begin {run command} {
    variable polls
    variable runs
    if {![dict exists $runs $run]} {
        return
    }
    set world [dict get $runs $run world]
    if {[dict get $runs $run isStopping]} {
        Finish $run ok "" {}
    } elseif {![access::exists $world]} {
        Finish $run error "the world has been destroyed" {-errorinfo ""}
    } elseif {[access::isBusy $world]} {
        after $::moo::tk::access::retryMilliseconds [info level 0]
    } else {
        if {![dict exists $polls $world]} {
            dict set polls $world [$world cget -poll]
            $world configure -poll [list [namespace which Poll] $world]
        }
        coroutine $run Perform $run $command
    }
}

proc ::moo::tk::run::Perform {run command} {
    set status [catch $command result details]
    Finish $run [expr {$status == 0 ? "ok" : "error"}] $result $details
}

# A task that is suspended is never polled, but dies with its coroutine.
proc ::moo::tk::run::Reap {run} {
    variable runs
    if {![dict exists $runs $run]} {
        return
    }
    # A coroutine whose task is held in the debugger is still on the stack.
    set world [dict get $runs $run world]
    if {[access::isBusy $world] || [halt::isHeld $world]} {
        after $::moo::tk::access::retryMilliseconds [info level 0]
        return
    }
    if {[access::exists $run]} {
        rename $run ""
    }
    Finish $run ok "" {}
}

proc ::moo::tk::run::Finish {run status result details} {
    variable polls
    variable runs
    if {![dict exists $runs $run]} {
        return
    }
    set record [dict get $runs $run]
    set world [dict get $record world]
    dict unset runs $run
    Release $world
    if {[dict get $record isStopping]} {
        set status stopped
    }
    {*}[dict get $record done] $status $result $details
}

# Gives the world its own -poll back after its last run.
proc ::moo::tk::run::Release {world} {
    variable polls
    if {![dict exists $polls $world] || [llength [RunsOf $world]] > 0} {
        return
    }
    if {[access::isBusy $world]} {
        after $::moo::tk::access::retryMilliseconds [info level 0]
        return
    }
    access::whenFree $world configure -poll [dict get $polls $world]
    dict unset polls $world
}

proc ::moo::tk::run::RunsOf {world} {
    variable runs
    lmap record [dict values $runs] {
        if {[dict get $record world] ne $world} {
            continue
        }
        set record
    }
}

proc ::moo::tk::run::Poll {world} {
    variable polls
    update
    if {[isStopping $world]} {
        return -code break
    }
    if {[dict exists $polls $world] && [llength [dict get $polls $world]] > 0} {
        tailcall {*}[dict get $polls $world]
    }
}
