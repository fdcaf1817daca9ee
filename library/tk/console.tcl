# moo::tk::console: evaluates code, or types commands as a player.

oo::class create ::moo::tk::Console {
    superclass ::moo::tk::Widget
    variable win option input history recalled draft connection run target

    # The record of the last entry's tasks, and the lines that the transcript has not been given.
    variable descent arrived

    method Options {} {
        return {
            -world "" IsWorld  -player "" IsObject  -mode code IsMode  -font TkFixedFont IsFont
            -width 80 IsCount  -height 12 IsCount  -scrollback 5000 IsCount
        }
    }

    method IsObject {name value} {
        if {![regexp {^(#-?\d+)?$} $value]} {
            my Refuse $name "an object such as #2" $value
        }
        return $value
    }

    method IsMode {name value} {
        tcl::prefix match -message mode {code command} $value
    }

    method Build {} {
        lassign {} history draft connection run descent arrived target
        set recalled 0
        Transcribe $win.log
        set bar [ttk::frame $win.bar -padding {3p 3p}]
        foreach mode {code command} {
            ttk::radiobutton $bar.$mode -text [string totitle $mode] -value $mode -takefocus 0 \
                -variable [my varname option](-mode) -command [list focus $bar.input]
        }
        set input [text $bar.input -height 1 -width 1 -wrap char -undo 1]
        ttk::button $bar.stop -text Stop -state disabled -takefocus 0 -command [my Callback stop]
        grid [my BuildPlayerBox] $bar.code $bar.command $input $bar.stop -padx 1.5p -sticky ew
        grid columnconfigure $bar 3 -weight 1
        pack $bar -side bottom -fill x
        pack $win.log -fill both -expand 1

        bind Moo$win <FocusIn> [my Binding PassFocus %W.bar.input]
        bind $win.log <<OpenVerb>> [my Binding Announce <<OpenVerb>> %d]
        bind $input <KeyRelease> [my Binding Fit]
        my Bind $input {<Return> <KP_Enter>} Enter
        my Bind $input <Shift-Return> NewLine
        my Bind $input <Up> Recall -1
        my Bind $input <Down> Recall 1
        my Bind $input <Escape> stop
        my Bind $input <Tab> SwitchMode
        my Bind $input <Control-l> clear
    }

    destructor {
        if {[info exists run]} {
            my Detach
        }
        next
    }

    method Apply {names} {
        $win.log configure {*}[dict filter [array get option] key -font -width -height -scrollback]
        $input configure -font $option(-font)
        if {$target ne [list $option(-world) $option(-player)]} {
            set target [list $option(-world) $option(-player)]
            my Detach
            my ShowState
            my ShowPlayer
        }
    }

    method Restyle {} {
        palette::paintText $input
    }

    method Detach {} {
        if {$run ne ""} {
            halt::release [run::world $run] abort
        }
        run::stop $run 1
        run::closeConnection $connection
        lassign {} run connection descent
    }

    method get {} {
        my Drain
        $win.log get
    }

    method clear {} {
        set arrived {}
        $win.log clear
    }

    method print {line} {
        my Add output $line
    }

    method history {} {
        return $history
    }

    method running {} {
        expr {$run ne ""}
    }

    method input {args} {
        if {[llength $args] > 0} {
            $input replace 1.0 end [lindex $args 0]
            my Fit
        }
        $input get 1.0 end-1c
    }

    method NeedIdle {} {
        if {$run ne ""} {
            throw {MOO BUSY} "the console is still running its last entry"
        }
        if {$option(-world) eq ""} {
            throw {MOO E_INVARG} "the console has no -world"
        }
    }

    method start {} {
        my NeedIdle
        my Add note "Starting the world's tasks."
        my Launch 0 [list $option(-world) start]
    }

    method Launch {hasResult command} {
        set descent ""
        my Cancel KillLeftovers
        set run [run::start $option(-world) $command [my Callback Finished $hasResult]]
        my ShowState
        return
    }

    method submit {entry} {
        my NeedIdle
        if {$entry ne "" && $entry ne [lindex $history end]} {
            set history [lrange [linsert $history end $entry] end-999 end]
        }
        set recalled [llength $history]
        set isCode [expr {$option(-mode) eq "code"}]
        set prompt [expr {$isCode ? "moo> " : "> "}]
        my Add input $prompt[string map [list \n "\n...> "] $entry]
        my Launch $isCode [my Callback Perform $isCode $entry]
    }

    method stop {} {
        halt::release $option(-world) abort
        if {$run ne ""} {
            run::stop $run
        } elseif {$descent ne ""} {
            my KillLeftovers
        }
        return
    }

    method Perform {isCode entry} {
        set world $option(-world)
        set player [my player]
        set descent [offspring::begin $world]
        if {![access::exists $connection]} {
            my Connect $world $player $isCode
            set descent [offspring::begin $world]
        }
        if {$isCode} {
            $world eval -keep -literal -player $player $entry
        } else {
            $connection send $entry
        }
    }

    method Connect {world player isCode} {
        try {
            set connection [$world connect -player $player \
                -output [list ::moo::tk::IfAlive [my Callback Receive]] \
                -closed [list ::moo::tk::IfAlive [my Callback Closed]]]
        } trap {MOO E_INVARG} {message details} {
            # An object that is not a player can run code, though it cannot be told anything.
            if {!$isCode} {
                return -options $details $message
            }
        }
    }

    # A task can leave a million lines at once, so each costs little, and events are served between.
    method Receive {line} {
        set count [llength [lappend arrived $line]]
        if {$count == 1} {
            my Later idle Drain
        } elseif {$count >= 2 * $option(-scrollback) + 10000} {
            my Drain
            update
        }
    }

    # A line that begins #$# is meant for a client program, and not for the player.
    method Drain {} {
        set lines [lsearch -all -inline -not -glob $arrived {#$#*}]
        set arrived {}
        $win.log addOutput [lmap line [lrange $lines end-$option(-scrollback) end] {
            string range $line [expr {[string match "#$\"*" $line] ? 3 : 0}] end
        }]
    }

    method Add {kind lines} {
        my Drain
        $win.log add $kind $lines
    }

    method Closed {} {
        run::closeConnection $connection
        set connection ""
    }

    method Finished {isCode status result details} {
        set run ""
        if {$status eq "ok" && $isCode} {
            my Add result "=> $result"
        } elseif {$status eq "error"} {
            my Add error $result[my Traceback $result $details]
        } elseif {$status eq "stopped"} {
            my Add error Stopped.[my Traceback $result $details]
        }
        if {$status eq "stopped"} {
            my KillLeftovers
        }
        my ShowState
        my Announce <<ConsoleDone>> $status
    }

    # MOO's part of errorInfo, without Tcl's.
    method Traceback {message details} {
        if {![dict exists $details -errorinfo]} {
            return
        }
        set trace [string range [dict get $details -errorinfo] [string length $message] end]
        regsub {\n    (?:while executing|invoked from within)\n.*} $trace "" trace
        regsub {\n    \((?:MOO|called from) line \d+\)$} $trace ""
    }

    method HasLeftovers {} {
        expr {[llength [offspring::ids $descent]] > 0}
    }

    # A task that is running or held is not among the waiting ones, and would be lost sight of.
    method IsOccupied {} {
        expr {[access::isBusy $option(-world)] || [halt::isHeld $option(-world)]}
    }

    method KillLeftovers {} {
        if {[my IsOccupied]} {
            my Later 20 KillLeftovers
            return
        }
        my ShowState
        if {[my HasLeftovers]} {
            set ids [offspring::ids $descent]
            catalog::killTasks $option(-world) $ids
            set descent ""
            my Add note "Killed the waiting tasks: [join [lrange $ids 0 19] {, }]"
            my ShowState
        }
    }

    # Stop stays lit while a task that descends from the last entry is still waiting.
    method ShowState {} {
        if {$run eq "" && $descent ne ""} {
            if {![my IsOccupied]} {
                try {
                    set descent [offspring::update $option(-world) $descent]
                } trap MOO {} {
                    set descent ""
                }
                if {![my HasLeftovers]} {
                    set descent ""
                }
            }
            my Later 500 ShowState
        }
        $win.bar.stop state [expr {$run eq "" && $descent eq "" ? "disabled" : "!disabled"}]
    }

    method Enter {} {
        set entry [my input]
        if {$run ne "" || $option(-world) eq ""} {
            bell
        } elseif {$option(-mode) eq "code" && [my IsUnfinished $entry]} {
            my NewLine
        } elseif {$option(-mode) eq "command" || ![string is space $entry]} {
            my input ""
            my submit $entry
        }
    }

    # An empty last line sends it as it is, to see the error.
    method IsUnfinished {code} {
        foreach finding [moo check $code] {
            if {[regexp {the end of the code$|to end this comment$} [dict get $finding message]]} {
                return [expr {![regexp {\n\s*$} $code]}]
            }
        }
        return 0
    }

    method NewLine {} {
        set line [$input get "insert linestart" insert]
        $input insert insert \n[string repeat " " [indent::wanted $line ""]]
        my Fit
    }

    method Fit {} {
        $input configure -height [expr {min(8, [$input count -lines 1.0 end])}]
        $input see insert
    }

    method SwitchMode {} {
        set option(-mode) [expr {$option(-mode) eq "code" ? "command" : "code"}]
    }

    # Within an entry of several lines the arrows move, and only at its edge do they recall.
    method Recall {step} {
        set edge [expr {$step < 0 ? "1.0" : "end-1c linestart"}]
        if {[$input compare "insert linestart" != $edge]} {
            $input mark set insert "insert + $step lines"
        } elseif {$recalled + $step >= 0 && $recalled + $step <= [llength $history]} {
            if {$recalled == [llength $history]} {
                set draft [my input]
            }
            my input [lindex [linsert $history end $draft] [incr recalled $step]]
        }
    }
}

# A connection can outlive its console, while the world is too busy to close it.
proc ::moo::tk::IfAlive {callback args} {
    if {[access::exists [lindex $callback 0]]} {
        {*}$callback {*}$args
    }
}

::moo::tk::DefineCommand console ::moo::tk::Console
