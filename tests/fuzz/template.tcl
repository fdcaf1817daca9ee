# What the generators of programs share: seeded choices, and templates to fill in with them.

namespace eval template {
    namespace export *
    variable state
    variable pieces

    proc seed {number} {
        variable state $number
        roll 2
    }

    # From 0 to below `count`.
    proc roll {count} {
        variable state
        set state [expr {($state * 6364136223846793005 + 1442695040888963407) & 0xFFFFFFFFFFFFFFFF}]
        expr {$state * $count >> 64}
    }

    proc pick {choices} {
        lindex $choices [roll [llength $choices]]
    }

    # Replaces each <kind> with what the caller's `make kind ?arg ...?` gives.
    proc expand {template args} {
        variable pieces
        if {![info exists pieces($template)]} {
            set pieces($template) [split [regsub -all {<([a-z]+)>} $template "\0\\1\0"] \0]
        }
        set text ""
        foreach {literal kind} $pieces($template) {
            append text $literal
            if {$kind ne ""} {
                append text [uplevel 1 [list make $kind {*}$args]]
            }
        }
        return $text
    }

    proc quote {text} {
        return \"[string map {\\ \\\\ \" \\\"} $text]\"
    }
}
