# The package moo::tk: widgets to edit MOO code, to run it, and to look through a world.

package require Tk 8.6
package require moo

namespace eval ::moo::tk {
    namespace export browser console debugger editor workbench
}

# A line to a subject, in order: what all share, the editor, the console, the debugger, the browser,
# and the workbench. A file that adds methods to a class follows the one that makes it.
apply {{home} {
    set features [lsort [glob -directory $home -tails workbench/*.tcl]]
    foreach part [concat {
        ../disk ../players ../unified palette themes keys widget table form access catalog run halt
        indent symbol editor margin find navigate complete actions
        ansi transcript offspring console player
        debugger
        objects members building browser editing
        lines places reverting changes verb tracking feature workbench
    } [lmap file $features {file rootname $file}]] {
        uplevel #0 [list source -encoding utf-8 [file join $home $part.tcl]]
    }
}} [file dirname [info script]]

package provide moo::tk [package present moo]
