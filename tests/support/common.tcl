# What every test file starts from: tcltest, the package and a few helpers.

package require tcltest 2.5
tcltest::configure {*}$argv
namespace import tcltest::*
package require moo

set root [file normalize [file join [file dirname [info script]] .. ..]]
source [file join $root tests support bytes.tcl]

# A file that is run by itself must not leave files in the working directory, even if interrupted.
if {"-tmpdir" ni $argv} {
    apply {{} {
        close [file tempfile folder moo-test]
        file delete $folder
        temporaryDirectory $folder
        trace add execution exit enter [list apply {{folder args} {
            file delete -force $folder
        }} $folder]
    }}
}

# The list "ok RESULT" when the script succeeds, else its errorCode.
proc outcome {script} {
    try {
        list ok [uplevel 1 $script]
    } on error {- options} {
        dict get $options -errorcode
    }
}

# Serves the event loop until a condition holds. The deadline is only a backstop.
proc waitUntil {condition} {
    set deadline [expr {[clock seconds] + 120}]
    while {![uplevel 1 [list expr $condition]]} {
        if {[clock seconds] > $deadline} {
            error "gave up waiting for: $condition"
        }
        after 1 {set ::tick 1}
        vwait ::tick
    }
}

# Runs a script with fresh local variables.
proc locally {script} {
    apply [list {} $script]
}

# The references to a value's Tcl_Obj, less those of this call: 1 when just a variable holds it.
proc refCount {value} {
    regexp {refcount of (\d+)} [tcl::unsupported::representation $value] -> count
    expr {$count - 3}
}

# Where a value's Tcl_Obj is; equal addresses mean that nothing was copied.
proc address {value} {
    regexp {object pointer at ([^\s,]+)} [tcl::unsupported::representation $value] -> pointer
    return $pointer
}

proc processInfo {name} {
    set channel [open /proc/self/$name]
    try {
        read $channel
    } finally {
        close $channel
    }
}

proc residentKilobytes {} {
    regexp {VmRSS:\s*(\d+)} [processInfo status] -> kilobytes
    return $kilobytes
}

# The resident kilobytes gained by running a script `count` times in the caller's frame, after a
# warm-up. Tcl's allocator hides a leaked Tcl_Obj from valgrind, but not from this.
proc memoryGrowth {script count} {
    # The first measuring takes memory itself.
    residentKilobytes
    uplevel 1 [list time $script [expr {$count / 10 + 1}]]
    set before [residentKilobytes]
    uplevel 1 [list time $script $count]
    expr {[residentKilobytes] - $before}
}

# One test for each description and script: repeating the script must not grow the process. The
# smallest block is 32 bytes, and the bound is half of that to a turn. Memory that earlier tests
# freed would hide a leak, so these go in a file of their own, and a last test shows that the loss
# of one Tcl_Obj to a turn is still seen.
proc leakTests {prefix cases} {
    set grows {script {expr {[memoryGrowth $script 10000] > 160}}}
    foreach {what script} $cases {
        test $prefix-leak-[incr number] "memory stays flat: $what" -constraints memory \
            -body [list apply $grows $script] -result 0
    }
    test $prefix-leak-control "a leak would show" -constraints memory \
        -body [list apply $grows "lappend ::leaked($prefix) \[incr n\]"] -result 1
}

# ASan and valgrind hold freed memory back, so the process grows under them without a leak.
testConstraint memory [expr {
    [file readable /proc/self/status] && ![regexp {[at]san[.-]|vgpreload} [processInfo maps]]
}]

# A generator of our own, so that nothing else that draws random numbers disturbs a seeded test.
proc seedRandom {seed} {
    set ::randomState $seed
    return
}

# From low to high inclusive: the top bits of a 64-bit linear congruential generator.
proc randomInt {low high} {
    set ::randomState [expr {($::randomState * 6364136223846793005 + 1) & 0xFFFFFFFFFFFFFFFF}]
    expr {$low + ($::randomState * ($high - $low + 1) >> 64)}
}

proc randomChoice {choices} {
    lindex $choices [randomInt 0 [expr {[llength $choices] - 1}]]
}

seedRandom 1
