# What the workbench marks in open verbs: breakpoints, the stopped line, and the lines that ran.
#
# The world counts the lines of its own listing, so each is looked for in the editor's text.

::moo::tk::feature::commands Run 40 {
    "Toggle Breakpoint" {Do ToggleAtCursor} {-keys Ctrl+B -when HasVerb}
    "Remove All Breakpoints" {Do RemoveBreakpoints} {}
}
::moo::tk::feature::commands Run 60 {
    "Shade Lines That Ran" SwitchShading {-variable isShading}
}
::moo::tk::feature::on built BeginMarks
::moo::tk::feature::on opened SwitchShading
::moo::tk::feature::on verb WatchMarks
::moo::tk::feature::on changed MarkVerbs

oo::define ::moo::tk::Workbench {
    # By tab: the world's code when the tab was last marked.
    variable isShading markedCode

    method BeginMarks {} {
        lassign {0 {}} isShading markedCode
    }

    method WatchMarks {tab} {
        bind $tab <<EditorMargin>> [my Binding Do ToggleBreakpoint $tab %d]
        bind $tab <<EditorChanged>> +[my Binding Later 50 MarkVerbs]
        my Later idle MarkVerbs
    }

    method SwitchShading {} {
        access::whenFree $world configure -coverage $isShading
        my MarkVerbs
    }

    # The world's name for a tab's verb, its index and its code.
    method Marked {tab} {
        lassign [$tab identity] object index names
        lassign [catalog::verb $world $object $names $index] index names code
        set name [string map {* ""} [lindex [split [string trim $names]] 0]]
        list $object:[expr {$name eq "" ? "*" : $name}] $index $code
    }

    # A breakpoint goes by name, and so to the first verb that answers to it.
    method IsFirstOfName {verb index} {
        regexp {^(#\d+):(.*)} $verb -> object name
        access::query $world [list o:obj $object name $name i:int $index] {
            `verb_info(o, name) ! E_VERBNF' == verb_info(o, i) && verbs(o)[i] in verbs(o) == i
        }
    }

    method BreakpointsOf {verb} {
        lmap {each line} [concat {*}[$world breakpoint list]] {
            expr {[string equal -nocase $each $verb] ? $line : [continue]}
        }
    }

    method ToggleAtCursor {} {
        set tab [my Current]
        my ToggleBreakpoint $tab [lindex [split [$tab text index insert] .] 0]
    }

    method ToggleBreakpoint {tab shown} {
        lassign [my Marked $tab] verb index code
        set line [lines::translate [lines::match [$tab get] $code] [list $shown]]
        if {$line eq ""} {
            throw {MOO E_INVARG} "The world does not have line $shown as it is written here.\
                Install the verb first."
        }
        if {![my IsFirstOfName $verb $index]} {
            throw {MOO E_INVARG} "An earlier verb answers to $verb, and would get the breakpoint."
        }
        $world breakpoint [expr {$line in [my BreakpointsOf $verb] ? "remove" : "add"}] $verb $line
        my Say ""
        my MarkVerbs
    }

    method RemoveBreakpoints {} {
        foreach {verb line} [concat {*}[$world breakpoint list]] {
            $world breakpoint remove $verb $line
        }
        my MarkVerbs
    }

    method MarkVerbs {} {
        if {[access::isBusy $world]} {
            foreach tab [$tabs tabs] {
                $tab current ""
            }
            my Later 100 MarkVerbs
            return
        }
        set counts [expr {$isShading && [$tabs tabs] ne "" ? [$world coverage] : ""}]
        set markedCode [dict filter $markedCode key {*}[$tabs tabs]]
        foreach tab [$tabs tabs] {
            try {
                my MarkVerb $tab $counts
            } trap MOO {} {
                # The verb is gone.
                foreach mark {breakpoints current shade} {
                    $tab $mark ""
                }
            }
        }
    }

    method MarkVerb {tab counts} {
        lassign [my Marked $tab] verb index code
        set pairs [lines::match $code [$tab get]]
        if {[my IsFirstOfName $verb $index]} {
            my CarryBreakpoints $tab $verb $code
            $tab breakpoints [lines::translate $pairs [my BreakpointsOf $verb]]
        }
        set shades {}
        foreach key [list "$verb $index" $verb] {
            if {[dict exists $counts $key]} {
                dict for {line count} [dict get $counts $key] {
                    if {[dict exists $pairs $line]} {
                        dict set shades [dict get $pairs $line] $count
                    }
                }
                break
            }
        }
        $tab shade $shades
        set line [my StoppedLine $tab $index]
        if {$line ne [$tab current]} {
            $tab current $line
        }
    }

    # When a verb gets new code, its breakpoints stay with their statements.
    method CarryBreakpoints {tab verb code} {
        if {[dict exists $markedCode $tab] && [dict get $markedCode $tab] ne $code} {
            set pairs [lines::match [dict get $markedCode $tab] $code]
            set former [my BreakpointsOf $verb]
            foreach line $former {
                $world breakpoint remove $verb $line
            }
            foreach line $former {
                try {
                    $world breakpoint add $verb [lines::nearest $pairs $line]
                } trap {MOO E_INVARG} {} {
                    # The verb now ends before that line.
                }
            }
        }
        dict set markedCode $tab $code
    }

    method StoppedLine {tab index} {
        set frame [my ChosenFrame]
        if {$frame eq "" || [dict get $frame object] ne [lindex [$tab identity] 0]
                || [dict get $frame index] != $index} {
            return
        }
        lines::translate [lines::match [dict get $frame code] [$tab get]] [dict get $frame line]
    }
}
