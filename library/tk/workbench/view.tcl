# The workbench's View menu.

::moo::tk::feature::commands View 10 {
    "Search the World" {Focus browser} {-keys Ctrl+Shift+F}
    Console {Focus console} {-keys Ctrl+E}
}
::moo::tk::feature::commands View 70 {
    "Next Verb" {CycleTabs 1} {-keys Ctrl+Next -when HasVerb}
    "Previous Verb" {CycleTabs -1} {-keys Ctrl+Prior -when HasVerb}
    Refresh {Do Refresh} {}
}
::moo::tk::feature::commands View 80 {
    "Zoom In" {Zoom 1} {-keys {Ctrl+plus Ctrl+equal Ctrl+KP_Add}}
    "Zoom Out" {Zoom -1} {-keys {Ctrl+minus Ctrl+KP_Subtract}}
    "Actual Size" {Zoom 0} {-keys Ctrl+0}
    Dark SwitchTheme {-variable isDark}
}
::moo::tk::feature::on restyled NoteTheme
::moo::tk::feature::on restyled PaintChoices

oo::define ::moo::tk::Workbench {
    variable isDark

    method NoteTheme {} {
        set isDark [expr {[ttk::style theme use] eq "moo-dark"}]
    }

    # The list of a combobox follows no theme, and is made when it is first shown.
    method PaintChoices {} {
        foreach {name role} {
            background page  foreground ink  selectBackground selection  selectForeground ink
        } {
            ::option add *MooWorkbench*TCombobox*Listbox.$name [palette::colour $role] widgetDefault
            foreach list [my WindowsOf Listbox $win] {
                if {[winfo class [winfo toplevel $list]] eq "ComboboxPopdown"} {
                    $list configure -[string tolower $name] [palette::colour $role]
                }
            }
        }
    }

    method SwitchTheme {} {
        ttk::style theme use [expr {$isDark ? "moo-dark" : "moo-light"}]
        my Remember theme [ttk::style theme use]
    }

    method Zoom {direction} {
        zoom::use [expr {$direction == 0 ? 100 : [zoom::step $direction]}]
        my Say "Zoom: [zoom::current]%"
        my Remember zoom [zoom::current]
    }
}
