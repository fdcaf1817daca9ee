# Runs the test files side by side, each in a process and a folder of its own, so that a crash
# costs one file and counts as a failure. README.md tells more.
#     tclsh all.tcl ?-jobs count? ?tcltest option value ...?

package require tcltest 2.5

set testsFolder [file dirname [file normalize [info script]]]
source [file join $testsFolder support runner.tcl]

proc matchesAny {patterns name} {
    foreach pattern $patterns {
        if {[string match $pattern $name]} {
            return 1
        }
    }
    return 0
}

proc isChosen {name wantedOption unwantedOption} {
    expr {[matchesAny [tcltest::configure $wantedOption] $name]
        && ![matchesAny [tcltest::configure $unwantedOption] $name]}
}

proc chosenFiles {} {
    lmap path [lsort [glob -nocomplain -directory $::testsFolder */*.test]] {
        if {![isChosen [file tail $path] -file -notfile]
                || ![isChosen [file tail [file dirname $path]] -relateddir -asidefromdir]} {
            continue
        }
        set path
    }
}

proc processorCount {} {
    foreach question {
        {exec nproc} {exec getconf _NPROCESSORS_ONLN} {set ::env(NUMBER_OF_PROCESSORS)}
    } {
        if {![catch $question count] && [string is digit -strict $count] && $count > 0} {
            return $count
        }
    }
    return 1
}

proc refuse {message} {
    puts stderr $message
    exit 2
}

if {[llength $argv] % 2 != 0} {
    refuse "the option \"[lindex $argv end]\" needs a value"
}
# Twice the processors, because a file often waits for a timer, a socket or the disk.
set jobs [expr {min(2 * [processorCount], 16)}]
set options {}
foreach {option value} $argv {
    if {$option ne "-jobs"} {
        lappend options $option $value
    } elseif {[regexp {^[1-9][0-9]*$} $value]} {
        set jobs $value
    } else {
        refuse "-jobs takes a positive whole number, not \"$value\""
    }
}
if {[llength $options] > 0 && [catch {tcltest::configure {*}$options} problem]} {
    refuse $problem
}

fconfigure stdout -buffering line
set totals [runner::run [chosenFiles] $jobs $options]
dict with totals {}
if {$skipped > 0} {
    puts "$skipped skipped"
}
if {$passed + $failed == 0} {
    puts "No test ran."
}
puts "$passed passed, $failed failed"
exit [expr {$failed > 0 || $passed == 0}]
