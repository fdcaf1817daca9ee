# moo::test: worlds for tcltest files, whose failed tasks fail the test.

package require moo
package require tcltest 2.5

namespace eval ::moo::test {
    namespace export configure errors finish player world

    # The options of `moosh test`, which win over those that the file gives to `configure`.
    variable imposed {}
    variable isUnderMoosh 0

    # The world that tests get clones of, and the options that it was made with.
    variable base ""
    variable baseOptions {}
    variable allBases {}

    # From each clone to how deep in tests it was made, which is 0 outside any.
    variable depths {}

    # Pairs of a clone and what its -errors was told.
    variable untaken {}

    variable counts {Passed 0 Skipped 0 Failed 0}
    variable hasCleanedUp 0
}

source -encoding utf-8 [file join [file dirname [info script]] player.tcl]

# Says what world the tests start from, and loads it.
proc ::moo::test::configure {args} {
    variable imposed
    if {[llength $args] % 2} {
        throw {TCL WRONGARGS} "wrong # args: should be \"moo::test::configure ?option value ...?\""
    }
    set options {}
    foreach {option value} $args {
        set option [tcl::prefix match {-db -encoding -import} $option]
        dict [expr {$option eq "-import" ? "lappend" : "set"}] options $option $value
    }
    Load [lsort -stride 2 [dict merge $options $imposed]]
}

proc ::moo::test::Load {options} {
    variable allBases
    variable base
    variable baseOptions
    if {$base ne "" && $options eq $baseOptions} {
        return
    }
    set settings [dict filter $options key -coverage -encoding]
    if {[dict exists $options -db]} {
        lappend settings -load [dict get $options -db]
    }
    set world [moo world new -clock virtual -seed 1 {*}$settings]
    if {[dict exists $options -import]} {
        try {
            $world import {*}[dict get $options -import]
        } on error {message details} {
            $world destroy
            return -options $details $message
        }
    }
    lappend allBases [set base $world]
    set baseOptions $options
    return
}

# A fresh clone, which lasts until the test ends or, outside a test, the file.
proc ::moo::test::world {} {
    variable base
    variable depths
    if {$base eq ""} {
        configure
    }
    set world [$base clone]
    $world configure -errors [list [namespace which Note] $world]
    dict set depths $world $::tcltest::testLevel
    return $world
}

proc ::moo::test::Note {world failure} {
    variable untaken
    lappend untaken $world $failure
}

# Takes the failures of one world's tasks, or of all, so that they do not fail the test.
proc ::moo::test::errors {{world ""}} {
    variable untaken
    RunDueTasks
    set taken {}
    set others {}
    foreach {source failure} $untaken {
        if {$world in [list "" $source]} {
            lappend taken $failure
        } else {
            lappend others $source $failure
        }
    }
    set untaken $others
    return $taken
}

proc ::moo::test::RunDueTasks {} {
    variable depths
    foreach world [dict keys $depths] {
        if {[namespace which $world] eq ""} {
            dict unset depths $world
        } elseif {[$world cget -clock] eq "virtual"} {
            $world advance 0
        } else {
            $world eval {suspend(0)}
        }
    }
}

# Destroys the worlds made at this depth or deeper. Returns a report of the failures that nobody
# took, which is empty if there are none.
proc ::moo::test::Retire {depth} {
    variable depths
    try {
        set failures [errors]
    } finally {
        dict for {world madeAt} $depths {
            if {$madeAt >= $depth} {
                dict unset depths $world
                catch {$world destroy}
            }
        }
    }
    join [lmap failure $failures {
        string cat "a task of [dict get $failure player] ended in [dict get $failure code]:\n" \
            [join [dict get $failure traceback] \n]
    }] \n
}

# tcltest hands each test's -cleanup to this hook, and fails the test if that raises an error.
# Due tasks run first, since the script may destroy their world.
proc ::tcltest::CleanupTest {script} {
    variable testLevel
    catch {::moo::test::RunDueTasks; uplevel 1 $script} result details
    set report [::moo::test::Retire $testLevel]
    if {$report eq ""} {
        return -options [dict incr details -level] $result
    }
    if {[dict get $details -code] == 1} {
        append report "\nand -cleanup failed: $result"
    }
    return -code error -errorcode {MOO TEST UNCAUGHT} \
        -errorinfo "if the test expects this, take it with moo::test::errors" $report
}

# A failure outside any test counts as one failed test.
proc ::moo::test::FailOutsideTests {report} {
    if {$report ne ""} {
        puts [tcltest::outputChannel] "\n==== outside any test FAILED\n$report\n"
        incr ::tcltest::numTests(Total)
        incr ::tcltest::numTests(Failed)
    }
}

# Comes before tcltest's own cleanupTests, which forgets the counts.
proc ::moo::test::Tally {args} {
    variable counts
    variable hasCleanedUp 1
    FailOutsideTests [Retire 1]
    foreach kind [dict keys $counts] {
        dict incr counts $kind $::tcltest::numTests($kind)
    }
}

# Keeps the next test from being blamed for what came before it.
proc ::moo::test::BeforeTest {args} {
    if {$::tcltest::testLevel == 0} {
        FailOutsideTests [Retire 1]
    }
}

trace add execution ::tcltest::cleanupTests enter ::moo::test::Tally
trace add execution ::tcltest::test enter ::moo::test::BeforeTest

# Ends a file as cleanupTests does. Under plain tclsh it then exits, with 1 for a failure.
proc ::moo::test::finish {} {
    variable counts
    variable isUnderMoosh
    tcltest::cleanupTests
    if {!$isUnderMoosh} {
        exit [expr {[dict get $counts Failed] > 0 || [dict get $counts Passed] == 0}]
    }
}

package provide moo::test [package present moo]
