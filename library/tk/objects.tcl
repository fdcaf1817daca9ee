# The browser's tree: objects under their parents, or the results of a search.

oo::class create ::moo::tk::Objects {
    superclass ::moo::tk::Table
    variable win option tree rows matches dollarNames

    method Options {} {
        return {-world "" IsWorld -height 12 IsCount}
    }

    # `rows` has a dict for each item: an `object`, perhaps with a `verb`, or a `range` of objects.
    method Build {} {
        lassign {} rows matches dollarNames
        set tree [my MakeTable $win.tree {#0 Object number No. name Name}]
        bind $tree <<TreeviewClose>> [my Binding Later idle Fit %W]
        bind $tree <<TreeviewOpen>> [my Binding Opened]
        bind $tree <<TreeviewSelect>> [my Binding Announce <<Chosen>>]
        foreach event {<Double-1> <Return>} {
            bind $tree $event "if {\[[my Binding activate]\]} break"
        }
    }

    method Apply {names} {
        $tree configure -height $option(-height)
        my Fit $tree
    }

    method Restyle {} {
        palette::paintTree $tree
        my Later idle Fit $tree
    }

    method Sorted {tree} {
        if {[llength $matches] > 0} {
            my ListMatches
        } else {
            my Announce <<WantTree>>
        }
    }

    method clear {} {
        $tree delete [$tree children {}]
        set rows {}
        my Later idle Fit $tree
    }

    # What the chosen row stands for: {verb place}, {object number}, or nothing.
    method subject {} {
        foreach kind {verb object} {
            set found [my Field [lindex [$tree selection] 0] $kind]
            if {$found ne ""} {
                return [list $kind $found]
            }
        }
    }

    method selected {} {
        my Field [lindex [$tree selection] 0] object
    }

    method Field {item key} {
        if {[dict exists $rows $item $key]} {
            dict get $rows $item $key
        }
    }

    # Returns whether there was a verb to open.
    method activate {} {
        set verb [my Field [lindex [$tree selection] 0] verb]
        if {$verb ne ""} {
            my Announce <<OpenVerb>> $verb
        }
        expr {$verb ne ""}
    }

    # Fills the tree afresh. What was open stays so, and a small tree begins one level deep.
    method showTree {} {
        set roots [catalog::roots $option(-world)]
        set dollarNames [catalog::dollarNames $option(-world)]
        set matches {}
        set opened {}
        dict for {item row} $rows {
            if {[$tree item $item -open]} {
                dict set opened [my Key $item] 1
            }
        }
        if {[dict size $opened] == 0 && [llength $roots] < 20} {
            set opened [concat {*}[lmap root $roots {list $root 1}]]
        }
        set chosen [my selected]
        set view [lindex [$tree yview] 0]
        my clear
        my AddObjects {} $roots
        my Reopen {} $opened $chosen
        my Later idle Scroll $view
    }

    method Scroll {fraction} {
        $tree yview moveto $fraction
    }

    method Key {item} {
        return [my Field $item object][lindex [my Field $item range] 0][my Field $item size]
    }

    method Reopen {parent opened chosen} {
        foreach item [$tree children $parent] {
            if {$chosen ne "" && [my Field $item object] eq $chosen} {
                $tree selection set [list $item]
                $tree focus $item
            }
            if {[dict exists $opened [my Key $item]]} {
                my Expand $item
                my Reopen $item $opened $chosen
            }
        }
    }

    method showMatches {found text} {
        set dollarNames [catalog::dollarNames $option(-world)]
        set matches [lmap match $found {
            lassign $match object name index names line code
            set row [list object $object]
            set label [catalog::labelIn $dollarNames $object]
            if {$index > 0} {
                lappend row verb [list object $object names $names index $index line $line]
                append label :[lindex [split $names] 0]
            }
            list $label $object $name $row \
                [expr {$code eq "" ? "" : "$line: [my Near $code $text]"}]
        }]
        my ListMatches
    }

    # The part of a line around the text, which is then in view in a narrow list.
    method Near {line text} {
        set line [string trim $line]
        set first [expr {[string first [string tolower $text] [string tolower $line]] - 16}]
        return [expr {$first > 0 ? "\u2026" : ""}][string range $line $first [expr {$first + 120}]]
    }

    method ListMatches {} {
        my clear
        foreach match [my InOrder $tree $matches] {
            lassign $match label number name row code
            set item [$tree insert {} end -text $label -values [list $number $name] -open 1]
            dict set rows $item $row
            if {$code ne ""} {
                dict set rows [$tree insert $item end -text $code -tags faint] $row
            }
        }
        my Choose [lindex [$tree children {}] 0]
    }

    method reveal {object} {
        set item {}
        foreach step [catalog::lineage $option(-world) $object] {
            while {[my Field $item object] ne $step} {
                my Expand $item
                set item [my Toward $item $step]
                if {$item eq ""} {
                    return 0
                }
            }
        }
        my Choose $item
        return 1
    }

    method Toward {parent object} {
        foreach item [$tree children $parent] {
            if {[my Field $item object] eq $object || $object in [my Field $item range]} {
                return $item
            }
        }
    }

    method Choose {item} {
        if {$item ne ""} {
            my Cancel Scroll
            $tree selection set [list $item]
            $tree focus $item
            my Later idle See $item
        }
    }

    method See {item} {
        if {[$tree exists $item]} {
            $tree see $item
        }
    }

    method Opened {} {
        my ExpandWhenFree [$tree focus]
    }

    method ExpandWhenFree {args} {
        foreach item $args {
            if {[access::isBusy $option(-world)]} {
                dict set rows $item isWanted 1
                my Later 50 ExpandWhenFree {*}[dict keys [dict filter $rows script {- row} {
                    dict exists $row isWanted
                }]]
            } elseif {[$tree exists $item] && [access::exists $option(-world)]} {
                my Expand $item
            }
        }
    }

    method Expand {item} {
        if {[my Field $item isUnfilled] eq "1"} {
            set objects [my Field $item range]
            if {[llength $objects] == 0} {
                set objects [catalog::children $option(-world) [my Field $item object]]
            }
            $tree delete [$tree children $item]
            dict set rows $item isUnfilled 0
            dict unset rows $item isWanted
            my AddObjects $item $objects
        }
        $tree item $item -open 1
        my Later idle Fit $tree
    }

    # Many children are folded into ranges, and those into ranges, so no level is long.
    method AddObjects {parent objects} {
        if {[my IsSorted $tree]} {
            set objects [lmap row [my InOrder $tree [my Summaries $objects]] {lindex $row 1}]
        }
        set size 1
        while {[llength $objects] > 250 * $size} {
            set size [expr {$size * 100}]
        }
        if {$size == 1} {
            foreach summary [my Summaries $objects] {
                lassign $summary label object name count
                my Add $parent $label [list object $object] $count $name
            }
            return
        }
        for {set first 0} {$first < [llength $objects]} {incr first $size} {
            set range [lrange $objects $first [expr {$first + $size - 1}]]
            my Add $parent "[lindex $range 0] \u2026 [lindex $range end]" \
                [list range $range size /$size] [llength $range]
        }
    }

    method Summaries {objects} {
        lmap summary [catalog::summaries $option(-world) $objects] {
            linsert $summary 0 [catalog::labelIn $dollarNames [lindex $summary 0]]
        }
    }

    method Add {parent label row count {name ""}} {
        set number [expr {[dict exists $row object] ? [dict get $row object] : ""}]
        set item [$tree insert $parent end -text $label -values [list $number $name]]
        if {$count > 0} {
            $tree set $item name [string trimleft "$name  ($count)"]
            $tree insert $item end -text \u2026 -tags faint
            dict set row isUnfilled 1
        }
        dict set rows $item $row
    }
}

::moo::tk::DefineCommand ListObjects ::moo::tk::Objects
