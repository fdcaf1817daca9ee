# The browser's tables of one object's verbs and properties, its own first and then inherited.

oo::class create ::moo::tk::Members {
    superclass ::moo::tk::Table
    variable win option actions shown listed

    method Options {} {
        return {-height 10 IsCount}
    }

    method Build {} {
        lassign {} actions shown
        set listed {"" {} {}}
        pack [ttk::notebook $win.tabs] -fill both -expand 1
        foreach {page first second} {verbs Verb Arguments properties Property Value} {
            $win.tabs add [ttk::frame $win.tabs.$page] -text [string totitle $page]
            set tree [my MakeTable [my Tree $page] [list #0 $first detail $second]]
            foreach event {<<TreeviewOpen>> <<TreeviewClose>>} {
                bind $tree $event [my Binding Later idle FitBoth]
            }
            bind $tree <Double-1> [my Binding Activate %W]
            bind $tree <Return> [my Binding Activate %W]
        }
    }

    method Tree {page} {
        return $win.tabs.$page.tree
    }

    method Apply {names} {
        foreach page {verbs properties} {
            [my Tree $page] configure -height $option(-height)
        }
        my FitBoth
    }

    method Restyle {} {
        foreach page {verbs properties} {
            palette::paintTree [my Tree $page]
        }
        my Later idle FitBoth
    }

    method FitBoth {} {
        foreach page {verbs properties} {
            my Fit [my Tree $page]
        }
    }

    method Sorted {tree} {
        my show {*}$listed
    }

    # The kind of member that is in view: verb or property.
    method kind {} {
        expr {[$win.tabs index current] == 0 ? "verb" : "property"}
    }

    # The chosen row of the page in view, as {kind place}, or nothing.
    method subject {} {
        set item [lindex [[$win.tabs select].tree selection] 0]
        if {[dict exists $actions $item]} {
            list [my kind] [lindex [dict get $actions $item] 1]
        }
    }

    # Chooses one of the object's own verbs by index, or one of its properties by name.
    method choose {kind key} {
        $win.tabs select [expr {$kind ne "verb"}]
        set tree [$win.tabs select].tree
        set item $kind$shown:$key
        if {[$tree exists $item]} {
            $tree selection set [list $item]
            $tree focus $item
            $tree see $item
        }
    }

    # Items are named for what they show, so that a refresh keeps the user's place.
    method show {object groups dollarNames} {
        set listed [list $object $groups $dollarNames]
        set actions {}
        foreach page {verbs properties} column {2 3} {
            set tree [my Tree $page]
            set opened [lmap item [$tree children {}] {
                expr {[$tree item $item -open] ? $item : [continue]}
            }]
            set selection [lindex [$tree selection] 0]
            $tree delete [$tree children {}]
            foreach group $groups {
                lassign $group definer name
                set parent {}
                if {$definer ne $object && [llength [lindex $group $column]] > 0} {
                    set parent [$tree insert {} end -id from$definer \
                        -text "from [catalog::labelIn $dollarNames $definer]" \
                        -values [list $name] -tags faint -open [expr {"from$definer" in $opened}]]
                }
                my Add[string totitle $page] $tree $parent $object $definer [lindex $group $column]
            }
            if {$object ne $shown} {
                $tree yview moveto 0
            } elseif {$selection ne "" && [$tree exists $selection]} {
                $tree selection set [list $selection]
                $tree focus $selection
            }
        }
        set shown $object
        my Later idle FitBoth
    }

    method AddVerbs {tree parent object definer verbs} {
        foreach row [my InOrder $tree [lmap verb $verbs {
            lassign $verb names arguments permissions
            list $names "[join $arguments]  ($permissions)" [incr count]
        }]] {
            lassign $row names detail index
            # One verb with many names would push every verb's arguments out of sight.
            set label $names
            if {[string length $names] > 20 && [regexp {^(\S+) +(\S.*)} $names -> first rest]} {
                set label "$first \u2026"
                append detail "  also $rest"
            }
            set item [$tree insert $parent end -id verb$definer:$index -text $label \
                -values [list $detail]]
            dict set actions $item \
                [list <<OpenVerb>> [list object $definer names $names index $index line 1]]
        }
    }

    method AddProperties {tree parent object definer properties} {
        foreach property [my InOrder $tree $properties] {
            lassign $property name literal
            set item property$definer:$name
            # A database may define a name twice, and then only the first can be reached.
            if {[$tree exists $item]} {
                continue
            }
            $tree insert $parent end -id $item -text $name -values [list $literal]
            dict set actions $item [list <<OpenProperty>> [list object $object name $name]]
        }
    }

    method Activate {tree} {
        set item [lindex [$tree selection] 0]
        if {[dict exists $actions $item]} {
            my Announce {*}[dict get $actions $item]
        }
    }
}

::moo::tk::DefineCommand ListMembers ::moo::tk::Members
