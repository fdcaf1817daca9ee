# The editor's list of the names that may finish the one being typed. The text keeps the focus.

oo::define ::moo::tk::Editor {
    # The names that fit the place, and the offset of that place; "" while the list is closed.
    variable candidates completing

    method BuildCompletion {} {
        lassign {} candidates completing
        listbox $win.names -takefocus 0 -exportselection 0 -activestyle none -borderwidth 0 \
            -highlightthickness 1 -selectborderwidth 0
        # Without its class, a click does not take the focus.
        bindtags $win.names $win.names
        bind $win.names <1> [my Binding ClickName %y]
        foreach {sequence step} {<4> -1 <5> 1 <MouseWheel> "%D < 0 ? 1 : -1"} {
            bind $win.names $sequence "%W yview scroll \[expr {$step}\] units"
        }
        foreach {sequence call} {
            <Down> {MoveInNames 1}  <Up> {MoveInNames -1}  <Next> {MoveInNames 8}
            <Prior> {MoveInNames -8}  <Return> AcceptName  <KP_Enter> AcceptName  <Tab> AcceptName
            <Escape> CloseNames
        } {
            bind $text $sequence "if {\[[my Binding IfCompleting {*}$call]\]} break
                [bind $text $sequence]"
        }
        foreach sequence {<FocusOut> <Button> <MouseWheel>} {
            bind $text $sequence [my Binding CloseNames]
        }
    }

    method IfCompleting {args} {
        if {$completing eq ""} {
            return 0
        }
        my {*}$args
        return 1
    }

    method Unfinished {} {
        symbol::unfinished [$text get 1.0 insert]
    }

    method Complete {} {
        set symbol [my Unfinished]
        if {$symbol ne ""} {
            my OfferNames $symbol
        }
        if {$completing eq ""} {
            my Remark "No name fits here."
        } elseif {[$win.names size] == 1} {
            my AcceptName
        }
    }

    # After each key. The list opens unasked only where the world can say what belongs.
    method FollowTyping {character} {
        if {$completing eq "" && ![regexp {^[\w:.]$} $character]} {
            return
        }
        set isLikely [regexp {(\$\w+|[:.]\w*)$} [$text get "insert linestart" insert]]
        set symbol [expr {$completing ne "" || $isLikely ? [my Unfinished] : ""}]
        if {$symbol ne "" && [dict get $symbol first] eq $completing} {
            my ShowNames [dict get $symbol name]
            return
        }
        my CloseNames
        set world $option(-world)
        if {$isLikely && $symbol ne "" && [regexp {^[\w:.]$} $character] && !$option(-readonly)
                && [access::exists $world] && ![access::isBusy $world]} {
            try {
                if {[my ObjectAt [dict get $symbol receiver]] ne ""} {
                    my OfferNames $symbol
                }
            } trap MOO {} {
                # A world that cannot be read is no reason to interrupt typing.
            }
        }
    }

    method OfferNames {symbol} {
        dict with symbol {}
        if {$kind eq "variable"} {
            set names [symbol::variables \
                "[string range [my get] 0 $first-1] [$text get "insert wordend" end]"]
            if {[access::exists $option(-world)]} {
                lappend names {*}[lmap each [symbol::functions [my World]] {string cat $each (}]
            }
        } else {
            set kind [expr {$kind eq "verb" ? "verb" : "property"}]
            set names [symbol::members [my World] $kind [my ObjectAt $receiver]]
        }
        set names [lsearch -all -inline -regexp $names {^[A-Za-z_][A-Za-z0-9_]*\(?$}]
        set candidates [lsort -dictionary -unique $names]
        set completing $first
        my ShowNames $name
    }

    method ShowNames {prefix} {
        set names [lsearch -all -inline -nocase -glob $candidates $prefix*]
        $text see insert
        lassign [$text bbox "insert - [string length $prefix] chars"] x y - height
        if {[llength $names] == 0 || $names eq $prefix || $x eq ""} {
            my CloseNames
            return
        }
        $win.names delete 0 end
        $win.names insert end {*}$names
        $win.names selection set 0
        set below [expr {[winfo height $text] - $y - $height}]
        set isBelow [expr {$below >= $y || $below > 9 * $height}]
        set rows [expr {max(1, min(8, [llength $names], ($isBelow ? $below : $y) / ($height + 2)))}]
        $win.names configure -font $option(-font) -height $rows -width 0 \
            -background [palette::colour margin] -foreground [palette::colour ink] \
            -selectbackground [palette::colour selection] -selectforeground [palette::colour ink] \
            -highlightbackground [palette::colour faint]
        place $win.names -in $text -bordermode outside -anchor [expr {$isBelow ? "nw" : "sw"}] \
            -x [expr {max(0, min($x - 1, [winfo width $text] - [winfo reqwidth $win.names]))}] \
            -y [expr {$isBelow ? $y + $height : $y}]
        raise $win.names
    }

    method CloseNames {} {
        lassign {} candidates completing
        place forget $win.names
    }

    method MoveInNames {step} {
        my ChooseName [expr {[$win.names curselection] + $step}]
    }

    method ChooseName {row} {
        set row [expr {max(0, min($row, [$win.names size] - 1))}]
        $win.names selection clear 0 end
        $win.names selection set $row
        $win.names see $row
    }

    method ClickName {y} {
        my ChooseName [$win.names nearest $y]
        my AcceptName
    }

    method AcceptName {} {
        set symbol [my Unfinished]
        # A paste or a script may have moved the cursor since the list was made.
        if {$symbol ne "" && [dict get $symbol first] eq $completing} {
            set name [$win.names get [$win.names curselection]]
            keys::asOneEdit $text {
                $text delete "insert - [string length [dict get $symbol name]] chars" insert
                $text insert insert $name
            }
        }
        my CloseNames
    }
}
