# Makes the subcommands' worlds, which log to standard error.

::moo::shell::use progress
::moo::shell::use saving

# A world as the options -db, -encoding, -files, -import and -memory ask. A -save that cannot work
# is refused before any work is done that it would lose.
proc ::moo::shell::world::create {given} {
    if {[dict exists $given -memory]
            && ![regexp {^(0|[1-9]\d{0,17})$} [dict get $given -memory]]} {
        usageError "-memory needs a number of bytes, not \"[dict get $given -memory]\""
    }
    if {[dict exists $given -files] && ![file isdirectory [dict get $given -files]]} {
        fail "-files needs a folder, and \"[dict get $given -files]\" is not one"
    }
    ::moo::shell::saving::prepare $given
    set settings [dict filter $given key -encoding]
    dict set settings -log [namespace which Log]
    if {[dict exists $given -db]} {
        set path [dict get $given -db]
        lappend settings -load $path -progress [::moo::shell::progress::reporter Loading $path]
    }
    try {
        set world [moo world new {*}$settings]
    } finally {
        ::moo::shell::progress::show ""
    }
    if {[dict exists $given -import]} {
        $world import {*}[dict get $given -import]
    }
    if {[dict exists $given -memory]} {
        Cap $world [dict get $given -memory]
    }
    if {[dict exists $given -files]} {
        package require moo::files
        moo::files::grant $world [dict get $given -files]
    }
    return $world
}

proc ::moo::shell::world::Cap {world bytes} {
    $world configure -memory $bytes
    if {$bytes > 0 && [set size [::moo::Serving $world memory]] > $bytes} {
        complain "moosh: warning: the world already takes $size bytes, which is over -memory"
    }
}

proc ::moo::shell::world::Log {line} {
    ::moo::shell::progress::show ""
    complain $line
}
