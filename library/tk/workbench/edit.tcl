# The workbench's Edit menu, and where an editor's definitions and references lead.

apply {{} {
    foreach group $::moo::tk::actions::groups {
        set entries {}
        dict for {action row} $group {
            lassign $row label keys - call
            if {[lindex $call 0] eq "Send"} {
                lappend entries $label [list EditField [lindex $call 1]] \
                    [list -shows $keys -when HasField]
            } elseif {$action eq "find"} {
                lappend entries $label FindHere [list -keys $keys]
            } else {
                # Completion is of use only where one types, so its key is left to the editor.
                lappend entries $label [list EditVerb $action] \
                    [list [expr {$action eq "complete" ? "-shows" : "-keys"}] $keys -when HasVerb]
            }
        }
        ::moo::tk::feature::commands Edit [incr rank 10] $entries
    }
}}
::moo::tk::feature::on built PrepareEditing
::moo::tk::feature::on verb FollowEditor
::moo::tk::feature::on opened DropPlaces

oo::define ::moo::tk::Workbench {
    # The window that had the focus last, menus aside.
    variable lastFocused

    method PrepareEditing {} {
        set lastFocused $win
        bind $win <FocusIn> +[my Binding NoteFocus %W]
    }

    method NoteFocus {window} {
        if {$window eq [focus] && [winfo class $window] ne "Menu"} {
            set lastFocused $window
            keys::adopt $window
        }
    }

    method HasField {} {
        expr {[winfo exists $lastFocused] && [keys::isField $lastFocused]}
    }

    method EditField {event} {
        event generate $lastFocused $event
    }

    method EditVerb {action} {
        set tab [$tabs select]
        if {![string match $tab.* $lastFocused]} {
            focus [$tab text]
        }
        $tab invoke $action
    }

    method FindHere {} {
        if {[my HasVerb] && [string match $tabs* $lastFocused]} {
            my EditVerb find
        } else {
            my Focus browser
        }
    }

    method FollowEditor {tab} {
        my FollowPlaces $tab
        bind $tab <<OpenObject>> [my Binding Do GoToObject %d]
        bind $tab <<EditorPlaces>> [my Binding Do ShowPlaces %d]
    }

    method FollowPlaces {widget} {
        bind $widget <<OpenVerb>> [my Binding Do GoToVerb %d]
        bind $widget <<OpenProperty>> [my Binding Do GoToProperty %d]
    }

    method GoToVerb {place} {
        my OpenVerb $place
        if {[dict exists $place column]} {
            [my Current] goto [dict get $place line] [dict get $place column]
        }
    }

    method GoToObject {object} {
        $browser select $object
        my Say "[catalog::label $world $object] is shown in the browser."
    }

    method GoToProperty {place} {
        dict with place {}
        $browser select $object
        event generate $browser <<OpenProperty>> -data $place -when tail
        my Say "[catalog::label $world $object] defines the property \"$name\"."
    }

    method ShowPlaces {found} {
        if {![winfo exists $win.places]} {
            my AddPane [ListPlaces $win.places] Places
            my FollowPlaces $win.places
        }
        $win.places show [dict get $found title] [dict get $found places] \
            [catalog::dollarNames $world]
        my ShowPane $win.places
    }

    method DropPlaces {} {
        destroy $win.places
    }
}
