# moo::tk::editor: a text widget that knows MOO.

oo::class create ::moo::tk::Editor {
    superclass ::moo::tk::Widget
    variable win option text baseline findings remark

    method Options {} {
        return {
            -world "" IsWorld  -font TkFixedFont IsFont  -width 80 IsCount  -height 24 IsCount
            -linenumbers 1 IsBoolean  -readonly 0 IsBoolean  -checkdelay 300 IsCount
            -object "" IsObject
        }
    }

    method IsObject {name value} {
        if {![regexp {^(#\d+)?$} $value]} {
            my Refuse $name "an object's number, such as #12" $value
        }
        return $value
    }

    method Build {} {
        lassign {} baseline findings remark
        set text [text $win.text -wrap word -undo 1]
        my Scrolled $text
        $text configure -yscrollcommand [my Callback Scroll]
        my BuildMargin
        grid [ttk::label $win.finding -width 1 -padding {4.5p 1.5p}] \
            -row 1 -columnspan 3 -sticky ew
        trace add execution $text leave [my Callback Watch]

        bind Moo$win <FocusIn> [my Binding PassFocus %W.text]
        bind $text <Configure> [my Binding Later idle Paint]
        bind $win.finding <1> [my Binding NextFinding]
        my Bind $text {<Return> <KP_Enter>} NewLine
        my Bind $text <Tab> Shift 1
        my Bind $text <<PrevWindow>> Shift -1
        my Bind $text <F8> NextFinding
        bind $text <Escape> [my Binding CloseBars]
        bind $text <Motion> [my Binding Explain @%x,%y]
        bind $text <Leave> [my Binding Explain]
        bind $win.finding <Configure> {%W configure -wraplength [expr {%w - 12}]}
        my BuildBars
        my BuildCompletion
        my BuildActions
        # After the class, which inserts the character.
        bindtags $text [linsert [bindtags $text] 2 MooKeys$win]
        bind MooKeys$win <Key> [my Binding Typed %A]
    }

    method Apply {names} {
        $text configure -font $option(-font) -width $option(-width) -height $option(-height) \
            -state [expr {$option(-readonly) ? "disabled" : "normal"}]
        $text tag configure wrapped -lmargin2 [font measure $option(-font) "        "]
        grid {*}[expr {$option(-linenumbers) ? "configure" : "remove"}] $win.gutter
        my Later idle Paint
        my Later idle check
    }

    method Restyle {} {
        palette::paintText $text
        my RestyleMargin
        foreach kind [my Kinds] {
            $text tag configure $kind -foreground [palette::colour $kind]
        }
        foreach severity {warning error} {
            set colour [palette::colour $severity]
            $text tag configure found-$severity -underline 1 \
                -background [palette::blend [palette::colour page] $colour 0.15]
        }
        $text tag configure match \
            -background [palette::blend [palette::colour page] [palette::colour number] 0.3]
        $text tag raise sel
        my Later idle Paint
    }

    method Kinds {} {
        return {keyword function number object error string comment invalid}
    }

    method get {} {
        $text get 1.0 end-1c
    }

    method load {code} {
        my replace $code
        $text edit reset
        set baseline $code
        my goto 1
    }

    method replace {code} {
        if {$code ne [my get]} {
            set place [$text index insert]
            set top [$text index @0,0]
            $text configure -state normal
            keys::asOneEdit $text {$text replace 1.0 end-1c $code}
            my Apply {}
            $text mark set insert $place
            $text yview $top
        }
    }

    method modified {{isModified ""}} {
        if {$isModified ne ""} {
            set baseline [expr {$isModified ? "\0" : [my get]}]
        }
        expr {[my get] ne $baseline}
    }

    method goto {line {column 1}} {
        $text tag remove sel 1.0 end
        $text mark set insert $line.[expr {$column - 1}]
        $text see insert
        # Again, for an editor that has yet to be given its size.
        my Later 1 ShowCursor
    }

    method ShowCursor {} {
        $text see insert
    }

    method format {} {
        my replace [string trimright [moo format [my get]] \n]
    }

    method text {args} {
        if {[llength $args] == 0} {
            return $text
        }
        $text {*}$args
    }

    method check {} {
        my Cancel check
        set world $option(-world)
        if {[access::isBusy $world]} {
            my Later $option(-checkdelay) check
            return $findings
        }
        if {[access::exists $world]} {
            set findings [$world check {*}[my CheckOptions] [my get]]
        } else {
            set findings [moo check [my get]]
        }
        $text tag remove found-error 1.0 end
        $text tag remove found-warning 1.0 end
        foreach finding $findings {
            dict with finding {}
            set first [$text index $line.[expr {$column - 1}]]
            # What is missing at the end has no character of its own to underline.
            if {[$text compare $first == "$first lineend"] && $column > 1} {
                set first [$text index $first-1c]
            }
            $text tag add found-$severity $first $first+${length}c
        }
        my Later idle Paint
        my Announce <<EditorChecked>>
        return $findings
    }

    method CheckOptions {} {}

    # Every change passes through the text's command, whoever makes it.
    method Watch {command status - -} {
        switch -glob -- [lrange $command 1 2] {
            "ins* *" - "del* *" - "rep* *" - "edit undo" - "edit redo" {
                my Later idle Changed
                my Later $option(-checkdelay) check
            }
            "mark set" {
                set remark ""
                my Later idle Paint
            }
        }
    }

    method Changed {} {
        my Paint
        my MarkMatches
        my Announce <<EditorChanged>>
    }

    method Scroll {first last} {
        $win.y set $first $last
        my Later idle Paint
    }

    method LineAt {index} {
        lindex [split [$text index $index] .] 0
    }

    # Only what is in view, and a little more, so that the cost hardly grows with the code.
    method Paint {} {
        my Cancel Paint
        set top [my LineAt @0,0]
        set bottom [my LineAt @0,[winfo height $text]]
        my Highlight [expr {max(1, $top - 30)}] [expr {$bottom + 30}]
        my PaintMargin $top $bottom
        my Explain
    }

    method Highlight {top bottom} {
        set above [$text get 1.0 $top.0]
        # What is above matters only if a comment may still be open there.
        set opening [string last /* $above]
        if {$opening < 0 || [string first */ $above $opening+2] >= 0} {
            set above ""
        }
        set shown [$text get $top.0 $bottom.end]
        set start [string length $above]
        set tokens [moo tokens $above$shown]
        set skipped [lsearch -bisect -integer -index 2 $tokens [expr {$start - 1}]]
        set starts [lmap line [split $shown \n] {
            lindex [list $start [incr start [expr {[string length $line] + 1}]]] 0
        }]
        set ranges {}
        foreach token [lrange $tokens $skipped+1 end] {
            lassign $token kind first last
            if {$kind ni {name operator}} {
                foreach offset [list [expr {max($first, [lindex $starts 0])}] [incr last]] {
                    set row [lsearch -bisect -integer $starts $offset]
                    dict lappend ranges $kind \
                        [expr {$top + $row}].[expr {$offset - [lindex $starts $row]}]
                }
            }
        }
        foreach kind [my Kinds] {
            my Retag $kind [expr {[dict exists $ranges $kind] ? [dict get $ranges $kind] : ""}]
        }
        $text tag add wrapped $top.0 $bottom.end
    }

    # Tk lays out again every line whose tags are touched, so only the differences are applied.
    method Retag {tag ranges} {
        set stale {}
        foreach {first last} [$text tag ranges $tag] {
            dict set stale [list $first $last] 1
        }
        set fresh {}
        foreach {first last} $ranges {
            if {[dict exists $stale [list $first $last]]} {
                dict unset stale [list $first $last]
            } else {
                lappend fresh $first $last
            }
        }
        foreach action {remove add} indexes [list [concat {*}[dict keys $stale]] $fresh] {
            if {[llength $indexes] > 0} {
                $text tag $action $tag {*}$indexes
            }
        }
    }

    # Says something below the text, until the cursor moves or a key is typed.
    method Remark {message} {
        set remark $message
        my Explain
    }

    # Spells out the finding at an index, or on its line or the cursor's, or else the first.
    method Explain {{index insert}} {
        if {$remark ne "" || [llength $findings] == 0} {
            $win.finding configure -text $remark -foreground ""
            return
        }
        lassign [split [$text index $index] .] line column
        set lines [lmap finding $findings {dict get $finding line}]
        set chosen [expr {max(0, [lsearch -exact $lines [my LineAt insert]])}]
        foreach each [lsearch -all -exact $lines $line] {
            if {[lindex $lines $chosen] != $line
                    || [dict get [lindex $findings $each] column] <= $column + 1} {
                set chosen $each
            }
        }
        set finding [lindex $findings $chosen]
        dict with finding {}
        set count [expr {[llength $lines] > 1 ? " ([incr chosen] of [llength $lines])" : ""}]
        $win.finding configure -text "Line $line: $message$count" \
            -foreground [palette::colour $severity]
    }

    method NextFinding {} {
        set later [lmap finding [my check] {
            if {[dict get $finding line] <= [my LineAt insert]} {
                continue
            }
            set finding
        }]
        foreach finding [lrange [concat $later $findings] 0 0] {
            my goto [dict get $finding line] [dict get $finding column]
        }
    }

    method NewLine {} {
        keys::asOneEdit $text {
            if {"sel" in [concat [$text tag names insert] [$text tag names insert-1c]]} {
                $text delete sel.first sel.last
            }
            $text insert insert \n
            my Reindent [my LineAt insert]
        }
        $text see insert
    }

    method Typed {character} {
        if {[string is wordchar -strict $character]
                && [indent::isElectric [$text get "insert linestart" insert]]} {
            my Reindent [my LineAt insert]
        }
        if {$character ne ""} {
            set remark ""
        }
        my FollowTyping $character
    }

    method Reindent {line} {
        set found [$text search -backwards -regexp {\S} $line.0 1.0]
        set above [expr {$found eq "" ? "" : [$text get "$found linestart" "$found lineend"]}]
        my Indent $line [indent::wanted $above [$text get $line.0 $line.end]]
    }

    method Indent {line width} {
        regexp {^[ \t]*} [$text get $line.0 $line.end] old
        set new [string repeat " " $width]
        if {$new ne $old} {
            $text delete $line.0 $line.[string length $old]
            $text insert $line.0 $new
        }
    }

    # Moves the selected lines, or the cursor's, by one level.
    method Shift {direction} {
        set isSelected [llength [$text tag ranges sel]]
        set first [my LineAt [expr {$isSelected ? "sel.first" : "insert"}]]
        set last [my LineAt [expr {$isSelected ? "sel.last-1c" : "insert"}]]
        keys::asOneEdit $text {
            for {set line $first} {$line <= $last} {incr line} {
                set width [indent::of [$text get $line.0 $line.end]]
                my Indent $line [expr {$width + $direction * $::moo::tk::indent::step}]
            }
        }
    }
}

::moo::tk::DefineCommand editor ::moo::tk::Editor
