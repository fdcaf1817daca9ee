# The bars below the editor's text: find and replace, and go to line.

oo::define ::moo::tk::Editor {
    variable sought replacement isCaseExact lineWanted

    method BuildBars {} {
        lassign {"" "" 0 ""} sought replacement isCaseExact lineWanted
        set bar [ttk::frame $win.find -padding 3p]
        foreach {name label} {sought Find replacement Replace} {
            ttk::label $bar.${name}Label -text $label
            # An exported selection would take away the text's, which is the match.
            ttk::entry $bar.$name -width 8 -exportselection 0 -textvariable [my varname $name]
        }
        ttk::label $bar.count -width 10 -anchor center
        ttk::checkbutton $bar.case -text "Match case" -variable [my varname isCaseExact] \
            -command [my Callback Seek 0]
        foreach {name label call} {
            previous Previous {Seek -1}  next Next {Seek 1}  close \u00d7 CloseBars
            one Replace ReplaceOne  all All ReplaceAll
        } {
            ttk::button $bar.$name -text $label -width 0 -command [my Callback {*}$call]
        }
        grid $bar.soughtLabel $bar.sought $bar.previous $bar.next $bar.count $bar.case $bar.close \
            -sticky ew -padx 1.5p -pady 1p
        grid $bar.replacementLabel $bar.replacement $bar.one $bar.all -sticky ew -padx 1.5p -pady 1p
        grid columnconfigure $bar 1 -weight 1
        raise $bar.replacement $bar.sought
        trace add variable sought write [my Callback SoughtChanged]
        my Bind $bar.sought {<Return> <KP_Enter>} Seek 1
        my Bind $bar.sought <Shift-Return> Seek -1
        my Bind $bar.replacement {<Return> <KP_Enter>} ReplaceOne

        ttk::frame $win.line -padding 3p
        pack [ttk::label $win.line.label -text "Go to line"] \
            [ttk::entry $win.line.entry -width 8 -textvariable [my varname lineWanted]] \
            [ttk::label $win.line.note] -side left -padx 1.5p
        my Bind $win.line.entry {<Return> <KP_Enter>} GoToLine
        foreach part [concat [winfo children $bar] $win.line.entry] {
            my Bind $part <Escape> CloseBars
        }
    }

    method ShowBar {bar entry} {
        grid forget $win.find $win.line
        grid $bar -row 2 -columnspan 3 -sticky ew
        $entry selection range 0 end
        $entry icursor end
        focus $entry
    }

    method CloseBars {} {
        grid forget $win.find $win.line
        my MarkMatches
        focus $text
    }

    method OpenFind {isReplacing} {
        set bar $win.find
        if {[llength [$text tag ranges sel]] > 0} {
            set selected [$text get sel.first sel.last]
            if {[string first \n $selected] < 0} {
                set sought $selected
            }
        }
        grid [expr {$isReplacing ? "configure" : "remove"}] \
            $bar.replacementLabel $bar.replacement $bar.one $bar.all
        my ShowBar $bar $bar.sought
        my MarkMatches
    }

    method SoughtChanged {args} {
        my Seek 0
    }

    # The first and last index of each.
    method Matches {} {
        if {$sought eq ""} {
            return {}
        }
        set flags [expr {$isCaseExact ? "" : "-nocase"}]
        set starts [$text search -all {*}$flags -count lengths -- $sought 1.0 end]
        lmap first $starts length [expr {[llength $starts] > 0 ? $lengths : ""}] {
            list $first [$text index $first+${length}c]
        }
    }

    method MarkMatches {} {
        set matches [expr {[winfo manager $win.find] eq "" ? "" : [my Matches]}]
        my Retag match [concat {*}$matches]
        set position [expr {[lsearch -exact $matches [$text tag ranges sel]] + 1}]
        set count [llength $matches]
        $win.find.count configure -text [expr {
            $sought eq "" ? "" : $count == 0 ? "No match"
                : $position > 0 ? "$position of $count" : "$count found"
        }]
    }

    # Selects the match after (1), before (-1) or at (0) the cursor, going round at the ends.
    method Seek {direction} {
        if {$sought eq "" && $direction != 0} {
            my OpenFind 0
            return
        }
        set matches [my Matches]
        set selection [$text tag ranges sel]
        set from insert
        if {[llength $selection] > 0} {
            set from [lindex $selection [expr {$direction > 0 ? "end" : 0}]]
        }
        set count [llength $matches]
        set before 0
        while {$before < $count && [$text compare [lindex $matches $before 0] < $from]} {
            incr before
        }
        if {$count > 0} {
            my Select {*}[lindex $matches [expr {($before - ($direction < 0)) % $count}]]
        } elseif {[llength $selection] > 0} {
            my Select $from $from
        }
        my MarkMatches
    }

    method Select {first last} {
        $text tag remove sel 1.0 end
        $text tag add sel $first $last
        $text mark set insert $last
        $text see insert
    }

    method ReplaceOne {} {
        set selection [$text tag ranges sel]
        if {$selection in [my Matches]} {
            keys::asOneEdit $text {$text replace {*}$selection $replacement}
        }
        my Seek 1
    }

    method ReplaceAll {} {
        if {$option(-readonly)} {
            return
        }
        set matches [my Matches]
        keys::asOneEdit $text {
            foreach match [lreverse $matches] {
                $text replace {*}$match $replacement
            }
        }
        my Remark "Replaced [llength $matches]."
    }

    method AskForLine {} {
        set lineWanted [my LineAt insert]
        $win.line.note configure -text "of [my LineAt end-1c]" -foreground ""
        my ShowBar $win.line $win.line.entry
    }

    method GoToLine {} {
        set last [my LineAt end-1c]
        if {[regexp {^\s*0*([1-9][0-9]*)\s*$} $lineWanted -> line] && $line <= $last} {
            my CloseBars
            my goto $line
        } else {
            $win.line.note configure -text "Give a number from 1 to $last." \
                -foreground [palette::colour error]
        }
    }
}
