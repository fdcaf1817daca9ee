# A patch as lines for a wizard's client.

namespace eval ::moo::patching {
    variable pastedCharacters 200

    # Only this goes through the core's eval command, with its substitutions. It read()s the rest,
    # which thus meets no command parser, and runs it if all has come.
    variable reader {
        ;;pt_all = "";
        while ((pt_in = read(player)) != "patch-end")
            if (index(pt_in, "patch-data |") == 1)
                pt_all = pt_all + pt_in[13..length(pt_in) - 1];
            endif
        endwhile
        if (!(length(pt_all) in {LENGTHS}))
            return "The patch did not arrive whole, so nothing was changed.";
        endif
        pt_out = eval(pt_all);
        return pt_out[1] && pt_out[2] ? length(pt_out[2]) | pt_out[2];
    }
}

# Bars keep a client from trimming spaces, and the prefix makes a stray line no command.
proc ::moo::patching::lines {old new} {
    variable pastedCharacters
    variable reader
    set text [OneLine [program $old $new 1]]
    # A server may count what is not ASCII as characters or as bytes, or drop it.
    set forms [list $text [encoding convertto utf-8 $text] [regsub -all {[^\0-\x7F]} $text ""]]
    set lengths [join [lsort -unique [lmap form $forms {string length $form}]] ", "]
    set lines [list [string map [list LENGTHS $lengths] [OneLine $reader]]]
    for {set first 0} {$first < [string length $text]} {set first $next} {
        set next [expr {$first + $pastedCharacters}]
        # A surrogate pair stays on one line.
        if {$next < [string length $text]
                && [scan [string index $text $next] %c] >> 10 == 0xDC00 >> 10} {
            incr next
        }
        lappend lines "patch-data |[string range $text $first $next-1]|"
    }
    lappend lines patch-end
}

proc ::moo::patching::OneLine {code} {
    join [lmap line [split [string trim $code] \n] {string trimleft $line " "}]
}
