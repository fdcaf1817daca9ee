# The ttk themes moo-light and moo-dark, for the workbench. The widgets need neither.

apply {{} {
    foreach {name face raised edge ink faint field accent} {
        moo-light #eceef1 #fafbfc #c3c8cf #1f2328 #7b838d #ffffff #2f6fc4
        moo-dark  #2c3038 #3b414b #4d5460 #dde1e6 #868f9b #1e2127 #3a68a8
    } {
        if {$name in [ttk::style theme names]} {
            continue
        }
        ttk::style theme create $name -parent clam -settings {
            ttk::style configure . -background $face -foreground $ink -bordercolor $edge \
                -lightcolor $face -darkcolor $face -troughcolor $face -arrowcolor $ink \
                -fieldbackground $field -insertcolor $ink -selectbackground $accent \
                -selectforeground white -focuscolor $faint -font TkDefaultFont
            ttk::style map . -foreground [list disabled $faint]
            ttk::style configure TButton -background $raised -padding {10 3} -relief raised \
                -anchor center
            ttk::style map TButton -background [list disabled $face pressed $edge active $field]
            ttk::style configure TEntry -padding 3
            ttk::style map TEntry -bordercolor [list focus $accent]
            foreach style {TCheckbutton TRadiobutton} {
                ttk::style configure $style -indicatorbackground $field \
                    -indicatorforeground $ink -indicatormargin {0 0 4 0} -padding 2
            }
            ttk::style configure TNotebook.Tab -padding {10 3}
            ttk::style map TNotebook.Tab -background [list selected $field]
            ttk::style configure TScrollbar -background $edge -gripcount 0 -arrowsize 12 \
                -bordercolor $face
            ttk::style map TScrollbar -background [list disabled $face active $faint]
            ttk::style configure TProgressbar -background $accent
            ttk::style configure Heading -relief raised -padding 2
            ttk::style configure Sash -sashthickness 6 -gripcount 0
            ttk::style map Treeview -background [list selected $accent] \
                -foreground {selected white}
        }
    }
}}
