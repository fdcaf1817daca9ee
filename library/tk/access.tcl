# Using a world that may be busy with a task, or gone.

namespace eval ::moo::tk::access {
    variable retryMilliseconds 50
    variable queries 0
}

# Whether the code that is running is our own, which is not to stop in the debugger.
proc ::moo::tk::access::isQuerying {} {
    variable queries
    expr {$queries > 0}
}

proc ::moo::tk::access::exists {command} {
    expr {$command ne "" && [namespace which $command] ne ""}
}

proc ::moo::tk::access::isWorld {command} {
    expr {[exists ::$command] && ([isBusy ::$command]
        || (![catch {::$command cget -clock} clock] && $clock in {real virtual}))}
}

proc ::moo::tk::access::isBusy {world} {
    expr {[catch {$world cget -clock} - details] && [dict get $details -errorcode] eq "MOO BUSY"}
}

# Calls a world or a connection as soon as the world is free, unless it is gone by then.
proc ::moo::tk::access::whenFree {command args} {
    variable retryMilliseconds
    if {[exists $command]} {
        try {
            $command {*}$args
        } trap {MOO BUSY} {} {
            after $retryMilliseconds [list [namespace which whenFree] $command {*}$args]
        }
    }
}

# Runs code of our own, which the limits on the world's tasks are not meant for. No event is
# served meanwhile.
proc ::moo::tk::access::query {world variables code {seconds 0}} {
    Evaluate $world $seconds -vars $variables $code
}

# The literal of an expression's value. Unlike toliteral(), it keeps every digit of a float.
proc ::moo::tk::access::literal {world variables expression} {
    set exact 0
    Evaluate $world 0 -vars $variables -upvar exact:literal "exact = $expression;"
    return $exact
}

proc ::moo::tk::access::Evaluate {world seconds args} {
    variable queries
    if {![exists $world]} {
        throw {MOO E_INVARG} "the world has been destroyed"
    }
    set settings [dict filter [$world configure] key -poll -seconds -ticks]
    $world configure -poll "" -seconds $seconds -ticks 0
    incr queries
    try {
        uplevel 1 [list $world eval {*}$args]
    } finally {
        incr queries -1
        $world configure {*}$settings
    }
}
