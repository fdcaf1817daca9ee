# Colours that are legible in the current ttk theme, whichever it is.

namespace eval ::moo::tk::palette {
    variable light {
        page #ffffff ink #1f2328 faint #636c76 margin #f3f4f6 selection #c5dcfa
        keyword #8a1fb0 function #0550ae number #a04100 object #006d77 error #c01c28
        string #1a7431 comment #636c76 invalid #c01c28 warning #8a6100 link #0550ae
    }
    variable dark {
        page #1e2127 ink #dde1e6 faint #969fab margin #262a31 selection #34496b
        keyword #d7a1f9 function #79b8ff number #f5b075 object #5fd3d0 error #ff8b8b
        string #9bd48a comment #969fab invalid #ff8b8b warning #e8c35a link #79b8ff
    }
}

proc ::moo::tk::palette::colour {role} {
    variable dark
    variable light
    set background [ttk::style lookup TFrame -background {} white]
    dict get [expr {[Luminance $background] < 0.18 ? $dark : $light}] $role
}

proc ::moo::tk::palette::Luminance {colour} {
    set sum 0.0
    foreach part [winfo rgb . $colour] weight {0.2126 0.7152 0.0722} {
        set sum [expr {$sum + $weight * ($part / 65535.0) ** 2.2}]
    }
    return $sum
}

# The ratio that accessibility guidelines use: from 1 to 21, and text needs 4.5.
proc ::moo::tk::palette::contrast {one other} {
    lassign [lsort -real [list [Luminance $one] [Luminance $other]]] low high
    expr {($high + 0.05) / ($low + 0.05)}
}

proc ::moo::tk::palette::blend {from to share} {
    format #%02x%02x%02x {*}[lmap a [winfo rgb . $from] b [winfo rgb . $to] {
        expr {int($a + ($b - $a) * $share) >> 8}
    }]
}

# The nearest colour to one that a world chose that can be read on the page.
proc ::moo::tk::palette::legible {wanted} {
    foreach share {0 0.15 0.3 0.45 0.6 0.75 1} {
        set result [blend $wanted [colour ink] $share]
        if {[contrast $result [colour page]] >= 4.5} {
            break
        }
    }
    return $result
}

proc ::moo::tk::palette::paintText {text} {
    $text configure -background [colour page] -foreground [colour ink] \
        -insertbackground [colour ink] -selectbackground [colour selection] \
        -inactiveselectbackground [colour selection] -selectforeground [colour ink] \
        -borderwidth 0 -highlightthickness 0 -padx [px 6] -pady [px 3] -insertwidth [px 2]
}

proc ::moo::tk::palette::paintTree {tree} {
    set wanted [list -background [colour page] -fieldbackground [colour page] \
        -foreground [colour ink] -indent [px 14] -rowheight [rowHeight]]
    # Setting a style announces a change of theme, which would bring us here for ever.
    dict for {option value} $wanted {
        if {[ttk::style lookup Moo.Treeview $option] ne $value} {
            ttk::style configure Moo.Treeview {*}$wanted
        }
    }
    $tree configure -style Moo.Treeview
    $tree tag configure faint -foreground [colour faint]
}

proc ::moo::tk::palette::paintMenu {menu} {
    set ink [ttk::style lookup . -foreground {} black]
    $menu configure -background [ttk::style lookup TButton -background {} white] \
        -foreground $ink -selectcolor $ink -activeborderwidth 0 -relief flat -borderwidth [px 4] \
        -activebackground [colour selection] -activeforeground $ink \
        -disabledforeground [ttk::style lookup . -foreground disabled gray50]
}

# A length that was chosen for 96 dpi, at the size that text has now.
proc ::moo::tk::palette::px {length} {
    expr {round($length * max(([font metrics TkDefaultFont -linespace] - 1) / 16.0, 1))}
}

proc ::moo::tk::palette::rowHeight {} {
    expr {[font metrics TkDefaultFont -linespace] + [px 4]}
}
