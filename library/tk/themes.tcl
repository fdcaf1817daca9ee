# The ttk themes moo-light and moo-dark, for the workbench. The widgets need neither.

namespace eval ::moo::tk::themes {
    # The colours of a face, what is raised on it, an edge, ink, faint ink, a field and the accent.
    variable colours {
        moo-light {#eceef1 #fafbfc #c3c8cf #1f2328 #7b838d #ffffff #2f6fc4}
        moo-dark  {#2c3038 #3b414b #4d5460 #dde1e6 #868f9b #1e2127 #3a68a8}
    }

    # In pixels at 96 dpi.
    variable lengths {
        TButton {-padding {10 3}}
        Toolbutton {-padding {6 3}}
        TMenubutton {-padding {8 3} -arrowsize 4 -arrowpadding 3}
        TEntry {-padding 3 -insertwidth 1}
        TCombobox {-padding 3 -insertwidth 1 -arrowsize 14}
        TSpinbox {-padding 3 -insertwidth 1 -arrowsize 10}
        TCheckbutton {-padding 2 -indicatorsize 12 -indicatormargin {0 0 4 0}}
        TRadiobutton {-padding 2 -indicatorsize 12 -indicatormargin {0 0 4 0}}
        TNotebook.Tab {-padding {10 3}}
        TScrollbar {-arrowsize 12 -width 12}
        TProgressbar {-arrowsize 12}
        Heading {-padding {4 2}}
        Item {-indicatorsize 11 -indicatormargins {2 2 4 2}}
        Sash {-sashthickness 6}
    }
}

proc ::moo::tk::themes::Paint {face raised edge ink faint field accent} {
    ttk::style configure . -background $face -foreground $ink -bordercolor $edge \
        -lightcolor $face -darkcolor $face -troughcolor $face -arrowcolor $ink \
        -fieldbackground $field -insertcolor $ink -selectbackground $accent \
        -selectforeground white -focuscolor $faint -font TkDefaultFont
    ttk::style map . -foreground [list disabled $faint] -arrowcolor [list disabled $faint]
    foreach style {TButton TMenubutton} {
        ttk::style configure $style -background $raised -relief raised -anchor center
        ttk::style map $style -background [list disabled $face pressed $edge active $field]
    }
    ttk::style configure Toolbutton -relief flat -anchor center
    ttk::style map Toolbutton -relief {disabled flat selected sunken active raised} \
        -background [list disabled $face pressed $edge selected $field active $raised]
    foreach style {TEntry TCombobox TSpinbox} {
        ttk::style map $style -bordercolor [list focus $accent]
    }
    foreach style {TCheckbutton TRadiobutton} {
        ttk::style configure $style -indicatorbackground $field -indicatorforeground $ink \
            -upperbordercolor $faint -lowerbordercolor $faint
    }
    ttk::style map TNotebook.Tab -background [list selected $field]
    ttk::style configure TScrollbar -background $edge -gripcount 0 -bordercolor $face
    ttk::style map TScrollbar -background [list disabled $face active $faint]
    ttk::style configure TProgressbar -background $accent
    ttk::style configure Heading -relief raised
    ttk::style configure Sash -gripcount 0
    ttk::style configure Treeview -background $field
    ttk::style map Treeview -background [list selected $accent] -foreground {selected white}
}

# Sizes the themes' parts to suit the fonts. Tk then sends <<ThemeChanged>>, whatever the theme.
proc ::moo::tk::themes::scale {} {
    variable colours
    variable lengths
    foreach name [dict keys $colours] {
        ttk::style theme settings $name {
            dict for {style options} $lengths {
                ttk::style configure $style {*}[dict map {- sides} $options {
                    lmap side $sides {::moo::tk::palette::px $side}
                }]
            }
            ttk::style configure Treeview -rowheight [::moo::tk::palette::rowHeight]
        }
    }
}

apply {{} {
    variable colours
    dict for {name shades} $colours {
        if {$name ni [ttk::style theme names]} {
            ttk::style theme create $name -parent clam -settings {Paint {*}$shades}
        }
    }
    scale
} ::moo::tk::themes}
