# Runs each test file in a process of its own, so that a crash costs one file and counts as a
# failure. The arguments are tcltest's options: -file scatter.test -match *nested* -verbose p

package require tcltest 2.5

proc matchesAny {patterns name} {
    foreach pattern $patterns {
        if {[string match $pattern $name]} {
            return 1
        }
    }
    return 0
}

proc selectedFiles {directory} {
    lmap path [lsort [glob -nocomplain -directory $directory */*.test]] {
        set name [file tail $path]
        if {![matchesAny [tcltest::configure -file] $name]
                || [matchesAny [tcltest::configure -notfile] $name]} {
            continue
        }
        set path
    }
}

# Shows a file's output as it comes, and adds its counts to the caller's array.
proc runFile {path options totalsName} {
    upvar 1 $totalsName totals
    set summary {\tTotal\t\d+\tPassed\t(\d+)\tSkipped\t(\d+)\tFailed\t(\d+)$}
    set finished 0
    set child [open |[list [info nameofexecutable] -encoding utf-8 $path {*}$options 2>@1]]
    while {[gets $child line] >= 0} {
        puts $line
        if {[regexp $summary $line -> passed skipped failed]} {
            incr totals(passed) $passed
            incr totals(skipped) $skipped
            incr totals(failed) $failed
            set finished 1
        }
    }
    if {[catch {close $child} problem]} {
        puts "==== [file tail $path] FAILED: $problem"
        incr totals(failed)
    } elseif {!$finished} {
        puts "==== [file tail $path] FAILED: it ended without calling cleanupTests"
        incr totals(failed)
    }
}

tcltest::configure {*}$argv
fconfigure stdout -buffering line
array set totals {passed 0 skipped 0 failed 0}
foreach path [selectedFiles [file dirname [file normalize [info script]]]] {
    runFile $path $argv totals
}

if {$totals(skipped) > 0} {
    puts "$totals(skipped) skipped"
}
if {$totals(passed) + $totals(failed) == 0} {
    puts "No test ran."
}
puts "$totals(passed) passed, $totals(failed) failed"
exit [expr {$totals(failed) > 0 || $totals(passed) == 0}]
