# What the widgets' lists share: columns as wide as their text, sorting by a heading, and a menu.

oo::class create ::moo::tk::Table {
    superclass ::moo::tk::Widget

    # For each sorted tree, {column direction}.
    variable win sorting

    # `headings` has a title for each column, #0 first. A click on one calls the method Sorted.
    method MakeTable {path headings} {
        set tree [ttk::treeview $path -columns [lrange [dict keys $headings] 1 end] \
            -selectmode browse]
        set sorting($tree) {}
        dict for {column title} $headings {
            $tree heading $column -text $title -anchor w -command [my Callback SortBy $tree $column]
            $tree column $column -stretch [expr {$column eq [lindex $headings end-1]}]
        }
        my Scrolled $tree
        set parent [winfo parent $tree]
        ttk::scrollbar $parent.x -orient horizontal -command [list $tree xview]
        grid $parent.x -row 1 -column 1 -sticky ew
        $tree configure -xscrollcommand [my Callback ShowScrollbar $parent.x]
        # Long text scrolls, and does not widen the window.
        grid propagate $parent 0
        bind $tree <<ContextMenu>> [my Binding Point %W %x %y %X %Y]
        bind $tree <Shift-F10> [my Binding PointByKey %W]
        catch {bind $tree <Menu> [my Binding PointByKey %W]}
        return $tree
    }

    method ShowScrollbar {bar first last} {
        $bar set $first $last
        grid [expr {$first > 0 || $last < 1 ? "configure" : "remove"}] $bar
    }

    method Point {tree x y screenX screenY} {
        set item [$tree identify item $x $y]
        focus $tree
        if {$item ne ""} {
            $tree selection set [list $item]
            $tree focus $item
        }
        my Announce <<WantMenu>> [list $screenX $screenY]
    }

    method PointByKey {tree} {
        lassign [concat [$tree bbox [lindex [$tree selection] 0]] 0 0 0 0] - y - height
        my Announce <<WantMenu>> \
            [list [winfo rootx $tree] [expr {[winfo rooty $tree] + $y + $height}]]
    }

    # Clicks go from ascending to descending, and back to the world's own order.
    method SortBy {tree column} {
        lassign $sorting($tree) last direction
        set sorting($tree) [expr {$last ne $column ? [list $column -increasing]
            : $direction eq "-increasing" ? [list $column -decreasing] : {}}]
        foreach each [list #0 {*}[$tree cget -columns]] {
            set title [string trimright [$tree heading $each -text] " \u25b4\u25be"]
            if {$each eq [lindex $sorting($tree) 0]} {
                append title [expr {$last ne $column ? " \u25b4" : " \u25be"}]
            }
            $tree heading $each -text $title
        }
        my Sorted $tree
    }

    method IsSorted {tree} {
        llength $sorting($tree)
    }

    # Each row begins with the texts of the tree's columns.
    method InOrder {tree rows} {
        if {![my IsSorted $tree]} {
            return $rows
        }
        lassign $sorting($tree) column direction
        lsort -dictionary $direction -index [lsearch [list #0 {*}[$tree cget -columns]] $column] \
            $rows
    }

    method Fit {tree} {
        set font TkDefaultFont
        set gap [font measure $font nn]
        set indent [winfo pixels $tree [ttk::style lookup [$tree cget -style] -indent {} 20]]
        set columns [list #0 {*}[$tree cget -columns]]
        foreach column $columns {
            set widest($column) [font measure TkHeadingFont [$tree heading $column -text]]
        }
        set level [$tree children {}]
        for {set depth 1} {[llength $level] > 0} {incr depth} {
            set level [concat {*}[lmap item $level {
                set margin [expr {$depth * $indent + $gap / 2}]
                foreach column $columns \
                        text [list [$tree item $item -text] {*}[$tree item $item -values]] {
                    set widest($column) \
                        [expr {max($widest($column), $margin + [font measure $font $text])}]
                    set margin 0
                }
                expr {[$tree item $item -open] ? [$tree children $item] : {}}
            }]]
        }
        set room [expr {[winfo width $tree] - 4}]
        foreach column $columns {
            set least [expr {$widest($column) + $gap}]
            $tree column $column -minwidth $least \
                -width [expr {$column eq [lindex $columns end] ? max($least, $room) : $least}]
            incr room -$least
        }
        set frame [expr {[winfo parent $tree] eq $win ? "hull" : [winfo parent $tree]}]
        $frame configure -width [expr {28 * $gap}] -height [winfo reqheight $tree]
    }
}
