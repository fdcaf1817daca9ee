# moo::tk::workbench: a window that joins a browser, editors and a console on a world of its own.

oo::class create ::moo::tk::Workbench {
    superclass ::moo::tk::Widget
    variable win option world path isChanged isWorking isDark browser tabs console warnings

    # Of the file, as it was when last opened or saved.
    variable fingerprint

    method MakeHull {window class} {
        toplevel $window -class $class
    }

    method Options {} {
        return {-font TkFixedFont IsFont}
    }

    method Build {} {
        lassign {} world path warnings fingerprint
        lassign {0 0} isChanged isWorking
        ttk::panedwindow $win.across -orient horizontal
        ttk::panedwindow $win.down
        set browser [browser $win.browser -height 10]
        set console [console $win.console -height 9]
        ttk::frame $win.editors -width 720 -height 420
        pack propagate $win.editors 0
        set tabs [ttk::notebook $win.editors.tabs]
        ttk::label $win.editors.hint -anchor center -justify center -text \
            "Find a verb with Ctrl+F, or double-click one on the left.\nF5 installs it."
        $win.down add $win.editors -weight 3
        $win.down add $console -weight 1
        $win.across add $browser -weight 0
        $win.across add $win.down -weight 1

        set bar [ttk::frame $win.bar -padding {6 3}]
        ttk::label $bar.message -width 1
        ttk::progressbar $bar.progress -length 200 -maximum 1
        ttk::button $bar.install -text Install -command [my Callback Do InstallCurrent]
        ttk::button $bar.close -text "Close verb" -command [my Callback Do CloseVerb]
        ttk::button $bar.save -text Save -command [my Callback Do Save]
        foreach button {install close save} {
            $bar.$button configure -takefocus 0
        }
        grid $bar.message $bar.progress $bar.install $bar.close $bar.save -sticky ew -padx 2
        grid columnconfigure $bar 0 -weight 1
        grid remove $bar.progress
        pack $bar -side bottom -fill x
        pack $win.across -fill both -expand 1

        my BuildMenus
        bind $browser <<OpenVerb>> [my Binding Do OpenVerb %d]
        bind $console <<OpenVerb>> [my Binding Do OpenVerb %d]
        bind $browser <<OpenProperty>> [my Binding OfferProperty %d]
        bind $console <<ConsoleDone>> [my Binding Ran]
        wm protocol $win WM_DELETE_WINDOW [my Callback Quit]
        my Adopt [moo world new] ""
    }

    destructor {
        next
        if {[info exists world]} {
            access::whenFree $world destroy
        }
    }

    method BuildMenus {} {
        hull configure -menu [menu $win.menu -tearoff 0 -borderwidth 0]
        foreach {title entries} {
            File {
                Open... Ctrl+O {Do AskToOpen}  Save Ctrl+S {Do Save}  "Save As..." "" {Do SaveAs}
                Quit Ctrl+Q Quit
            }
            Verb {
                Find Ctrl+F {Focus browser}  Install F5 {Do InstallCurrent}
                Format "" {Do Format}  Close Ctrl+W {Do CloseVerb}
            }
            View {Console Ctrl+E {Focus console}  Refresh "" {Do Refresh}}
        } {
            set menu [menu $win.menu.[string tolower $title] -tearoff 0]
            $win.menu add cascade -label $title -underline 0 -menu $menu
            foreach {label keys call} $entries {
                $menu add command -label $label -accelerator $keys -command [my Callback {*}$call]
                if {[regexp {^Ctrl\+(.)$} $keys -> letter]} {
                    my Bind MooKeys$win <Control-[string tolower $letter]> {*}$call
                } elseif {$keys ne ""} {
                    my Bind MooKeys$win <$keys> {*}$call
                }
            }
        }
        $menu add checkbutton -label Dark -variable [my varname isDark] \
            -command [my Callback SwitchTheme]
        my TakeKeys $win
    }

    # First in line, or a text would take Ctrl+O to open a line.
    method TakeKeys {window} {
        bindtags $window [linsert [bindtags $window] 0 MooKeys$win]
        foreach child [winfo children $window] {
            if {[winfo class $child] ne "Menu"} {
                my TakeKeys $child
            }
        }
    }

    method Apply {names} {
        foreach widget [list $console {*}[$tabs tabs]] {
            $widget configure -font $option(-font)
        }
    }

    method Restyle {} {
        set isDark [expr {[ttk::style theme use] eq "moo-dark"}]
        set ink [ttk::style lookup . -foreground {} black]
        foreach menu [list $win.menu {*}[winfo children $win.menu]] {
            $menu configure -background [ttk::style lookup . -background {} white] \
                -foreground $ink -selectcolor $ink -activeborderwidth 0 \
                -activebackground [palette::colour selection] -activeforeground $ink
        }
    }

    method SwitchTheme {} {
        ttk::style theme use [expr {$isDark ? "moo-dark" : "moo-light"}]
    }

    method Focus {part} {
        focus $win.$part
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
        expr {$isChanged || [$console running] || [llength [my Edited]] > 0}
    }

    method ShowState {} {
        foreach tab [$tabs tabs] {
            $tabs tab $tab -text [$tab title][expr {[$tab modified] ? " \u2022" : ""}]
        }
        set hasTabs [llength [$tabs tabs]]
        pack forget [expr {$hasTabs ? "$win.editors.hint" : $tabs}]
        pack [expr {$hasTabs ? $tabs : "$win.editors.hint"}] -fill both -expand 1
        foreach button {install close} {
            $win.bar.$button state [expr {$hasTabs ? "!disabled" : "disabled"}]
        }
        wm title $win "[expr {[my modified] ? "\u2022 " : ""}][my Name] \u2014 MOO workbench"
    }

    # Replaces the world without asking, but only once the new one has loaded.
    method open {file} {
        set warnings {}
        set found [::moo::disk::fingerprint $file]
        set loaded [my WithProgress "Opening [file tail $file]" {
            moo world new -load $file -progress [my Callback Progress update] \
                -log [my Callback Warn]
        }]
        my Adopt $loaded [file normalize $file]
        set fingerprint $found
        foreach line $warnings {
            $console print $line
        }
        my Say "Opened [my Name]."
        focus $browser
    }

    method Warn {line} {
        lappend warnings $line
    }

    method Adopt {new file} {
        set old $world
        destroy {*}[$tabs tabs]
        lassign [list $new $file 0] world path isChanged
        $world configure -progress "" -log [list ::moo::tk::IfAlive [list $console print]]
        $console configure -world $world
        $console clear
        $browser configure -world $world
        access::whenFree $old destroy
        my ShowState
    }

    method WithProgress {message script} {
        set isWorking 1
        my Say $message...
        $win.bar.progress configure -value 0
        grid $win.bar.progress
        tk busy hold $win.across
        focus $win.bar
        try {
            update
            uplevel 1 $script
        } finally {
            set isWorking 0
            grid remove $win.bar.progress
            tk busy forget $win.across
        }
    }

    method Progress {redraw done total} {
        $win.bar.progress configure -value [expr {double($done) / max($total, 1)}]
        {*}$redraw
    }

    method save {{file ""}} {
        set file [expr {$file eq "" ? $path : [file normalize $file]}]
        if {$file eq ""} {
            throw {MOO DATABASE} "a new world needs the name of a file to be saved in"
        }
        set focused [focus -lastfor $win]
        set expected [expr {[my IsOwn $file] ? $fingerprint : [::moo::disk::fingerprint $file]}]
        try {
            # No events, so that no task changes the world while it is being written.
            $world configure -progress [my Callback Progress {update idletasks}]
            set kept [::moo::disk::replacing $file $expected {
                set omitted [my WithProgress "Saving [file tail $file]" {$world save $file}]
            }]
        } finally {
            focus $focused
        }
        lassign [list $file 0] path isChanged
        set fingerprint [::moo::disk::fingerprint $file]
        my ShowState
        if {$kept ne ""} {
            $console print "[my Name] had changed on disk; that version is kept as $kept"
        }
        if {[llength $omitted] > 0} {
            my Say "Saved [my Name], without the suspended tasks [join $omitted {, }]." warning
        } else {
            my Say "Saved [my Name]."
        }
        return $omitted
    }

    method IsOwn {file} {
        expr {$path ne "" && ![catch {lmap each [list $file $path] {
            ::moo::disk::target $each
        }} targets] && [lindex $targets 0] eq [lindex $targets 1]}
    }

    # These three return whether everything was saved.
    method Save {} {
        # A save writes a database, which cannot take the place of a folder.
        expr {$path eq "" || [file isdirectory $path] ? [my SaveAs] : [my InstallAndSave $path]}
    }

    method SaveAs {} {
        set file [tk_getSaveFile -parent $win -initialdir [file dirname $path] \
            -initialfile [file tail $path] -defaultextension .db]
        expr {$file ne "" && [my InstallAndSave $file]}
    }

    method InstallAndSave {file} {
        foreach tab [my Edited] {
            $tabs select $tab
            if {![my Install $tab]} {
                return 0
            }
        }
        if {[my IsOwn $file] && [::moo::disk::hasChanged $file $fingerprint]} {
            set found [::moo::disk::fingerprint $file]
            if {[my Ask okcancel "Replace the newer [my Name]?" "It has changed on disk since you\
                    opened or saved it. To keep both, cancel and use Save As."] ne "ok"} {
                return 0
            }
            set fingerprint $found
        }
        my save $file
        return 1
    }

    method MayDrop {} {
        if {![my modified]} {
            return 1
        }
        set edited [join [lmap tab [my Edited] {$tab title}] ", "]
        switch [my Ask yesnocancel "Save the changes to [my Name]?" [expr {
            $edited eq "" ? "Otherwise they are lost." : "Edited and not installed: $edited"
        }]] {
            yes {my Save}
            no {return 1}
            default {return 0}
        }
    }

    method AskToOpen {} {
        set file [tk_getOpenFile -parent $win -initialdir [file dirname $path] \
            -filetypes {{Databases {.db .gz}} {"All files" *}}]
        if {$file ne "" && [my MayDrop]} {
            my open $file
        }
    }

    method Quit {} {
        if {[$console running]} {
            $console stop
            my Later 50 Quit
        } else {
            my Do DestroyIfAllowed
        }
    }

    method DestroyIfAllowed {} {
        if {[my MayDrop]} {
            destroy $win
        }
    }

    method OpenVerb {place} {
        dict with place {}
        set found [catalog::verb $world $object $names $index]
        set identity [list $object {*}[lrange $found 0 1]]
        set tab [lindex [lmap each [$tabs tabs] {
            expr {[$each identity] eq $identity ? $each : [continue]}
        }] 0]
        if {$tab eq ""} {
            set tab [EditVerb $tabs.verb[info cmdcount] -world $world -font $option(-font)]
            $tab attach $object $found
            $tabs add $tab
            my TakeKeys $tab
            bind $tab <<EditorChanged>> [my Binding ShowState]
        }
        $tabs select $tab
        my ShowState
        $tab goto $line
        focus [$tab text]
        my Say ""
    }

    method Current {} {
        if {[$tabs select] eq ""} {
            throw {MOO E_VERBNF} "No verb is open."
        }
        $tabs select
    }

    method InstallCurrent {} {
        my Install [my Current]
    }

    method Install {tab} {
        if {[$tab stale] && [my Ask okcancel "Replace the newer code of [$tab title]?" \
                "The verb has been changed in the world since you opened it."] ne "ok"} {
            return 0
        }
        set remark [$tab install]
        set isChanged 1
        my ShowState
        my Say [string trim "Installed [$tab title]. $remark"]
        return 1
    }

    method Format {} {
        [my Current] format
    }

    method CloseVerb {} {
        set tab [my Current]
        if {[$tab modified]} {
            set answer [my Ask yesnocancel "Install [$tab title]?" "Otherwise your edits are lost."]
            if {$answer ne "no" && ($answer ne "yes" || ![my Install $tab])} {
                return
            }
        }
        destroy $tab
        my ShowState
        focus [expr {[$tabs select] eq "" ? $browser : [$tabs select]}]
    }

    method OfferProperty {property} {
        dict with property {}
        if {![regexp {^[A-Za-z_]\w*$} $name] || [lindex [moo tokens $name] 0 0] ne "name"} {
            set name ([moo quote str $name])
        }
        $console configure -mode code
        $console input $object.$name
        focus $console
    }

    # Any entry may have changed anything.
    method Ran {} {
        set isChanged 1
        my ShowState
        my Refresh
    }

    method Refresh {} {
        $browser refresh
        foreach tab [$tabs tabs] {
            # A verb that is gone keeps its tab, which may hold the last copy of its code.
            try {
                $tab follow
            } trap MOO {} {}
        }
    }
}

::moo::tk::DefineCommand workbench ::moo::tk::Workbench
