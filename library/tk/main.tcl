# The package moo::tk: widgets to edit MOO code, to run it, and to look through a world.

package require Tk 8.6
package require moo

namespace eval ::moo::tk {
    namespace export browser console editor workbench
}

apply {{home} {
    foreach part {
        ../disk palette themes widget access catalog run indent ansi
        editor transcript console objects members browser verb workbench
    } {
        uplevel #0 [list source -encoding utf-8 [file join $home $part.tcl]]
    }
}} [file dirname [info script]]

package provide moo::tk [package present moo]
