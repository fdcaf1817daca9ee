# The package moo::tk: widgets to edit MOO code, to run it, and to look through a world.

package require Tk 8.6
package require moo

namespace eval ::moo::tk {
    namespace export browser console debugger editor workbench
}

apply {{home} {
    set features [lsort [glob -directory $home -tails workbench/*.tcl]]
    foreach part [concat {
        ../disk ../players palette themes widget access catalog run indent ansi
        editor transcript console
        player halt lines offspring debugger
        table objects members browser verb tracking feature workbench
    } [lmap file $features {file rootname $file}]] {
        uplevel #0 [list source -encoding utf-8 [file join $home $part.tcl]]
    }
}} [file dirname [info script]]

package provide moo::tk [package present moo]
