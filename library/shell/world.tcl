# Loads and saves worlds for the subcommands, with progress on a terminal and warnings on stderr.

namespace eval ::moo::shell::world {
    # Work that ends sooner shows no progress.
    variable quietMilliseconds 150
    variable shown ""
}

# A world as the options -db and -encoding ask. A -save that cannot work is refused before any
# work is done that it would lose.
proc ::moo::shell::world::create {given} {
    set settings [dict filter $given key -encoding]
    if {[dict size $settings] > 0 && [dict get $given -encoding] ni [encoding names]} {
        usageError "unknown encoding \"[dict get $given -encoding]\": try utf-8 or cp1252"
    }
    if {[dict exists $given -save]} {
        CheckWritable [dict get $given -save]
    }
    dict set settings -log [namespace which Log]
    if {![dict exists $given -db]} {
        return [moo world new {*}$settings]
    }
    set path [dict get $given -db]
    try {
        moo world new {*}$settings -load $path -progress [Progress Loading $path]
    } finally {
        Show ""
    }
}

proc ::moo::shell::world::save {world path} {
    $world configure -progress [Progress Saving $path]
    try {
        $world save $path
    } finally {
        Show ""
    }
}

proc ::moo::shell::world::CheckWritable {path} {
    set folder [file dirname $path]
    if {![file isdirectory $folder]} {
        fail "cannot save \"$path\": there is no folder \"$folder\""
    }
    if {$path eq "" || [file isdirectory $path]} {
        fail "cannot save \"$path\": -save needs the name of a file"
    }
    if {![file writable [expr {[file exists $path] ? $path : $folder}]]} {
        fail "cannot save \"$path\": permission denied"
    }
}

proc ::moo::shell::world::Log {line} {
    Show ""
    complain $line
}

proc ::moo::shell::world::Progress {action path} {
    variable quietMilliseconds
    if {[isTerminal stderr]} {
        list [namespace which Report] "$action [file tail $path]" \
            [expr {[clock milliseconds] + $quietMilliseconds}]
    }
}

proc ::moo::shell::world::Report {label from done total} {
    if {[clock milliseconds] >= $from} {
        Show "$label [expr {100 * $done / max($total, 1)}]%"
    }
}

# Replaces the text on the terminal's last line.
proc ::moo::shell::world::Show {text} {
    variable shown
    if {$text ne $shown} {
        puts -nonewline stderr "\r[format %-*s [string length $shown] $text]\r"
        set shown $text
    }
}
