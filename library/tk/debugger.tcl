# moo::tk::debugger: shows a stopped task's stack and variables, and says how it is to go on.

oo::class create ::moo::tk::Debugger {
    superclass ::moo::tk::Widget
    variable win option attached formerHook stack variables input run
    variable reason frames level dollarNames

    method Options {} {
        return {-world "" IsWorld  -errors 0 IsBoolean  -font TkFixedFont IsFont  -height 6 IsCount}
    }

    method Verdicts {} {
        return {continue F9 next F10 step F11 finish Shift-F11 abort Shift-F9}
    }

    method Build {} {
        lassign {} attached formerHook reason frames run
        set level 0
        set bar [ttk::frame $win.bar -padding {2p 3p}]
        foreach {verdict -} [my Verdicts] {
            ttk::button $bar.$verdict -text [string totitle $verdict] -width 0 -takefocus 0 \
                -command [my Callback Release $verdict]
            pack $bar.$verdict -side left -padx 1p
        }
        ttk::checkbutton $bar.errors -text "Stop at errors" -takefocus 0 \
            -variable [my varname option](-errors) \
            -command [my Callback Announce <<DebuggerErrors>>]
        ttk::label $bar.message -width 1
        pack $bar.errors -side right -padx 2p
        pack $bar.message -fill x -expand 1 -padx 4p

        ttk::panedwindow $win.panes -orient horizontal
        set stack [my Table stack Stack Line]
        set variables [my Table variables Variable Value]
        $stack column #0 -stretch 1 -width [font measure TkDefaultFont [string repeat 0 24]]
        $stack column value -stretch 0 -width [font measure TkDefaultFont 000000]
        bind $stack <Configure> [my Binding Later idle FitStack]
        ttk::frame $win.try
        Transcribe $win.try.log -width 24 -height 1
        set input [ttk::entry $win.try.input]
        ttk::label $win.try.label -text "Evaluate:" -padding {3p 0}
        grid $win.try.log - -sticky nsew
        grid $win.try.label $input -sticky ew -pady 2p
        grid columnconfigure $win.try 1 -weight 1
        grid rowconfigure $win.try 0 -weight 1
        $win.panes add $win.try -weight 1
        pack $bar -fill x
        pack $win.panes -fill both -expand 1

        bind Moo$win <FocusIn> [my Binding PassFocus %W.try.input]
        bind $stack <<TreeviewSelect>> [my Binding Chosen]
        my Bind $input {<Return> <KP_Enter>} Enter
        my Bind $input <Escape> StopEvaluating
        foreach window [list Moo$win $stack $variables $input $win.try.log.text] {
            foreach {verdict key} [my Verdicts] {
                my Bind $window <$key> Release $verdict
            }
        }
        my Show
    }

    method Table {name first second} {
        $win.panes add [ttk::frame $win.$name] -weight 1
        set tree [ttk::treeview $win.$name.tree -columns value -selectmode browse]
        $tree heading #0 -text $first -anchor w
        $tree heading value -text $second -anchor w
        $tree column #0 -stretch 0 -width [font measure TkDefaultFont [string repeat 0 12]]
        $tree column value -width [font measure TkDefaultFont [string repeat 0 20]]
        my Scrolled $tree
        return $tree
    }

    # Tk would let the line numbers slide out of a narrow pane.
    method FitStack {} {
        set line [font measure TkDefaultFont 000000]
        $stack column value -width $line
        $stack column #0 -width [expr {max([winfo width $stack] - $line - 4, $line)}]
    }

    destructor {
        if {[info exists attached]} {
            my Detach
        }
        next
    }

    method Apply {names} {
        $stack configure -height $option(-height)
        $variables configure -height $option(-height)
        $input configure -font $option(-font)
        $win.try.log configure -font $option(-font)
        if {$attached ne $option(-world)} {
            my Detach
            my Attach
        }
    }

    method Restyle {} {
        palette::paintTree $stack
        palette::paintTree $variables
        my ShowState
    }

    method Attach {} {
        set world $option(-world)
        if {[access::isBusy $world]} {
            my Later $::moo::tk::access::retryMilliseconds Attach
        } elseif {$attached eq "" && [access::exists $world]} {
            set attached $world
            set formerHook [$world cget -debugger]
            $world configure -debugger [my Hook]
        }
    }

    method Hook {} {
        list ::moo::tk::halt::attend $attached [my Callback Stopped] [my Callback Resumed]
    }

    method Detach {} {
        my Release abort
        if {$attached ne ""} {
            halt::unhook $attached [my Hook] $formerHook
        }
        set attached ""
    }

    method Stopped {why} {
        if {$attached eq "" || ($why eq "error" && !$option(-errors))} {
            return 0
        }
        set reason $why
        set frames [my WithCode [$attached frames] [expr {$why eq "breakpoint" ? "" : $frames}]]
        set level 0
        try {
            set dollarNames [catalog::dollarNames $attached]
        } trap MOO {} {
            set dollarNames {}
        }
        my Show
        my Announce <<DebuggerStopped>> $reason
        my Announce <<DebuggerFrame>> 0
        return 1
    }

    # A verb that is reprogrammed finishes in its old code, so a frame that was there at the last
    # step keeps the code that it had then.
    method WithCode {new former} {
        lreverse [lmap frame [lreverse $new] old [lrange [lreverse $former] 0 [llength $new]-1] {
            set object [dict get $frame object]
            set verb [dict get $frame verb]
            if {$old ne "" && [dict get $old object] eq $object && [dict get $old verb] eq $verb} {
                dict merge $old $frame
            } else {
                try {
                    lassign [catalog::verb $attached $object $verb 0] index names code
                } trap MOO {} {
                    lassign {0 "" ""} index names code
                }
                dict replace $frame index $index names $names code $code
            }
        }]
    }

    method Resumed {verdict} {
        set reason ""
        if {$verdict ni {step next finish}} {
            set frames {}
        }
        # Not at once, or the tables would flicker at each step.
        my Later 100 Show
        my ShowState
        my Announce <<DebuggerResumed>> $verdict
    }

    method stopped {} {
        return $reason
    }

    method frames {} {
        expr {$reason eq "" ? "" : $frames}
    }

    method resume {verdict} {
        set verdict [tcl::prefix match -message verdict [dict keys [my Verdicts]] $verdict]
        my NeedTask
        my Release $verdict
    }

    method NeedTask {} {
        if {$reason eq ""} {
            throw {MOO E_INVARG} "no task is stopped"
        }
    }

    method Release {verdict} {
        if {$reason ne ""} {
            my StopEvaluating
            halt::release $attached $verdict
        }
    }

    method frame {{number ""}} {
        if {$number ne ""} {
            my NeedTask
            if {![string is digit $number] || ![$stack exists $number]} {
                my Refuse frame "a number from 0 to [expr {[llength $frames] - 1}]" $number
            }
            set level $number
            $stack selection set $level
            my ShowVariables
            my Announce <<DebuggerFrame>> $level
        }
        return $level
    }

    method Chosen {} {
        if {$reason ne "" && [$stack selection] ni [list "" $level]} {
            my frame [$stack selection]
        }
    }

    method evaluate {code} {
        my NeedTask
        if {$run ne ""} {
            throw {MOO BUSY} "the debugger is still evaluating"
        }
        $win.try.log add input "debug> $code"
        set run [run::start $attached [list $attached eval -frame $level -literal $code] \
            [list ::moo::tk::IfAlive [my Callback Evaluated]]]
        return
    }

    method Enter {} {
        if {$reason eq "" || $run ne ""} {
            bell
        } elseif {![string is space [$input get]]} {
            my evaluate [$input get]
            $input delete 0 end
        }
    }

    method StopEvaluating {} {
        run::stop $run
    }

    method Evaluated {status result details} {
        set run ""
        switch $status {
            ok {$win.try.log add result "=> $result"}
            error {$win.try.log add error $result}
            stopped {$win.try.log add error [set result Stopped.]}
        }
        if {$reason ne "" && [access::exists $attached] && ![access::isBusy $attached]} {
            set frames [my WithCode [$attached frames] $frames]
            my ShowVariables
        }
        my Announce <<DebuggerEvaluated>> [list $status $result]
    }

    method Show {} {
        my Cancel Show
        $stack delete [$stack children {}]
        set number -1
        foreach frame [my frames] {
            $stack insert {} end -id [incr number] -text [my Place $frame] \
                -values [list [dict get $frame line]]
        }
        if {$reason ne ""} {
            $stack selection set $level
            $stack focus $level
        }
        my ShowVariables
        my ShowState
    }

    method Place {frame} {
        if {[dict get $frame verb] eq ""} {
            return "(evaluated code)"
        }
        return [catalog::labelIn $dollarNames [dict get $frame object]]:[dict get $frame verb]
    }

    method ShowVariables {} {
        $variables delete [$variables children {}]
        if {$reason eq ""} {
            return
        }
        set frame [lindex $frames $level]
        set width [font measure TkDefaultFont [string repeat 0 8]]
        set own [dict get $frame variables]
        dict for {name value} [dict merge $own [dict filter $frame key this player] $own] {
            if {[string length $value] > 500} {
                set value [string range $value 0 499]...
            }
            $variables insert {} end -text $name -values [list $value]
            set width [expr {max($width, [font measure TkDefaultFont ${name}00000])}]
        }
        $variables column #0 -width $width
    }

    method ShowState {} {
        foreach {verdict -} [my Verdicts] {
            $win.bar.$verdict state [expr {$reason eq "" ? "disabled" : "!disabled"}]
        }
        lassign {faint "No task is stopped."} role message
        set frame [lindex $frames 0]
        if {$reason eq "error"} {
            lassign [list error [dict get $frame error message]] role message
        } elseif {$reason ne ""} {
            set role ink
            set message "Stopped at [my Place $frame], line [dict get $frame line]"
        }
        $win.bar.message configure -text $message -foreground [palette::colour $role]
    }
}

::moo::tk::DefineCommand debugger ::moo::tk::Debugger
