# The workbench's debugger pane, which opens the verb that has stopped.

::moo::tk::feature::commands Run 30 {
    Continue {Resume continue} {-keys F9 -when IsStopped}
    Next {Resume next} {-keys F10 -when IsStopped}
    Step {Resume step} {-keys F11 -when IsStopped}
    Finish {Resume finish} {-keys Shift+F11 -when IsStopped}
    Abort {Resume abort} {-keys Shift+F9 -when IsStopped}
}
::moo::tk::feature::commands Run 50 {
    "Stop at Errors" SwitchErrors {-variable stopsAtErrors}
}
::moo::tk::feature::on built BuildDebugger
::moo::tk::feature::on configured ConfigureDebugger
::moo::tk::feature::on opened ConfigureDebugger

oo::define ::moo::tk::Workbench {
    variable debugger stopsAtErrors

    method BuildDebugger {} {
        set debugger [debugger $win.debugger -height 4]
        set stopsAtErrors 0
        my AddPane $debugger Debugger
        bind $debugger <<DebuggerStopped>> [my Binding TaskStopped]
        bind $debugger <<DebuggerFrame>> [my Binding ShowFrame]
        bind $debugger <<DebuggerResumed>> [my Binding TaskResumed]
        bind $debugger <<DebuggerEvaluated>> [my Binding Changed]
        bind $debugger <<DebuggerErrors>> [my Binding NoteErrors]
        # Or the binding of F10 would take the key that shows a context menu.
        bind MooKeys$win <Shift-F10> continue
    }

    method ConfigureDebugger {} {
        $debugger configure -world $world -font $option(-font)
    }

    method SwitchErrors {} {
        $debugger configure -errors $stopsAtErrors
    }

    method NoteErrors {} {
        set stopsAtErrors [$debugger cget -errors]
    }

    method IsStopped {} {
        expr {[$debugger stopped] ne ""}
    }

    method Resume {verdict} {
        $debugger resume $verdict
    }

    method TaskStopped {} {
        if {[my IsStopped]} {
            my Cancel LeaveDebugger
            $panes select $debugger
            # Not at once, so that steps in quick succession do not each pay for it.
            my Later 300 Changed
        }
    }

    method TaskResumed {} {
        if {![my IsStopped]} {
            my MarkVerbs
            my Later 150 LeaveDebugger
        }
    }

    # Unless the task stops again at once, its output is what to look at.
    method LeaveDebugger {} {
        if {![my IsStopped] && [$panes select] eq $debugger} {
            my ShowPane $console
        }
        my Changed
    }

    method ChosenFrame {} {
        lindex [$debugger frames] [$debugger frame]
    }

    method ShowFrame {} {
        set frame [my ChosenFrame]
        set focused [focus -lastfor $win]
        if {$frame ne "" && [dict get $frame index] > 0} {
            my Do OpenFrame $frame
        }
        # Someone who is looking through the stack, or evaluating, goes on with that.
        if {[string first $debugger. $focused] == 0} {
            focus $focused
        }
        my MarkVerbs
    }

    method OpenFrame {frame} {
        my OpenVerb [dict filter $frame key object names index line]
        set tab [$tabs select]
        set pairs [lines::match [dict get $frame code] [$tab get]]
        set line [dict get $frame line]
        $tab goto [lines::nearest $pairs $line]
        if {![dict exists $pairs $line]} {
            set source [string trim [lindex [split [dict get $frame code] \n] $line-1]]
            my Say "The task is at a line that has since been edited: $source" warning
        }
    }
}
