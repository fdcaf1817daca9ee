# Using a world that may be busy with a task, or gone.

namespace eval ::moo::tk::access {
    variable retryMilliseconds 50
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
    if {![exists $world]} {
        throw {MOO E_INVARG} "the world has been destroyed"
    }
    set settings [dict filter [$world configure] key -poll -seconds -ticks]
    $world configure -poll "" -seconds $seconds -ticks 0
    try {
        $world eval -vars $variables $code
    } finally {
        $world configure {*}$settings
    }
}
