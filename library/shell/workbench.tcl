# moosh workbench: the window of moo::tk::workbench, as a program.

proc ::moo::shell::workbench::main {words} {
    set given [options words -player]
    if {[llength $words] > 1} {
        usageError "workbench takes at most one file"
    }
    # Tk would take our words for options of its own.
    set ::argv {}
    if {[catch {package require Tk 8.6} message]} {
        fail "the workbench needs Tk 8.6 and a display: $message"
    }
    package require -exact moo::tk [package present moo]
    wm withdraw .
    interp bgerror {} ::tcl::Bgerror
    if {[tk windowingsystem] eq "x11"} {
        ttk::style theme use moo-light
    }
    set window [moo::tk::workbench .workbench -settings [moo::tk::settings::path]]
    foreach path $words {
        $window open $path
    }
    if {[dict exists $given -player]} {
        try {
            $window player [dict get $given -player]
        } trap {MOO E_INVARG} message {
            usageError "-player: $message"
        }
    }
    tkwait window $window
    return 0
}
