# moo::tk::workbench: a window that joins a browser, editors and a console on a world of its own.
# Each file in the folder `workbench` adds one feature to this class; see feature.tcl.

oo::class create ::moo::tk::Workbench {
    superclass ::moo::tk::Widget
    variable win option world path isWorking browser tabs panes console

    # The status line's message and its role.
    variable said

    method MakeHull {window class} {
        toplevel $window -class $class
    }

    method Options {} {
        return {-font TkFixedFont IsFont -settings "" IsPath}
    }

    method Build {} {
        lassign {} world path
        set said {""}
        set isWorking 0
        ttk::panedwindow $win.across -orient horizontal
        ttk::panedwindow $win.down
        set browser [browser $win.browser -height 10]
        set panes [ttk::notebook $win.panes]
        set console [console $win.console -height 9]
        my AddPane $console Console
        ttk::frame $win.editors -width [palette::px 720] -height [palette::px 400]
        pack propagate $win.editors 0
        set tabs [ttk::notebook $win.editors.tabs]
        ttk::label $win.editors.hint -anchor center -justify center -text \
            "Find a verb with Ctrl+F, or double-click one on the left.\nF5 installs it."
        $win.down add $win.editors -weight 3
        $win.down add $panes -weight 1
        $win.across add $browser -weight 0
        $win.across add $win.down -weight 1

        set bar [ttk::frame $win.bar]
        ttk::label $bar.message -width 1
        ttk::progressbar $bar.progress -maximum 1
        ttk::button $bar.install -text Install -command [my Callback Do InstallCurrent]
        ttk::button $bar.close -text "Close verb" -command [my Callback Do CloseVerb]
        ttk::button $bar.save -text Save -command [my Callback Do Save]
        foreach button {install close save} {
            $bar.$button configure -takefocus 0
        }
        grid $bar.message $bar.progress $bar.install $bar.close $bar.save -sticky ew
        grid columnconfigure $bar 0 -weight 1
        grid remove $bar.progress
        pack $bar -side bottom -fill x
        pack $win.across -fill both -expand 1

        my BuildMenus
        bind $browser <<OpenVerb>> [my Binding Do OpenVerb %d]
        bind $console <<OpenVerb>> [my Binding Do OpenVerb %d]
        bind $browser <<OpenProperty>> [my Binding OfferProperty %d]
        bind $console <<ConsoleDone>> [my Binding Changed]
        wm protocol $win WM_DELETE_WINDOW [my Callback Quit]
        my Tell built
        my Adopt [moo world new] ""
    }

    destructor {
        try {
            if {[info exists world] && $world ne ""} {
                my Tell closing
            }
        } finally {
            next
            if {[info exists world]} {
                access::whenFree $world destroy
            }
        }
    }

    method Apply {names} {
        foreach widget [list $console {*}[$tabs tabs]] {
            $widget configure -font $option(-font)
        }
        my Tell configured
    }

    method Restyle {} {
        $win.bar configure -padding [list [palette::px 6] [palette::px 3]]
        $win.bar.progress configure -length [palette::px 200]
        grid configure $win.bar.install $win.bar.close $win.bar.save -padx [palette::px 2]
        my Say {*}$said
        my Tell restyled
    }

    method Tell {event args} {
        foreach method [feature::listeners $event] {
            my $method {*}$args
        }
    }

    method AddPane {pane title} {
        $panes add $pane -text $title
        raise $pane
    }

    method ShowPane {pane} {
        $panes select $pane
        my FocusAfresh $pane
    }

    method Focus {part} {
        if {"$win.$part" in [$panes tabs]} {
            $panes select $win.$part
        }
        my FocusAfresh $win.$part
    }

    # Tk does not tell a widget that the focus has come to it from one of its own parts.
    method FocusAfresh {widget} {
        focus $win.bar
        focus $widget
    }

    method world {} {
        return $world
    }

    # Runs what the user asked for, and puts a refusal in the status line.
    method Do {args} {
        if {$isWorking} {
            return
        }
        if {[access::isBusy $world]} {
            my Say "Code is running. Wait for it, or press Stop." error
            return
        }
        try {
            my {*}$args
        } trap {MOO DATABASE} message {
            my Say $message error
            tk_messageBox -parent $win -icon error -title Workbench -message $message
        } trap MOO message {
            my Say $message error
        }
    }

    method Say {message {role ""}} {
        set said [list $message $role]
        $win.bar.message configure -text $message \
            -foreground [expr {$role eq "" ? "" : [palette::colour $role]}]
    }

    method Ask {type message detail} {
        set isWorking 1
        try {
            tk_messageBox -parent $win -icon warning -title Workbench -type $type \
                -default cancel -message $message -detail $detail
        } finally {
            set isWorking 0
        }
    }

    method Name {} {
        expr {$path eq "" ? "New world" : [file tail $path]}
    }

    method Edited {} {
        lmap tab [$tabs tabs] {expr {[$tab modified] ? $tab : [continue]}}
    }

    method modified {} {
        expr {[$console running] || [llength [my Edited]] > 0 || [my HasChanges]}
    }

    method Title {tab} {
        lassign [$tab identity] - index
        string cat [$tab title] [expr {$index == 0 ? " (deleted)" : ""}]
    }

    method ShowState {} {
        foreach tab [$tabs tabs] {
            $tabs tab $tab -text [my Title $tab][expr {[$tab modified] ? " \u2022" : ""}]
        }
        my FitTabs
        set hasTabs [llength [$tabs tabs]]
        pack forget [expr {$hasTabs ? "$win.editors.hint" : $tabs}]
        pack [expr {$hasTabs ? $tabs : "$win.editors.hint"}] -fill both -expand 1
        foreach button {install close} {
            $win.bar.$button state [expr {$hasTabs ? "!disabled" : "disabled"}]
        }
        wm title $win "[expr {[my modified] ? "\u2022 " : ""}][my Name] \u2014 MOO workbench"
    }

    method OfferProperty {property} {
        dict with property {}
        if {![regexp {^[A-Za-z_]\w*$} $name] || [lindex [moo tokens $name] 0 0] ne "name"} {
            set name ([moo quote str $name])
        }
        $console configure -mode code
        $console input $object.$name
        my ShowPane $console
    }

    # To be called after anything that may have changed the world.
    method Changed {} {
        my ShowState
        if {[access::isBusy $world]} {
            my Later $::moo::tk::access::retryMilliseconds Changed
        } else {
            my Refresh
            my Tell changed
        }
    }

    method Refresh {} {
        $browser refresh
        foreach tab [$tabs tabs] {
            # A verb that is gone keeps its tab, which may hold the last copy of its code.
            try {
                $tab follow
            } trap MOO {} {}
        }
        my ShowState
    }
}

::moo::tk::DefineCommand workbench ::moo::tk::Workbench
