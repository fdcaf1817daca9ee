# Coverage of the verbs that came from files: gathered from worlds, added up, and written as LCOV or
# for people.
#
# Counts are a dict from a file's full path to a dict of `lines` and `verbs`. The first is from line
# to count. The second is from the line of a verb's header to a list of its name and its calls.

::moo::shell::use names

# The counts of a world that has -coverage on, and of its clones.
proc ::moo::shell::coverage::gather {world} {
    set names [::moo::shell::names::of $world]
    set counts {}
    foreach entry [$world coverage -files] {
        dict with entry {}
        set name [::moo::shell::names::verb $names $object $verb]
        Add counts [file normalize $file] [dict create lines $lines \
            verbs [dict create $line [list $name $calls]]]
    }
    return $counts
}

proc ::moo::shell::coverage::merge {args} {
    set total {}
    foreach counts $args {
        dict for {path record} $counts {
            Add total $path $record
        }
    }
    return $total
}

proc ::moo::shell::coverage::Add {countsName path record} {
    upvar 1 $countsName counts
    if {![dict exists $counts $path]} {
        dict set counts $path {lines {} verbs {}}
    }
    dict for {line count} [dict get $record lines] {
        if {[dict exists $counts $path lines $line]} {
            incr count [dict get $counts $path lines $line]
        }
        dict set counts $path lines $line $count
    }
    dict for {line verb} [dict get $record verbs] {
        lassign $verb name calls
        if {[dict exists $counts $path verbs $line]} {
            lassign [dict get $counts $path verbs $line] name earlier
            incr calls $earlier
        }
        dict set counts $path verbs $line [list $name $calls]
    }
}

proc ::moo::shell::coverage::ByLine {counts path part} {
    lsort -integer -stride 2 [dict get $counts $path $part]
}

proc ::moo::shell::coverage::CountRun {counts} {
    llength [lsearch -all -not -exact $counts 0]
}

proc ::moo::shell::coverage::lcov {counts} {
    set text ""
    foreach path [lsort [dict keys $counts]] {
        append text "TN:\nSF:$path\n"
        set lines [dict get $counts $path lines]
        set called {}
        foreach {line verb} [ByLine $counts $path verbs] {
            lassign $verb name calls
            # LCOV ends a name at a comma, and takes two functions of one name for the same.
            set name [string map {, _} $name]
            if {[dict exists $called $name]} {
                append name "@$line"
            }
            dict set called $name $calls
            append text "FN:$line,$name\n"
        }
        dict for {name calls} $called {
            append text "FNDA:$calls,$name\n"
        }
        append text "FNF:[dict size $called]\nFNH:[CountRun [dict values $called]]\n"
        foreach {line count} [ByLine $counts $path lines] {
            append text "DA:$line,$count\n"
        }
        append text "LF:[dict size $lines]\nLH:[CountRun [dict values $lines]]\nend_of_record\n"
    }
    return $text
}

proc ::moo::shell::coverage::write {counts path} {
    try {
        set channel [open $path w]
        try {
            chan configure $channel -encoding utf-8 -translation lf
            puts -nonewline $channel [lcov $counts]
        } finally {
            close $channel
        }
    } trap POSIX {- options} {
        fail "cannot write the coverage to \"$path\": [lindex [dict get $options -errorcode] 2]"
    }
}

# The percentage is rounded down, so that 100 means every line.
proc ::moo::shell::coverage::Row {run all label} {
    format "%5d of %5d lines %3d%%  %s" $run $all [expr {$all ? 100 * $run / $all : 100}] $label
}

proc ::moo::shell::coverage::Shortened {path} {
    set here [string trimright [file normalize [pwd]] /]/
    if {[string first $here $path] == 0} {
        return [string range $path [string length $here] end]
    }
    return $path
}

proc ::moo::shell::coverage::summary {counts} {
    if {[dict size $counts] == 0} {
        return "Coverage: no verb came from a file."
    }
    set rows Coverage:
    set idle {}
    foreach path [lsort -dictionary [dict keys $counts]] {
        set lines [dict values [dict get $counts $path lines]]
        lappend rows [Row [CountRun $lines] [llength $lines] [Shortened $path]]
        incr run [CountRun $lines]
        incr all [llength $lines]
        foreach {line verb} [ByLine $counts $path verbs] {
            lassign $verb name calls
            if {$calls == 0} {
                lappend idle "    $name ([Shortened $path]:$line)"
            }
        }
    }
    lappend rows [Row $run $all "in all"]
    if {[llength $idle] > 0} {
        lappend rows "Verbs that never ran:" {*}$idle
    }
    join $rows \n
}
