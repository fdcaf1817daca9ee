# moosh test: runs tcltest files, each in an interpreter of its own.

namespace eval ::moo::shell::test {
    variable tcltestOptions {
        -asidefromdir -constraints -debug -errfile -file -limitconstraints -load -loadfile -match
        -notfile -outfile -preservecore -relateddir -singleproc -skip -testdir -tmpdir -verbose
    }

    # What went wrong with the running file, apart from its tests.
    variable mishaps {}
    variable hasExited 0
}

proc ::moo::shell::test::main {words} {
    variable tcltestOptions
    set given [options words [list -coverage -db -encoding -import {*}$tcltestOptions]]
    if {[llength $words] == 0} {
        usageError "name at least one test file or folder"
    }
    if {[dict exists $given -coverage]} {
        use coverage
        set folder [file dirname [dict get $given -coverage]]
        if {![file isdirectory $folder]} {
            fail "cannot write \"[dict get $given -coverage]\": there is no folder \"$folder\""
        }
    }
    foreach path [dict get [dict merge {-import {}} $given] -import] {
        if {![file exists $path]} {
            fail "there is no \"$path\" to import"
        }
    }
    set totals {Passed 0 Skipped 0 Failed 0}
    set badFiles {}
    set coverages {}
    foreach path [FilesOf $words $given] {
        set outcome [RunFile $path $given]
        dict for {kind count} [dict get $outcome counts] {
            dict incr totals $kind $count
        }
        foreach mishap [dict get $outcome mishaps] {
            say "==== $path FAILED: $mishap"
        }
        if {[dict get $outcome counts Failed] > 0 || [llength [dict get $outcome mishaps]] > 0} {
            lappend badFiles $path
        }
        lappend coverages {*}[dict get $outcome coverages]
    }
    if {[dict exists $given -coverage]} {
        set counts [::moo::shell::coverage::merge {*}$coverages]
        ::moo::shell::coverage::write $counts [dict get $given -coverage]
        say [::moo::shell::coverage::summary $counts]
    }
    Conclude $totals $badFiles
}

proc ::moo::shell::test::Conclude {totals badFiles} {
    dict with totals {}
    say "$Passed passed, $Failed failed, $Skipped skipped"
    if {[llength $badFiles] > 0} {
        complain "moosh: failures in [join $badFiles {, }]"
    } elseif {$Passed == 0} {
        complain "moosh: no test ran"
    } else {
        return 0
    }
    return 1
}

proc ::moo::shell::test::IsChosen {path patterns wanting refusing} {
    set name [file tail [file normalize $path]]
    foreach option [list $refusing $wanting] {
        if {![string is list [dict get $patterns $option]]} {
            usageError "$option needs a list of patterns"
        }
        foreach pattern [dict get $patterns $option] {
            if {[string match $pattern $name]} {
                return [expr {$option eq $wanting}]
            }
        }
    }
    return 0
}

# A file that is named is run, whatever the patterns say.
proc ::moo::shell::test::FilesOf {paths given} {
    set patterns [dict merge {-file *.test -notfile l.*.test -relateddir * -asidefromdir {}} $given]
    set files {}
    foreach path $paths {
        if {[file isdirectory $path]} {
            foreach file [lsort [glob -nocomplain -types f -directory $path *]] {
                if {[IsChosen $path $patterns -relateddir -asidefromdir]
                        && [IsChosen $file $patterns -file -notfile]} {
                    lappend files $file
                }
            }
        } elseif {[file exists $path]} {
            lappend files $path
        } elseif {[string match -* $path]} {
            usageError "$path must come before the files"
        } else {
            fail "there is no test file or folder \"$path\""
        }
    }
    return $files
}

# Returns a dict of `counts`, `mishaps` and `coverages`.
proc ::moo::shell::test::RunFile {path given} {
    variable hasExited 0
    variable mishaps {}
    set folder [pwd]
    set child [interp create]
    try {
        Prepare $child $path $given
        set status [catch {$child eval [list source -encoding utf-8 $path]} - details]
        if {$status > 2} {
            lappend mishaps "it ended with the return code $status"
        } elseif {$status == 1 && !$hasExited} {
            lappend mishaps [regsub {\n    invoked from within\n"source -encoding utf-8 .*} \
                [dict get $details -errorinfo] ""]
        }
        if {[catch {$child eval [list apply {{path} {
            update idletasks
            FailOutsideTests [Retire 0]
            if {$::tcltest::numTests(Total) > 0} {
                info script $path
                tcltest::cleanupTests
            }
        } ::moo::test} $path]} message] && !$hasExited} {
            lappend mishaps $message
        }
        cd $folder
        dict create counts [$child eval {set ::moo::test::counts}] mishaps $mishaps \
            coverages [if {[dict exists $given -coverage]} {Coverages $child}]
    } finally {
        interp delete $child
    }
}

proc ::moo::shell::test::Prepare {child path given} {
    variable tcltestOptions
    set version [package present moo]
    foreach name [lsearch -all -inline -regexp [package names] {^moo(::|$)}] {
        $child eval [list package ifneeded $name $version [package ifneeded $name $version]]
    }
    set arguments [dict filter $given key {*}$tcltestOptions]
    $child eval [list lassign [list $path $arguments [llength $arguments]] argv0 argv argc]
    $child eval [list package require -exact moo $version]
    $child eval [list package require -exact moo::test $version]
    if {[catch {$child eval {tcltest::configure {*}$argv}} message]} {
        usageError $message
    }
    $child eval {namespace import tcltest::*}
    $child alias exit [namespace which Exit] $child
    $child alias ::moo::test::Mishap [namespace which NoteBackgroundError]
    interp bgerror $child ::moo::test::Mishap

    set imposed [dict filter $given key -db -encoding -import]
    if {[dict exists $given -coverage]} {
        dict set imposed -coverage 1
    }
    $child eval [list set ::moo::test::imposed $imposed]
    $child eval {set ::moo::test::isUnderMoosh 1}
    # Imports alone may be meant for a database that the file has yet to name.
    if {[dict exists $given -db]} {
        $child eval moo::test::configure
    }
}

# Ends the file and not the run, past any `catch`.
proc ::moo::shell::test::Exit {child {status 0}} {
    variable hasExited 1
    variable mishaps
    if {![$child eval {expr {$::moo::test::hasCleanedUp && $::tcltest::numTests(Total) == 0}}]} {
        lappend mishaps "it called exit before cleanupTests"
    } elseif {$status ne "0"} {
        lappend mishaps "it called exit $status"
    }
    interp cancel -unwind $child
}

proc ::moo::shell::test::NoteBackgroundError {message details} {
    variable mishaps
    lappend mishaps "background error: $message"
}

proc ::moo::shell::test::Coverages {child} {
    $child eval {
        package require moo::shell
        ::moo::shell::use coverage
        lmap world $::moo::test::allBases {::moo::shell::coverage::gather $world}
    }
}
