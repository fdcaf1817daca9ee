# Runs random programs here and on a real ToastStunt, and prints those whose answers differ.
#     TOASTSTUNT=path/to/moo tclsh compare.tcl ?count? ?firstSeed?
# An answer includes the variables, the errors caught on the way, and the ticks used.

package require moo
source [file join [file dirname [info script]] generate.tcl]

if {![info exists env(TOASTSTUNT)]} {
    puts stderr "set TOASTSTUNT to the server's executable"
    exit 2
}
lassign [concat $argv [lrange {1000 1} [llength $argv] end]] count first
close [file tempfile scratch]
set base [moo world new]
$base eval {add_property(#0, "programs", {}, {#3, "r"});}

proc callFor {seed index} {
    string cat "try return {$seed, eval(\$programs\[$index\])}; " \
        "except e (ANY) return {$seed, e\[1..3\]}; endtry"
}

# A dict of answers by seed. It lacks those that the server ran out of ticks on, or crashed on.
proc askServer {calls} {
    $::base save $::scratch -format 17
    set input [join [lmap call [dict values $calls] {string cat ";;" $call}] \n]
    catch {
        exec $::env(TOASTSTUNT) -e -O --no-ipv6 -4 127.0.0.1 -l $::scratch.log $::scratch \
            $::scratch.new << "$input\nabort\n" 2>@1
    } output
    set answers {}
    foreach {- answer seed} [regexp -all -inline -line {^=> (\{(\d+), .*\})$} $output] {
        dict set answers $seed $answer
    }
    return $answers
}

proc askOurselves {call} {
    set world [$::base clone]
    catch {$world eval -literal -ticks 1000000 $call} answer
    $world destroy
    return $answer
}

proc report {seed ours theirs} {
    set same 0
    while {[string index $ours $same] eq [string index $theirs $same]} {
        incr same
    }
    puts "seed $seed\n  here:   [string range $ours $same-60 $same+100]"
    puts "  server: [string range $theirs $same-60 $same+100]"
}

set passed 0
set failed 0
set end [expr {$first + $count}]
for {set batch $first} {$batch < $end} {incr batch 250} {
    # The console cuts long lines, so the programs travel in the database.
    set programs {}
    set calls {}
    for {set seed $batch} {$seed < min($batch + 250, $end)} {incr seed} {
        generate::seed $seed
        lappend programs [generate::program]
        dict set calls $seed [callFor $seed [llength $programs]]
    }
    $base eval -vars [list all:list $programs] {$programs = all;}
    dict for {seed theirs} [askServer $calls] {
        set ours [askOurselves [dict get $calls $seed]]
        if {$ours eq $theirs} {
            incr passed
        } else {
            incr failed
            report $seed $ours $theirs
        }
    }
}
file delete $scratch $scratch.log $scratch.new
puts "$passed passed, $failed failed, [expr {$count - $passed - $failed}] skipped"
exit [expr {$failed > 0 || $passed == 0}]
