# Helpers for the tests that load and save databases.

source [file join [file dirname [info script]] common.tcl]
source [file join [file dirname [info script]] database_samples.tcl]

set cores [file join [file dirname $root] shared cores]
testConstraint cores [file isdirectory $cores]

set folder [makeDirectory databases]
set in [file join $folder in.db]
set out [file join $folder out.db]

# Each of these two replaces the world `w`.
proc loadBytes {bytes args} {
    # Some file systems write to the disk at once when a file is overwritten, but not a new one.
    file delete $::in
    putBytes $::in $bytes
    loadFile $::in {*}$args
}

proc loadFile {path args} {
    dropWorld
    moo world create ::w -load $path {*}$args
}

proc loadFixture {fixture args} {
    loadBytes [bytesOf $fixture] {*}$args
}

proc dropWorld {} {
    if {[llength [info commands ::w]] > 0} {
        w destroy
    }
}

proc freshWorld {args} {
    dropWorld
    moo world create ::w {*}$args
}

# What `w` saves, written as a fixture is.
proc saved {args} {
    w save $::out {*}$args
    string map {\n |} [getBytes $::out]
}

# The error code and the message, less its beginning; "ok" if there is no error.
proc failure {script} {
    try {
        uplevel 1 $script
        return ok
    } on error {message options} {
        regsub {^cannot (?:load|save) "[^"]*": } $message "" message
        list [dict get $options -errorcode] $message
    }
}

proc leftovers {} {
    glob -nocomplain -tails -directory $::folder *.tmp
}

# Leaves the ToastStunt fixture in `w`, and nothing in the folder but an old `$out`.
proc prepare {} {
    foreach path [glob -nocomplain -directory $::folder *] {
        file delete -force $path
    }
    loadFixture $::toast
    putBytes $::out old
}

proc finishTests {} {
    dropWorld
    removeDirectory databases
    cleanupTests
}
