# The workbench's File menu: opening, saving and quitting, without losing work.

::moo::tk::feature::commands File 10 {
    Open... {Do AskToOpen} {-keys Ctrl+O}
    Save {Do Save} {-keys Ctrl+S}
    "Save As..." {Do SaveAs} {}
}
::moo::tk::feature::commands File 90 {
    Quit Quit {-keys Ctrl+Q}
}

oo::define ::moo::tk::Workbench {
    # The fingerprint is of the file as it was when last opened or saved.
    variable warnings fingerprint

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
        my Tell opened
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
        my Tell saved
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
}
