# Runs random programs here and on a real ToastStunt, and prints those whose answers differ.
#     TOASTSTUNT=path/to/moo tclsh compare.tcl ?count? ?firstSeed? ?kind?
# An answer includes the variables, the errors caught on the way, and the ticks used.

package require moo
source [file join [file dirname [info script]] generate.tcl]
source [file join [file dirname [info script]] hierarchy.tcl]

set generators {language generate::program hierarchy hierarchy::program}
set kinds [dict keys $generators]

lassign [concat $argv [lrange [list 1000 1 $kinds] [llength $argv] end]] count first chosen
if {![info exists env(TOASTSTUNT)]} {
    puts stderr "set TOASTSTUNT to the server's executable"
    exit 2
}
if {$chosen ne $kinds && $chosen ni $kinds} {
    puts stderr "unknown kind \"$chosen\": must be [join $kinds { or }]"
    exit 2
}

proc callFor {seed index} {
    string cat "try return {$seed, eval(\$programs\[$index\])}; " \
        "except e (ANY) return {$seed, e\[1..3\]}; endtry"
}

# A dict of answers by seed. It lacks those that the server ran out of ticks on, or crashed on.
proc askServer {base calls} {
    close [file tempfile scratch]
    set answers {}
    try {
        $base save $scratch -format 17
        while {[dict size $calls] > 0} {
            set input [join [lmap call [dict values $calls] {string cat ";;" $call}] \n]
            catch {
                exec $::env(TOASTSTUNT) -e -O --no-ipv6 -4 127.0.0.1 -l $scratch.log $scratch \
                    $scratch.new << "$input\nabort\n" 2>@1
            } output
            set asked 0
            foreach line [split $output \n] {
                if {[regexp {^=> \{(\d+), } [string range $line 0 30] -> seed]} {
                    dict set answers $seed [string range $line 3 end]
                    set asked [lsearch -exact [dict keys $calls] $seed]
                    incr asked
                }
            }
            # After a crash, a new server goes on from the program after the one to blame.
            set calls [lrange $calls [expr {2 * ($asked + 1)}] end]
        }
    } finally {
        file delete $scratch $scratch.log $scratch.new $scratch.new.PANIC
    }
    return $answers
}

proc askOurselves {base call} {
    set world [$base clone]
    catch {$world eval -literal -ticks 1000000 $call} answer
    $world destroy
    return $answer
}

proc report {kind seed ours theirs} {
    set same [string length [tcl::prefix longest [list $ours $theirs] ""]]
    puts "$kind, seed $seed\n  here:   [string range $ours $same-60 $same+100]"
    puts "  server: [string range $theirs $same-60 $same+100]"
}

# Whether some programs of a kind ran on both sides, and all that did agree.
proc compare {kind first count} {
    set base [moo world new]
    $base eval {add_property(#0, "programs", {}, {#3, "r"});}
    if {$kind eq "hierarchy"} {
        hierarchy::prepare $base
    }
    set passed 0
    set failed 0
    set end [expr {$first + $count}]
    for {set batch $first} {$batch < $end} {incr batch 250} {
        # The console cuts long lines, so the programs travel in the database.
        set programs {}
        set calls {}
        for {set seed $batch} {$seed < min($batch + 250, $end)} {incr seed} {
            template::seed $seed
            lappend programs [[dict get $::generators $kind]]
            dict set calls $seed [callFor $seed [llength $programs]]
        }
        $base eval -vars [list all:list $programs] {$programs = all;}
        dict for {seed theirs} [askServer $base $calls] {
            set ours [askOurselves $base [dict get $calls $seed]]
            if {$ours ne $theirs} {
                incr failed
                report $kind $seed $ours $theirs
            } elseif {![string match "\{$seed, \{1, *" $ours]} {
                incr failed
                puts "$kind, seed $seed\n  the program itself is wrong: $ours"
            } else {
                incr passed
            }
        }
    }
    $base destroy
    puts "$kind: $passed passed, $failed failed, [expr {$count - $passed - $failed}] skipped"
    expr {$failed == 0 && $passed > 0}
}

exit [expr {0 in [lmap kind $chosen {compare $kind $first $count}]}]
