# Keeps the titles of the workbench's tabs whole: those that do not fit wait in a menu.

::moo::tk::feature::on built BuildTabMenu
::moo::tk::feature::on restyled FitTabs

oo::define ::moo::tk::Workbench {
    # The tabs, from the one that was looked at last.
    variable recentTabs

    method BuildTabMenu {} {
        set recentTabs {}
        set more [ttk::menubutton $win.editors.more -takefocus 0 -menu $win.editors.more.menu]
        menu $more.menu -tearoff 0 -postcommand [my Callback ListHiddenTabs $more.menu]
        bind $tabs <<NotebookTabChanged>> +[my Binding FitTabs]
        bind $tabs <Configure> +[my Binding FitTabs]
        bind $tabs <ButtonRelease-2> [my Binding Do CloseTabAt %x %y]
    }

    method FitTabs {} {
        set all [$tabs tabs]
        set wanted [concat [$tabs select] $recentTabs $all]
        set recentTabs {}
        foreach tab $wanted {
            if {$tab in $all && $tab ni $recentTabs} {
                lappend recentTabs $tab
            }
        }
        set widths [lmap tab $recentTabs {
            expr {[font measure TkDefaultFont [$tabs tab $tab -text]] + [palette::px 26]}
        }]
        set room [winfo width $win.editors]
        if {[tcl::mathop::+ {*}$widths] > $room} {
            incr room -[expr {[font measure TkDefaultFont "99 more"] + [palette::px 40]}]
        }
        set hidden 0
        foreach tab $recentTabs width $widths {
            set fits [expr {[incr room -$width] >= 0 || $tab eq [lindex $recentTabs 0]}]
            $tabs tab $tab -state [expr {$fits ? "normal" : "hidden"}]
            incr hidden [expr {!$fits}]
        }
        if {[llength $all] > 0 && [$tabs select] eq ""} {
            $tabs select [lindex $recentTabs 0]
        }
        $win.editors.more configure -text "$hidden more"
        if {$hidden > 0} {
            place $win.editors.more -relx 1 -anchor ne
        } else {
            place forget $win.editors.more
        }
    }

    method ListHiddenTabs {menu} {
        palette::paintMenu $menu
        $menu delete 0 end
        foreach tab [$tabs tabs] {
            if {[$tabs tab $tab -state] eq "hidden"} {
                $menu add command -label [$tabs tab $tab -text] -command [my Callback ShowTab $tab]
            }
        }
    }

    method ShowTab {tab} {
        $tabs select $tab
        focus [$tab text]
    }

    method CycleTabs {direction} {
        set index [expr {([$tabs index current] + $direction) % [$tabs index end]}]
        my ShowTab [lindex [$tabs tabs] $index]
    }

    method CloseTabAt {x y} {
        set index [$tabs identify tab $x $y]
        if {$index ne ""} {
            $tabs select $index
            my CloseVerb
        }
    }
}
