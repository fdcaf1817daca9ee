# The browser's tables of one object's verbs and properties, its own first and then inherited.

oo::class create ::moo::tk::Members {
    superclass ::moo::tk::Widget
    variable win option actions shown

    method Options {} {
        return {-height 10 IsCount}
    }

    method Build {} {
        lassign {} actions shown
        pack [ttk::notebook $win.tabs] -fill both -expand 1
        foreach {page first second} {verbs Verb Arguments properties Property Value} {
            $win.tabs add [ttk::frame $win.tabs.$page] -text [string totitle $page]
            set tree [ttk::treeview [my Tree $page] -columns detail -selectmode browse]
            $tree heading #0 -text $first -anchor w
            $tree heading detail -text $second -anchor w
            $tree column #0 -width 180
            $tree column detail -width 170
            my Scrolled $tree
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
    }

    method Restyle {} {
        foreach page {verbs properties} {
            palette::paintTree [my Tree $page]
        }
    }

    # Items are named for what they show, so that a refresh keeps the user's place.
    method show {object groups} {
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
                    set parent [$tree insert {} end -id from$definer -text "from $definer" \
                        -values [list $name] -tags faint -open [expr {"from$definer" in $opened}]]
                }
                my Add[string totitle $page] $tree $parent $object $definer [lindex $group $column]
            }
            if {$object ne $shown} {
                $tree yview moveto 0
            } elseif {$selection ne "" && [$tree exists $selection]} {
                $tree selection set [list $selection]
            }
        }
        set shown $object
    }

    method AddVerbs {tree parent object definer verbs} {
        foreach verb $verbs {
            lassign $verb names arguments permissions
            set item [$tree insert $parent end -id verb$definer:[incr index] -text $names \
                -values [list "[join $arguments]  ($permissions)"]]
            dict set actions $item \
                [list <<OpenVerb>> [list object $definer names $names index $index line 1]]
        }
    }

    method AddProperties {tree parent object definer properties} {
        foreach property $properties {
            lassign $property name literal
            set item [$tree insert $parent end -id property$definer:[incr index] -text $name \
                -values [list $literal]]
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
