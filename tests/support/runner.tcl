# How all.tcl runs test files side by side: which starts next, where it runs, and what it counts as.

namespace eval runner {
    # Each file is a dict: its path and traits, and once started its output and start time.
    variable waiting {}
    # The files that are running, by the channel of their output.
    variable running {}
    variable totals
    # With one file at a time there is nothing to interleave, and live output shows where it hangs.
    variable isLive
}

# Runs the files with these tcltest options. Returns a dict of passed, skipped and failed.
proc runner::run {paths jobs options} {
    variable waiting [inStartingOrder [lmap path $paths {describe $path}]]
    variable running
    variable totals {passed 0 skipped 0 failed 0}
    variable isLive [expr {min($jobs, [llength $paths]) == 1}]

    # The files run in other folders, from which a relative path would lead nowhere.
    if {[info exists ::env(TCLLIBPATH)]} {
        set ::env(TCLLIBPATH) [lmap path $::env(TCLLIBPATH) {file normalize $path}]
    }
    set scratch [newFolder $options]
    dict unset options -tmpdir
    try {
        while {[llength $waiting] + [dict size $running] > 0} {
            if {[dict size $running] < $jobs && [set file [takeNext]] ne ""} {
                start $file [file join $scratch [incr started]] $options
            } else {
                finish [awaitEnd]
            }
        }
    } finally {
        file delete -force $scratch
    }
    return $totals
}

proc runner::describe {path} {
    set channel [open $path]
    set text [read $channel]
    close $channel
    dict create path $path isSlow [regexp -line {^# Slow: } $text] \
        usesDisplay [regexp -line {^source .*\mtk\.tcl\M} $text]
}

# What takes long goes first, or one processor would finish it while the others stood idle. The
# files that use the display take long together, since they take turns.
proc runner::inStartingOrder {files} {
    set ranked [lmap file $files {
        list $file [expr {2 * [dict get $file usesDisplay] + [dict get $file isSlow]}]
    }]
    lmap pair [lsort -integer -decreasing -index 1 $ranked] {lindex $pair 0}
}

# The first waiting file that may start now, or "". A display has one focus, so it has one user.
proc runner::takeNext {} {
    variable waiting
    variable running
    set isDisplayBusy [expr {1 in [lmap file [dict values $running] {dict get $file usesDisplay}]}]
    for {set i 0} {$i < [llength $waiting]} {incr i} {
        set file [lindex $waiting $i]
        if {!($isDisplayBusy && [dict get $file usesDisplay])} {
            set waiting [lreplace $waiting $i $i]
            return $file
        }
    }
}

# An empty folder, under -tmpdir if that was given and otherwise where the system keeps such things.
proc runner::newFolder {options} {
    set template moo-tests
    if {[dict exists $options -tmpdir]} {
        set template [file join [tcltest::temporaryDirectory] $template]
    }
    close [file tempfile path $template]
    file delete $path
    file mkdir $path
    file normalize $path
}

proc runner::start {file folder options} {
    variable running
    file mkdir $folder
    foreach name {TMPDIR TMP TEMP} {
        set ::env($name) [file nativename $folder]
    }
    set home [pwd]
    cd $folder
    try {
        set channel [open |[list [info nameofexecutable] -encoding utf-8 [dict get $file path] \
            {*}$options -tmpdir $folder 2>@1]]
    } finally {
        cd $home
    }
    dict set running $channel [dict replace $file output "" startTime [clock milliseconds]]
    chan configure $channel -blocking 0
    chan event $channel readable [list set [namespace current]::readable $channel]
}

# Collects output until that of some file ends, and returns its channel.
proc runner::awaitEnd {} {
    variable running
    variable isLive
    variable readable
    while {1} {
        vwait [namespace current]::readable
        set text [read $readable]
        dict update running $readable file {
            dict append file output $text
        }
        if {$isLive} {
            puts -nonewline $text
        }
        if {[eof $readable]} {
            return $readable
        }
    }
}

# Prints a file's output and its time, and adds its counts to the totals.
proc runner::finish {channel} {
    variable running
    variable totals
    variable isLive
    set file [dict get $running $channel]
    dict unset running $channel
    set output [dict get $file output]
    if {!$isLive} {
        puts -nonewline $output
    }
    if {[string index $output end] ni {"" \n}} {
        puts ""
    }

    set summary {\tTotal\t\d+\tPassed\t(\d+)\tSkipped\t(\d+)\tFailed\t(\d+)$}
    set counts [regexp -all -inline -line $summary $output]
    foreach {- passed skipped failed} $counts {
        dict incr totals passed $passed
        dict incr totals skipped $skipped
        dict incr totals failed $failed
    }

    # Only a blocking channel reports how its process ended.
    chan configure $channel -blocking 1
    set name [file tail [dict get $file path]]
    if {[catch {close $channel} problem]} {
        puts "==== $name FAILED: $problem"
        dict incr totals failed
    } elseif {[llength $counts] == 0} {
        puts "==== $name FAILED: it ended without calling cleanupTests"
        dict incr totals failed
    }
    set seconds [expr {([clock milliseconds] - [dict get $file startTime]) / 1000.0}]
    if {$seconds >= 10} {
        puts [format "%s took %.0f s" $name $seconds]
    }
}
