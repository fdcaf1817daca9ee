# The workbench's File menu: opening, saving and quitting, without losing work.

::moo::tk::feature::commands File 10 {
    "New World" {Do NewWorld} {}
    Open... {Do AskToOpen} {-keys Ctrl+O}
    "Open Folder..." {Do AskToOpenFolder} {-keys Ctrl+Shift+O}
    Save {Do Save} {-keys Ctrl+S}
    "Save As..." {Do SaveAs} {-keys Ctrl+Shift+S}
    "Save As Folder..." {Do SaveAsFolder} {}
}
::moo::tk::feature::commands File 90 {
    Quit Quit {-keys Ctrl+Q}
}

oo::define ::moo::tk::Workbench {
    # The fingerprint is of the file, or of a folder's files, as last opened or saved.
    variable warnings fingerprint isPathFolder

    # Replaces the world without asking, but only once the new one has loaded.
    method open {file} {
        set warnings {}
        set found [my Fingerprint $file]
        set loaded [my WithProgress "Opening [file tail $file]" {
            moo world new -load $file -progress [my Callback Progress update] \
                -log [my Callback Warn]
        }]
        my Adopt $loaded [file normalize $file]
        lassign [list $found [file isdirectory $file]] fingerprint isPathFolder
        foreach line $warnings {
            $console print $line
        }
        my Say "Opened [my Name]."
        focus $browser
    }

    method Fingerprint {file} {
        if {[file isdirectory $file]} {
            return [::moo::disk::fingerprints $file]
        }
        ::moo::disk::fingerprint $file
    }

    # What was a file when it was opened may be a folder now, or the reverse.
    method Expected {file isFolder} {
        if {![my IsOwn $file]} {
            return [my Fingerprint $file]
        }
        expr {$isFolder == $isPathFolder ? $fingerprint : ""}
    }

    method Warn {line} {
        lappend warnings $line
    }

    method Adopt {new file} {
        set old $world
        destroy {*}[$tabs tabs]
        mset world $new path $file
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
        set isFolder [my IsFolder $file]
        my Write $file $isFolder [my Expected $file $isFolder]
    }

    method export {folder} {
        my Write [file normalize $folder] 1 [my Expected $folder 1]
    }

    method IsFolder {file} {
        expr {[file isdirectory $file]
            || (![file exists $file] && [my IsOwn $file] && $isPathFolder)}
    }

    # Whatever on disk does not have the expected fingerprint is kept under another name.
    method Write {file isFolder expected} {
        set focused [focus -lastfor $win]
        lassign [expr {$isFolder ? "replacingFiles export" : "replacing save"}] guard method
        try {
            # No events, so that no task changes the world while it is being written.
            $world configure -progress [my Callback Progress {update idletasks}]
            set kept [::moo::disk::$guard $file $expected {
                set omitted [my WithProgress "Saving [file tail $file]" {$world $method $file}]
            }]
        } finally {
            focus $focused
        }
        mset path $file isPathFolder $isFolder
        set fingerprint [my Fingerprint $file]
        my ShowState
        my Tell saved
        foreach copy [expr {$isFolder || $kept eq "" ? $kept : [list $kept]}] {
            $console print "[my Name] had changed on disk; that version is kept as $copy"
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

    # These four return whether everything was saved.
    method Save {} {
        expr {$path eq "" ? [my SaveAs] : [my InstallAndSave $path [my IsFolder $path]]}
    }

    method SaveAs {} {
        set file [my AskForPath tk_getSaveFile -initialfile [file tail $path] \
            -defaultextension .db]
        expr {$file ne "" && [my InstallAndSave $file 0]}
    }

    method SaveAsFolder {} {
        set folder [my AskForPath tk_chooseDirectory -title "Save As Folder"]
        expr {$folder ne "" && [my InstallAndSave $folder 1]}
    }

    method InstallAndSave {file isFolder} {
        if {![my MayKeepPlay]} {
            return 0
        }
        foreach tab [my Edited] {
            $tabs select $tab
            if {![my Install $tab]} {
                return 0
            }
        }
        set found [my Fingerprint $file]
        if {![my [expr {$isFolder ? "MayReplaceFiles" : "MayReplace"}] $file]} {
            return 0
        }
        my Loudly {my Write [file normalize $file] $isFolder $found}
        return 1
    }

    # The file dialog has asked about any file but our own.
    method MayReplace {file} {
        expr {![my IsOwn $file] || ![::moo::disk::hasChanged $file [my Expected $file 0]]
            || [my Ask okcancel "Replace the newer [my Name]?" "It has changed on disk since you\
                opened or saved it. To keep both, cancel and use Save As."] eq "ok"}
    }

    method MayReplaceFiles {folder} {
        set isOwn [my IsOwn $folder]
        set names [::moo::disk::changedFiles $folder [expr {$isOwn ? [my Expected $folder 1] : ""}]]
        if {[llength $names] == 0} {
            return 1
        }
        set listed [join [lrange $names 0 7] ", "]
        if {[llength $names] > 8} {
            append listed " and [expr {[llength $names] - 8}] more"
        }
        if {$isOwn} {
            set question "Replace the newer files in [my Name]?"
            set detail "Changed on disk since you opened or saved it: $listed. To keep both,\
                cancel and use Save As Folder."
        } else {
            set question "Replace the world in [file tail $folder]?"
            set detail "It already has $listed."
        }
        expr {[my Ask okcancel $question $detail] eq "ok"}
    }

    # A world that was not opened or saved deserves a dialog, whatever was wrong.
    method Loudly {script} {
        try {
            uplevel 1 $script
        } trap MOO message - trap POSIX message {
            throw {MOO DATABASE} $message
        }
    }

    method MayDrop {} {
        if {![my modified]} {
            return 1
        }
        set edited [join [lmap tab [my Edited] {my Title $tab}] ", "]
        switch [my Ask yesnocancel "Save the changes to [my Name]?" [expr {
            $edited eq "" ? "Otherwise they are lost." : "Edited and not installed: $edited"
        }]] {
            yes {my Save}
            no {return 1}
            default {return 0}
        }
    }

    method AskForPath {dialog args} {
        my Later idle FitFileList
        $dialog -parent $win -initialdir [file dirname $path] {*}$args
    }

    # Under X11 the dialogs are Tk's own, with a list whose size is fixed in pixels.
    method FitFileList {} {
        foreach canvas [my WindowsOf Canvas $win] {
            if {[winfo class [winfo toplevel $canvas]] in {TkFDialog TkChooseDir}} {
                $canvas configure -width [palette::px 560] -height [palette::px 260]
            }
        }
    }

    method NewWorld {} {
        if {[my MayDrop]} {
            my Adopt [moo world new] ""
            my Say ""
        }
    }

    method AskToOpen {} {
        my OpenIfAllowed [my AskForPath tk_getOpenFile \
            -filetypes {{Databases {.db .gz}} {"All files" *}}]
    }

    method AskToOpenFolder {} {
        my OpenIfAllowed [my AskForPath tk_chooseDirectory -mustexist 1 -title "Open Folder"]
    }

    method OpenIfAllowed {file} {
        if {$file ne "" && [my MayDrop]} {
            my Loudly {my open $file}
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
