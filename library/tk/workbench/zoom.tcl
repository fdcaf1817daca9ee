# The size of everything, which follows that of Tk's standard fonts. Like a theme, it is shared by
# the whole application.

namespace eval ::moo::tk::zoom {
    variable steps {70 80 90 100 110 120 140 160 180 200 250 300}
    variable percent 100

    # Each font's size at 100%.
    variable sizes {}
}

proc ::moo::tk::zoom::current {} {
    variable percent
    return $percent
}

# The step above (1) or below (-1) the present one.
proc ::moo::tk::zoom::step {direction} {
    variable percent
    variable steps
    set index [expr {[lsearch -exact $steps $percent] + $direction}]
    lindex $steps [expr {max(0, min($index, [llength $steps] - 1))}]
}

# Does nothing unless `wanted` is one of the steps.
proc ::moo::tk::zoom::use {wanted} {
    variable percent
    variable sizes
    variable steps
    if {$wanted ni $steps || $wanted == $percent} {
        return
    }
    foreach font [lsearch -all -inline [font names] Tk*Font] {
        if {$percent == 100} {
            dict set sizes $font [font configure $font -size]
        }
        font configure $font -size [expr {round([dict get $sizes $font] * $wanted / 100.0)}]
    }
    set percent $wanted
    ::moo::tk::themes::scale
}
