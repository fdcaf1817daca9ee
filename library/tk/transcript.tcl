# The console's upper part: lines of text, with ANSI colour and links in tracebacks.

oo::class create ::moo::tk::Transcript {
    superclass ::moo::tk::Widget
    variable win option text pending style

    # Whether the last lines are a traceback, and the top line when its message was brought to view.
    variable endsInTraceback heldTop

    method Options {} {
        return {
            -font TkFixedFont IsFont  -width 80 IsCount  -height 12 IsCount
            -scrollback 5000 IsCount
        }
    }

    method Build {} {
        set pending {}
        lassign {{} 0 ""} style endsInTraceback heldTop
        set text [text $win.text -wrap word -state disabled]
        my Scrolled $text
        # So that what is selected can be copied.
        bind $text <1> {focus %W}
        $text tag configure underline -underline 1
        $text tag bind link <Enter> [list %W configure -cursor hand2]
        $text tag bind link <Leave> [list %W configure -cursor xterm]
        $text tag bind link <ButtonRelease-1> [my Binding Follow @%x,%y]
    }

    method Apply {names} {
        $text configure -font $option(-font) -width $option(-width) -height $option(-height)
        $text tag configure bold -font [dict replace [font actual $option(-font)] -weight bold]
    }

    method Restyle {} {
        palette::paintText $text
        foreach {tag role} {input faint note faint result function error error link link} {
            $text tag configure $tag -foreground [palette::colour $role]
        }
        $text tag configure link -underline 1
        foreach tag [$text tag names] {
            ansi::paint $text $tag
        }
    }

    method add {kind lines} {
        set lines [expr {$lines eq "" ? {{}} : [split $lines \n]}]
        set entries [lmap line $lines {list $kind $line 0}]
        lset entries 0 2 [expr {$kind eq "error"}]
        my Queue $entries
    }

    method addOutput {lines} {
        my Queue [lmap line $lines {list output $line 0}]
    }

    # Lines wait for an idle moment, so that of a flood only the end is ever drawn.
    method Queue {entries} {
        if {[llength $pending] == 0 && [llength $entries] > 0} {
            my FlushWhenIdle
        }
        lappend pending {*}$entries
        if {[llength $pending] > 2 * $option(-scrollback)} {
            set pending [lrange $pending end-$option(-scrollback) end]
        }
    }

    method FlushWhenIdle {} {
        my Later idle Flush 15
    }

    method get {} {
        my Flush Inf
        $text get 1.0 end-1c
    }

    method clear {} {
        set pending {}
        $text configure -state normal
        $text delete 1.0 end
        $text configure -state disabled
    }

    # What does not fit in the time waits until the window has been drawn and has had its events.
    method Flush {milliseconds} {
        if {[llength $pending] == 0} {
            return
        }
        set follows [expr {[lindex [$text yview] 1] >= 0.999 || [$text bbox end-1c] ne ""
            || [$text index @0,0] eq $heldTop || [lsearch -exact -index 0 $pending input] >= 0}]
        set deadline [expr {[clock milliseconds] + $milliseconds}]
        set pending [lrange $pending end-$option(-scrollback) end]
        set count 0
        $text configure -state normal
        foreach entry $pending {
            my Insert {*}$entry
            if {[incr count] % 8 == 0 && [clock milliseconds] > $deadline} {
                break
            }
        }
        set pending [lrange $pending $count end]
        $text delete 1.0 "end - $option(-scrollback) lines - 1 lines"
        $text configure -state disabled
        set heldTop ""
        if {$follows} {
            my ShowEnd
        }
        if {[llength $pending] > 0} {
            my Later 5 FlushWhenIdle
        }
    }

    # Of a traceback that is higher than the window, the start matters most.
    method ShowEnd {} {
        $text see end
        if {$endsInTraceback && [$text compare message <= @0,0]} {
            $text yview message
        }
        set heldTop [$text index @0,0]
    }

    method NoteTraceback {kind line isMessage} {
        if {$isMessage || ($kind eq "output" && [regexp {^#-?\d+:[^,]+, line \d+: } $line])} {
            $text mark set message end-1c
            $text mark gravity message left
            set endsInTraceback 1
        } elseif {$kind ni {error note} && ![regexp {^(\.\.\. called|\(End of traceback)} $line]} {
            set endsInTraceback 0
        }
    }

    method Insert {kind line isMessage} {
        my NoteTraceback $kind $line $isMessage
        # Tk lays out a very long line too slowly.
        set longest 10000
        set excess [expr {[string length $line] - $longest}]
        set line [string range $line 0 $longest-1]
        if {$kind ne "output"} {
            set style {}
        }
        set start [$text index end-1c]
        foreach {piece tags} [ansi::parse $line style] {
            foreach tag $tags {
                if {$tag ni [$text tag names]} {
                    ansi::paint $text $tag
                }
            }
            $text insert end $piece [list $kind {*}$tags]
        }
        if {$excess > 0} {
            $text insert end " ... and $excess more characters" note
        }
        set from [$text search -regexp -count length [my PlacePattern] $start end]
        if {$from ne "" && $kind ne "input"} {
            $text tag add link $from $from+${length}c
        }
        $text insert end \n
    }

    # Such as "#1:look (this == #3), line 2".
    method PlacePattern {} {
        return {(#\d+):([^,]+), line (\d{1,9})}
    }

    method Follow {index} {
        set range [$text tag prevrange link $index+1c]
        if {[llength $range] > 0 && [llength [$text tag ranges sel]] == 0} {
            regexp [my PlacePattern] [$text get {*}$range] -> object names line
            regsub { \(this == .*} $names "" names
            my Announce <<OpenVerb>> [list object $object names $names index 0 line $line]
        }
    }
}

::moo::tk::DefineCommand Transcribe ::moo::tk::Transcript
