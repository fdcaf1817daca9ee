# moo::tk::browser: a search box, the object tree, and the chosen object's verbs and properties.

oo::class create ::moo::tk::Browser {
    superclass ::moo::tk::Widget
    variable win option objects members wanted inCode searched announced

    method Options {} {
        return {-world "" IsWorld -height 12 IsCount -editable 0 IsBoolean}
    }

    method Build {} {
        lassign {} wanted searched announced
        set inCode 0
        set bar [ttk::frame $win.bar -padding 3p]
        ttk::label $bar.label -text Find
        ttk::entry $bar.entry -textvariable [my varname wanted] -width 10
        ttk::checkbutton $bar.code -text "in code" -variable [my varname inCode] \
            -command [my Callback Fill]
        grid $bar.label $bar.entry $bar.code -sticky ew -padx 1.5p
        grid columnconfigure $bar 1 -weight 1
        ttk::panedwindow $win.panes
        set objects [ListObjects $win.panes.objects]
        set members [ListMembers $win.panes.members]
        $win.panes add $objects -weight 1
        $win.panes add $members -weight 1
        grid $bar -sticky ew
        grid [ttk::label $win.note -width 1 -padding {4.5p 0 4.5p 1.5p}] -sticky ew
        grid $win.panes -sticky nsew
        grid columnconfigure $win 0 -weight 1
        grid rowconfigure $win 2 -weight 1

        trace add variable wanted write [my Callback Typed]
        bind Moo$win <FocusIn> [my Binding Focus]
        my Bind $bar.entry <Return> Accept
        my Bind $bar.entry <Escape> search {{}}
        bind $bar.entry <Down> [list focus $objects.tree]
        bind $objects <<Chosen>> [my Binding ShowMembers]
        bind $objects <<OpenVerb>> [my Binding Announce <<OpenVerb>> %d]
        bind $objects <<WantTree>> [my Binding refresh]
        bind $members <<OpenVerb>> [my Binding Announce <<OpenVerb>> %d]
        my BuildEditing
    }

    method Focus {} {
        if {[focus] eq $win} {
            focus $win.bar.entry
            $win.bar.entry selection range 0 end
        }
    }

    method Apply {names} {
        $objects configure -world $option(-world) -height $option(-height)
        $members configure -height $option(-height)
        if {"-world" in $names || !$option(-editable)} {
            $win.form close
        }
        if {"-world" in $names} {
            $objects clear
            $members show "" {} {}
            my search ""
        }
    }

    method search {text} {
        set wanted $text
        my Fill
    }

    method selection {} {
        $objects selected
    }

    method select {object} {
        if {$searched ne "" || ![$objects reveal $object]} {
            set wanted ""
            my Fill
            $objects reveal $object
        }
        my ShowMembers
    }

    # A search is not run again, because it may be slow and would lose the user's place.
    method refresh {} {
        if {$searched eq ""} {
            my Fill
        }
        my ShowMembers
    }

    method Typed {args} {
        my Later 250 Fill
    }

    method Accept {} {
        if {$searched ne [string trim $wanted]} {
            my Fill
        }
        $objects activate
    }

    method Fill {} {
        my Cancel Fill
        my Ask Fill {
            set text [string trim $wanted]
            if {$text eq ""} {
                $objects showTree
                my Note ""
            } else {
                set limit 500
                set matches [catalog::search $option(-world) $text $inCode $limit]
                $objects showMatches $matches $text
                set count [llength $matches]
                my Note [expr {$count == $limit ? "The first $limit matches"
                    : $count == 1 ? "1 match" : "$count matches"}]
            }
            set searched $text
            my Later idle ShowMembers
        }
    }

    method ShowMembers {} {
        my Cancel ShowMembers
        set object [$objects selected]
        my Ask ShowMembers {
            $members show $object \
                [expr {$object eq "" ? {} : [catalog::members $option(-world) $object]}] \
                [catalog::dollarNames $option(-world)]
        }
        if {$object ne $announced} {
            set announced $object
            my Entered $objects
            my Announce <<BrowserSelect>> $object
        }
    }

    # Runs a script that asks the world. If that is busy, the method is tried again later.
    method Ask {method script} {
        if {$option(-world) eq ""} {
            my Note ""
            return
        }
        try {
            uplevel 1 $script
        } trap {MOO BUSY} {} {
            my Later $::moo::tk::access::retryMilliseconds $method
        } trap MOO message {
            my Note [string toupper $message 0]
        }
    }

    method Note {text} {
        $win.note configure -text $text
        grid {*}[expr {$text eq "" ? "remove" : "configure"}] $win.note
    }
}

::moo::tk::DefineCommand browser ::moo::tk::Browser
