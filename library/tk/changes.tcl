# A list of how a world differs from its last mark, where each change can be viewed and reverted.

oo::class create ::moo::tk::Changes {
    superclass ::moo::tk::Table
    variable win option tree text saved savedTasks entries titles

    method Options {} {
        return {-world "" IsWorld -font TkFixedFont IsFont}
    }

    method Build {} {
        lassign {} saved savedTasks entries titles
        ttk::panedwindow $win.panes -orient horizontal
        $win.panes add [ttk::frame $win.list] -weight 1
        $win.panes add [ttk::frame $win.view] -weight 2
        set tree [my MakeTable $win.list.tree {#0 What change Change}]
        $tree configure -height 5
        set text [text $win.view.text -width 30 -height 5 -wrap word -state disabled]
        my Scrolled $text
        set bar [ttk::frame $win.bar -padding 2p]
        ttk::label $bar.note -width 1
        ttk::button $bar.revert -text Revert -command [my Callback AskToRevert]
        ttk::button $bar.patch -text "Copy patch" -command [my Callback CopyPatch]
        grid $bar.note $bar.revert $bar.patch -sticky ew -padx 1.5p
        grid columnconfigure $bar 0 -weight 1
        grid $win.panes -sticky nsew
        grid $bar -sticky ew
        grid [InlineForm $win.form] -row 1 -sticky nsew
        grid remove $win.form
        grid rowconfigure $win 0 -weight 1
        grid columnconfigure $win 0 -weight 1
        bind $tree <<TreeviewSelect>> [my Binding View]
        bind Moo$win <Map> [my Binding refresh]
        bind Moo$win <FocusIn> [my Binding PassFocus $tree]
    }

    destructor {
        next
        if {[info exists saved]} {
            access::whenFree $saved destroy
        }
    }

    method Apply {names} {
        $text configure -font $option(-font)
        if {"-world" in $names && $option(-world) ne ""} {
            my mark
        }
    }

    method Restyle {} {
        palette::paintTree $tree
        palette::paintText $text
        foreach {tag role} {+ string - error @ faint} {
            $text tag configure line$tag -foreground [palette::colour $role]
        }
        my Later idle Fit $tree
    }

    # Changes are counted from now.
    method mark {} {
        access::whenFree $saved destroy
        set saved [reverting::quietClone $option(-world)]
        set savedTasks [catalog::waitingTasks $option(-world)]
        my Note ""
        $win.form close
        my refresh
    }

    # The entries of `moo diff`, and one of the kind `task` for each new waiting task.
    method differences {} {
        concat [moo diff $saved $option(-world)] [lmap id [catalog::waitingTasks $option(-world)] {
            if {$id in $savedTasks} continue
            dict create change added kind task object "" name $id old "" new ""
        }]
    }

    method titles {some} {
        set names [dict merge {*}[lmap world [list $saved $option(-world)] {
            catalog::dollarNames $world
        }]]
        lmap entry $some {
            dict with entry {}
            set label [catalog::labelIn $names $object]
            switch $kind {
                object {set label}
                task {string cat "task $name"}
                verb {string cat $label:$name}
                default {string cat $label.$name}
            }
        }
    }

    method refresh {} {
        if {![access::exists $option(-world)]} {
            return
        }
        if {[access::isBusy $option(-world)]} {
            my Later 100 refresh
            return
        }
        set found [my differences]
        if {$found ne $entries || [llength $found] == 0} {
            set entries $found
            set titles [my titles $entries]
            my Sorted $tree
            my Announce <<ChangesCounted>> [llength $entries]
        }
    }

    method Sorted {tree} {
        set position [$tree index [lindex [$tree selection] 0]]
        $tree delete [$tree children {}]
        set index -1
        foreach row [my InOrder $tree [lmap entry $entries title $titles {
            list $title "[dict get $entry kind] [dict get $entry change]" [incr index]
        }]] {
            lassign $row title change index
            $tree insert {} end -id $index -text $title -values [list $change]
        }
        set item [lindex [$tree children {}] [expr {min($position, [llength $entries] - 1)}]]
        $tree selection set $item
        $tree focus $item
        foreach button {revert patch} {
            $win.bar.$button state [expr {$item eq "" ? "disabled" : "!disabled"}]
        }
        my View
        my Later idle Fit $tree
    }

    method Chosen {} {
        if {[$tree selection] ne ""} {
            lindex $entries [$tree selection]
        }
    }

    method View {} {
        $text configure -state normal
        $text delete 1.0 end
        foreach line [my Describe [my Chosen]] {
            $text insert end $line\n line[string index $line 0]
        }
        $text configure -state disabled
    }

    method Describe {entry} {
        if {$entry eq ""} {
            return {"@ Nothing has changed since the last save."}
        }
        dict with entry {}
        if {$kind eq "task"} {
            return {"@ This task is waiting to run. Revert kills it."}
        }
        if {$kind eq "attribute"} {
            lassign [list [list $name $old] [list $name $new]] old new
        }
        set lines {}
        foreach key [dict keys [dict remove [dict merge $old $new] code clear definer]] {
            if {[dict filter $old key $key] eq [dict filter $new key $key]} continue
            foreach sign {- +} side [list $old $new] {
                if {$side eq ""} continue
                set shown [string range [dict get $side $key] 0 9999]
                lappend lines "$sign$key: [expr {$key eq "value" && $shown eq "" ? "(clear)"
                    : $key eq "args" ? [join $shown] : $shown}]"
            }
        }
        if {$kind eq "verb"} {
            lappend lines {*}[::moo::unified::hunks {*}[lmap side [list $old $new] {
                lrange [split [dict get [dict merge {code ""} $side] code] \n] 0 end-1
            }]]
        }
        return $lines
    }

    method Note {message {role ink}} {
        $win.bar.note configure -text $message -foreground [palette::colour $role]
    }

    method AskToRevert {} {
        if {[my Chosen] ne ""} {
            set title [lindex $titles [$tree selection]]
            $win.form ask "Revert $title? This cannot be undone." Revert {} \
                [my Callback Revert [my Chosen] $title]
        }
    }

    method Revert {entry title typed} {
        if {$entry ni [my differences]} {
            my refresh
            throw {MOO E_INVARG} "that has changed again: look at it first"
        }
        reverting::revert $saved $option(-world) $entry
        my refresh
        my Note "Reverted $title."
        my Announce <<WorldEdited>>
    }

    method CopyPatch {} {
        try {
            set patch [moo patch $saved $option(-world)]
        } trap MOO message {
            my Note [regsub -all {\n *} [string toupper $message 0] " "] error
            return
        }
        clipboard clear -displayof $win
        clipboard append -displayof $win -- $patch
        my Note "Copied a program that makes these changes when a wizard runs it."
    }
}

::moo::tk::DefineCommand ListChanges ::moo::tk::Changes
