# The workbench's View menu.

::moo::tk::feature::commands View 10 {
    "Search the World" {Focus browser} {-keys Ctrl+Shift+F}
    Console {Focus console} {-keys Ctrl+E}
    Refresh {Do Refresh} {}
}
::moo::tk::feature::commands View 90 {
    Dark SwitchTheme {-variable isDark}
}
::moo::tk::feature::on restyled NoteTheme

oo::define ::moo::tk::Workbench {
    variable isDark

    method NoteTheme {} {
        set isDark [expr {[ttk::style theme use] eq "moo-dark"}]
    }

    method SwitchTheme {} {
        ttk::style theme use [expr {$isDark ? "moo-dark" : "moo-light"}]
    }
}
