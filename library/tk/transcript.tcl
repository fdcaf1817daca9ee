# The console's upper part: lines of text, with ANSI colour and links in tracebacks.

oo::class create ::moo::tk::Transcript {
    superclass ::moo::tk::Widget
    variable win option text pending style

    method Options {} {
        return {
            -font TkFixedFont IsFont  -width 80 IsCount  -height 12 IsCount
            -scrollback 5000 IsCount
        }
    }

    method Build {} {
        set pending {}
        set style {}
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

    # Lines wait for an idle moment, so that of a flood only the end is ever drawn.
    method add {kind lines} {
        if {[llength $pending] == 0} {
            my Later idle Flush
        }
        foreach line [expr {$lines eq "" ? {{}} : [split $lines \n]}] {
            lappend pending [list $kind $line]
        }
        if {[llength $pending] > 2 * $option(-scrollback)} {
            set pending [lrange $pending end-$option(-scrollback) end]
        }
    }

    method get {} {
        my Flush
        $text get 1.0 end-1c
    }

    method clear {} {
        set pending {}
        $text configure -state normal
        $text delete 1.0 end
        $text configure -state disabled
    }

    method Flush {} {
        set follows [expr {[lindex [$text yview] 1] >= 0.999 || [$text bbox end-1c] ne ""
            || "input" in [lmap entry $pending {lindex $entry 0}]}]
        $text configure -state normal
        foreach entry [lrange $pending end-$option(-scrollback) end] {
            my Insert {*}$entry
        }
        set pending {}
        $text delete 1.0 "end - $option(-scrollback) lines - 1 lines"
        $text configure -state disabled
        if {$follows} {
            $text see end
        }
    }

    method Insert {kind line} {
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
