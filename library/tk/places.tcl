# A list of places in a world's code, such as references, each of which can be opened.

oo::class create ::moo::tk::Places {
    superclass ::moo::tk::Widget
    variable win tree places

    method Options {} {
        return {}
    }

    method Build {} {
        set places {}
        set tree [ttk::treeview $win.tree -columns {line code} -show tree -height 5 \
            -selectmode browse]
        $tree column #0 -stretch 0
        $tree column line -stretch 0 -anchor e
        my Scrolled $tree
        grid [ttk::label $win.title -width 1 -padding {4.5p 1.5p}] \
            -row 1 -columnspan 3 -sticky ew
        bind Moo$win <FocusIn> [my Binding PassFocus %W.tree]
        my Bind $tree {<Return> <KP_Enter> <Double-1>} Open
    }

    method Apply {names} {}

    method Restyle {} {
        palette::paintTree $tree
        my Fit
    }

    # `labels` is from catalog::dollarNames.
    method show {title found labels} {
        set places $found
        $tree delete [$tree children {}]
        set row -1
        set doubtful 0
        foreach place $places {
            set place [dict merge {line "" text "" certain 1} $place]
            set label [catalog::labelIn $labels [dict get $place object]]
            if {[dict exists $place names]} {
                append label :[lindex [split [dict get $place names]] 0]
            } else {
                append label .[dict get $place name]
            }
            set isCertain [dict get $place certain]
            incr doubtful [expr {!$isCertain}]
            $tree insert {} end -id [incr row] -text $label \
                -tags [expr {$isCertain ? "" : "faint"}] \
                -values [list [dict get $place line] "  [dict get $place text]"]
        }
        append title ": [llength $places]"
        if {$doubtful > 0} {
            append title ", of which $doubtful (in grey) depend on the object at run time"
        }
        $win.title configure -text $title
        my Fit
        $tree selection set 0
        $tree focus 0
        $tree see 0
    }

    method Fit {} {
        set labels [lsort -unique [lmap row [$tree children {}] {$tree item $row -text}]]
        set widths [lmap label $labels {font measure TkDefaultFont $label}]
        $tree column #0 -width [expr {[tcl::mathfunc::max 0 {*}$widths] + [palette::px 36]}]
        $tree column line -width [font measure TkDefaultFont 00000]
    }

    method Open {} {
        foreach row [$tree selection] {
            set place [lindex $places $row]
            my Announce [expr {[dict exists $place names] ? "<<OpenVerb>>" : "<<OpenProperty>>"}] \
                [dict remove $place text certain]
        }
    }
}

::moo::tk::DefineCommand ListPlaces ::moo::tk::Places
