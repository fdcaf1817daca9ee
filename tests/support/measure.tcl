# Helpers for the tests of coverage and profiles.

source [file join [file dirname [info script]] shell.tcl]

# A fresh `w` on a virtual clock, whose #1 has these verbs: "names code ...". Its function
# host() runs a Tcl script.
proc worldWith {args} {
    if {[info commands ::w] ne ""} {
        w destroy
    }
    moo world create ::w -clock virtual
    w function host str str {uplevel #0}
    foreach {names code} $args {
        w eval -vars [list names $names] {
            add_verb(#1, {#3, "rxd", names}, {"this", "none", "this"});
        }
        w program #1:[lindex [split $names "* "] 0] $code
    }
}

proc coveredWorld {args} {
    worldWith {*}$args
    w configure -coverage 1
}
