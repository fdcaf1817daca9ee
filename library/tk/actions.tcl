# What the editor can be asked to do, by a key, its context menu or `invoke`.

namespace eval ::moo::tk::actions {
    # Each is {label keys needs call}, in groups. `needs` is what it cannot be done without.
    variable groups {
        {
            undo {Undo Ctrl+Z undo {Send <<Undo>>}}
            redo {Redo Ctrl+Y redo {Send <<Redo>>}}
        } {
            cut {Cut Ctrl+X {writing selection} {Send <<Cut>>}}
            copy {Copy Ctrl+C selection {Send <<Copy>>}}
            paste {Paste Ctrl+V writing {Send <<Paste>>}}
            all {"Select All" Ctrl+A {} {Send <<SelectAll>>}}
        } {
            find {Find... Ctrl+F {} {OpenFind 0}}
            next {"Find Next" F3 {} {Seek 1}}
            previous {"Find Previous" Shift+F3 {} {Seek -1}}
            replace {Replace... Ctrl+H writing {OpenFind 1}}
            line {"Go to Line..." Ctrl+G {} AskForLine}
        } {
            definition {"Go to Definition" F12 {} GoToDefinition}
            references {"Find References" Shift+F12 world ListReferences}
            complete {"Complete Name" Ctrl+Space writing Complete}
        }
    }
    variable table [concat {*}$groups]
}

oo::define ::moo::tk::Editor {
    method BuildActions {} {
        dict for {action row} $::moo::tk::actions::table {
            lassign $row - keys - call
            # Every field has the keys of the others.
            if {[lindex $call 0] ne "Send"} {
                foreach field [list $text $win.find.sought $win.find.replacement $win.line.entry] {
                    my Bind $field [feature::sequences [string map {Space space} $keys]] \
                        invoke $action
                }
            }
        }
        menu $win.menu -tearoff 0
        my Bind $text <<ContextMenu>> ClickForMenu %x %y
        my Bind $text <Shift-F10> PostMenuAtCursor
        if {[tk windowingsystem] eq "x11"} {
            my Bind $text <Menu> PostMenuAtCursor
        }
        my Bind $text <Control-1> ClickForDefinition %x %y
    }

    method invoke {action} {
        set table $::moo::tk::actions::table
        set action [tcl::prefix match -exact -message action [dict keys $table] $action]
        lassign [dict get $table $action] - - needs call
        my CloseNames
        if {"writing" in $needs && $option(-readonly)} {
            my Remark "This code is read-only."
            return
        }
        try {
            my {*}$call
        } trap {MOO BUSY} {} {
            my Remark "Code is running. Wait for it, or stop it."
        } trap MOO message {
            my Remark $message
        }
        return
    }

    method Send {event} {
        event generate $text $event
    }

    method Has {need} {
        switch $need {
            undo - redo {expr {!$option(-readonly) && [$text edit can$need]}}
            writing {expr {!$option(-readonly)}}
            selection {expr {[llength [$text tag ranges sel]] > 0}}
            world {access::exists $option(-world)}
        }
    }

    method MoveTo {x y} {
        my Select @$x,$y @$x,$y
        focus $text
    }

    method ClickForDefinition {x y} {
        my MoveTo $x $y
        my invoke definition
    }

    method ClickForMenu {x y} {
        if {"sel" ni [$text tag names @$x,$y]} {
            my MoveTo $x $y
        }
        my PostMenu $x $y
    }

    method PostMenuAtCursor {} {
        $text see insert
        lassign [$text bbox insert] x y - height
        my PostMenu $x [expr {$y + $height}]
    }

    method PostMenu {x y} {
        my CloseNames
        palette::paintMenu $win.menu
        $win.menu delete 0 end
        foreach group $::moo::tk::actions::groups {
            $win.menu add separator
            dict for {action row} $group {
                lassign $row label keys needs
                set isPossible [expr {0 ni [lmap need $needs {my Has $need}]}]
                $win.menu add command -label $label -accelerator $keys \
                    -command [my Callback invoke $action] \
                    -state [expr {$isPossible ? "normal" : "disabled"}]
            }
        }
        $win.menu delete 0
        tk_popup $win.menu [expr {[winfo rootx $text] + $x}] [expr {[winfo rooty $text] + $y}]
    }
}
