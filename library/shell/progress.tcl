# Shows how far a load or a save has come, if standard error is a terminal.

namespace eval ::moo::shell::progress {
    # Work that ends sooner shows no progress.
    variable quietMilliseconds 150
    variable shown ""
}

# A value for a world's -progress.
proc ::moo::shell::progress::reporter {action path} {
    variable quietMilliseconds
    if {[isTerminal stderr]} {
        list [namespace which Report] "$action [file tail $path]" \
            [expr {[clock milliseconds] + $quietMilliseconds}]
    }
}

proc ::moo::shell::progress::Report {label from done total} {
    if {[clock milliseconds] >= $from} {
        show "$label [expr {100 * $done / max($total, 1)}]%"
    }
}

# Replaces the text on the terminal's last line.
proc ::moo::shell::progress::show {text} {
    variable shown
    if {$text ne $shown} {
        complain "\r[format %-*s [string length $shown] $text]\r" ""
        set shown $text
    }
}
