# What `moo diff` of a clone costs, by the size of the world and of the change.

source [file join [file dirname [info script]] measure.tcl]

heading "objects" "`moo diff`, 1 changed, ms" "100 changed" "1,000 changed" "against a loaded copy"
foreach size {10000 100000} {
    set old [moo world new]
    $old eval -ticks 0 -vars [list n:int $size] {
        add_property(#1, "p", 0, {#3, "r"});
        for i in [1..n] create(#1).p = {i}; endfor
    }
    set scripts [lmap count {1 100 1000} {
        set new [$old clone]
        $new eval -vars [list n:int $count] {for i in [1..n] toobj(3 + i).p = 0; endfor}
        expect "the diff" $count [llength [moo diff $old $new]]
        list moo diff $old $new
    }]
    $old save [scratchFile diff.db]
    lappend scripts [list moo diff $old [moo world new -load [scratchFile diff.db]]]
    row $size {*}[race $scripts]
}
removeScratchFiles
