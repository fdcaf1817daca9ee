# The editor's margin: line numbers, and what a debugger marks on lines.

oo::define ::moo::tk::Editor {
    variable breakpoints current counts

    method BuildMargin {} {
        lassign {} breakpoints current counts
        canvas $win.gutter -height 1 -highlightthickness 0 -cursor hand2
        grid $win.gutter -row 0 -column 0 -sticky ns
        bind $win.gutter <1> [my Binding ClickMargin %y]
    }

    method RestyleMargin {} {
        set page [palette::colour page]
        $win.gutter configure -background [palette::colour margin]
        foreach {tag role share} {current warning 0.28 missed error 0.1 ran string 0.14} {
            $text tag configure $tag \
                -background [palette::blend $page [palette::colour $role] $share]
            $text tag lower $tag
        }
    }

    method breakpoints {args} {
        if {[my IsSetting $args "breakpoints ?lines?"]} {
            set breakpoints [lsort -integer -unique [lmap line [lindex $args 0] {my Line $line}]]
            my Later idle Paint
        }
        return $breakpoints
    }

    method current {args} {
        if {[my IsSetting $args "current ?line?"]} {
            set line [lindex $args 0]
            set current [expr {$line in {"" 0} ? "" : [my Line $line]}]
            if {$current ne ""} {
                $text see $current.0
            }
            my Later idle Paint
        }
        return $current
    }

    method shade {args} {
        if {[my IsSetting $args "shade ?counts?"]} {
            set given {}
            dict for {line count} [lindex $args 0] {
                if {![string is entier -strict $count] || $count < 0} {
                    my Refuse "a count" "a whole number" $count
                }
                dict set given [my Line $line] $count
            }
            set counts $given
            my Later idle Paint
        }
        return $counts
    }

    method IsSetting {words usage} {
        if {[llength $words] > 1} {
            throw {TCL WRONGARGS} "wrong # args: should be \"$win $usage\""
        }
        llength $words
    }

    method Line {value} {
        expr {[my IsCount "a line" $value] + 0}
    }

    method ClickMargin {y} {
        lassign [$text dlineinfo @0,$y] - top - height
        if {$top ne "" && $y < $top + $height} {
            my Announce <<EditorMargin>> [my LineAt @0,$y]
        }
    }

    method PaintMargin {top bottom} {
        my Tint $top $bottom
        set size [font metrics $option(-font) -linespace]
        set digits [expr {max(2, [string length [my LineAt end-1c]])}]
        set right [expr {$size + 2 + [font measure $option(-font) [string repeat 0 $digits]]}]
        $win.gutter configure -width [expr {$right + $size / 3}]
        $win.gutter delete all
        set roles [dict create [my LineAt insert] ink]
        foreach finding $findings {
            dict set roles [dict get $finding line] [dict get $finding severity]
        }
        set faint [palette::colour faint]
        for {set line $top} {$line <= $bottom} {incr line} {
            set y [lindex [$text dlineinfo $line.0] 1]
            if {$y eq ""} {
                continue
            }
            set isMarked [dict exists $roles $line]
            $win.gutter create text $right $y -anchor ne -text $line -font $option(-font) \
                -fill [expr {$isMarked ? [palette::colour [dict get $roles $line]] : $faint}]
            if {$line in $breakpoints} {
                my Mark breakpoint oval {0.2 0.15 0.9 0.85} $y $size error
            }
            if {$line == $current} {
                my Mark stopped polygon {0.3 0.15 1.05 0.5 0.3 0.85} $y $size warning
            }
        }
    }

    # The corners are shares of a line's height, so that a mark grows with the font.
    method Mark {tag shape corners top size role} {
        set points [concat {*}[lmap {x y} $corners {
            list [expr {$x * $size}] [expr {$top + $y * $size}]
        }]]
        $win.gutter create $shape $points -tags $tag -fill [palette::colour $role] \
            -outline [palette::colour margin]
    }

    method Tint {top bottom} {
        set lines {current {} missed {} ran {}}
        for {set line $top} {$line <= $bottom} {incr line} {
            if {$line == $current} {
                set tag current
            } elseif {[dict exists $counts $line]} {
                set tag [expr {[dict get $counts $line] > 0 ? "ran" : "missed"}]
            } else {
                continue
            }
            dict lappend lines $tag $line.0 [expr {$line + 1}].0
        }
        dict for {tag ranges} $lines {
            $text tag remove $tag 1.0 end
            if {[llength $ranges] > 0} {
                $text tag add $tag {*}$ranges
            }
        }
    }
}
