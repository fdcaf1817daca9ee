# The workbench's menus and shortcuts, made from the table of commands.

::moo::tk::feature::on restyled PaintMenus
::moo::tk::feature::on verb TakeKeys

oo::define ::moo::tk::Workbench {
    method BuildMenus {} {
        hull configure -menu [menu $win.menu -tearoff 0 -borderwidth 0]
        dict for {title groups} [feature::menus] {
            set menu [menu $win.menu.[string tolower $title] -tearoff 0]
            # Spaces, because Tk's own gap between titles does not grow with the font.
            $win.menu add cascade -label " $title " -underline 1 -menu $menu
            set conditions {}
            foreach group $groups {
                if {[$menu index end] ne "none"} {
                    $menu add separator
                }
                foreach command $group {
                    my AddCommand $menu $command
                    lappend conditions [$menu index end] [dict get $command -when]
                }
            }
            $menu configure -postcommand [my Callback EnableCommands $menu $conditions]
        }
        my TakeKeys $win
        # For windows that are made later: a toplevel hears of the focus in all of its own.
        bind $win <FocusIn> [my Binding TakeKeys %W]
    }

    method AddCommand {menu command} {
        set variable [dict get $command -variable]
        set keys [dict get $command -keys]
        $menu add [expr {$variable eq "" ? "command" : "checkbutton"}] \
            -label [dict get $command -label] -command [my Callback Invoke $command] \
            -accelerator [string map {plus + minus - space Space Next PgDn Prior PgUp} \
                [lindex [concat $keys [dict get $command -shows]] 0]]
        if {$variable ne ""} {
            $menu entryconfigure end -variable [my varname $variable]
        }
        foreach shortcut $keys {
            my Bind MooKeys$win [feature::sequences $shortcut] \
                InvokeEntry $menu [$menu index end] [list [dict get $command -when]]
        }
    }

    # An entry's state dates from when its menu was last shown.
    method InvokeEntry {menu index condition} {
        my EnableCommands $menu [list $index $condition]
        $menu invoke $index
    }

    method Invoke {command} {
        if {[my Holds [dict get $command -when]]} {
            my {*}[dict get $command -call]
        }
    }

    method Holds {condition} {
        expr {!$isWorking && ($condition eq "" || [my {*}$condition])}
    }

    method EnableCommands {menu conditions} {
        foreach {index condition} $conditions {
            $menu entryconfigure $index \
                -state [expr {[my Holds $condition] ? "normal" : "disabled"}]
        }
    }

    # First in line, or a text would take Ctrl+O to open a line.
    method TakeKeys {window} {
        if {![winfo exists $window] || [winfo toplevel $window] ne $win
                || [winfo class $window] eq "Menu" || "MooKeys$win" in [bindtags $window]} {
            return
        }
        bindtags $window [linsert [bindtags $window] 0 MooKeys$win]
        foreach child [winfo children $window] {
            my TakeKeys $child
        }
    }

    method PaintMenus {} {
        foreach menu [list $win.menu {*}[winfo children $win.menu]] {
            palette::paintMenu $menu
        }
        $win.menu configure -background [ttk::style lookup . -background {} white] -borderwidth 0
    }
}
