# The workbench's Build menu and its pane of changes.

::moo::tk::feature::commands Build 10 {
    "New Object..." {Do Browse new object} {-keys Ctrl+Shift+N}
    "New Verb..." {Do Browse new verb} {-keys Ctrl+N -when HasObject}
    "New Property..." {Do Browse new property} {-keys Ctrl+Shift+P -when HasObject}
}
::moo::tk::feature::commands Build 20 {
    "Edit or Rename..." {Do Browse edit} {-shows F2 -when HasObject}
    Delete... {Do Browse delete} {-shows Del -when HasObject}
    "Names and Arguments of Open Verb..." {Do EditOpenVerb} {-when HasVerb}
}
::moo::tk::feature::commands Build 30 {
    Changes {Focus changes} {-keys Ctrl+Shift+D}
}
::moo::tk::feature::on built BuildChanges
::moo::tk::feature::on configured ConfigureChanges
::moo::tk::feature::on opened WatchWorld
::moo::tk::feature::on saved WatchWorld
::moo::tk::feature::on changed RefreshChanges
::moo::tk::feature::on installed NoteInstalled

oo::define ::moo::tk::Workbench {
    # The keys of `intended` are the changes that the user's own edits made.
    variable changes intended

    method BuildChanges {} {
        set changes [ListChanges $win.changes]
        my AddPane $changes Changes
        $browser configure -editable 1
        $browser wrapEdits [my Callback Intending]
        bind $browser <<WorldEdited>> [my Binding Changed]
        bind $changes <<WorldEdited>> [my Binding Changed]
        bind $changes <<ChangesCounted>> [my Binding CountChanges %d]
    }

    method ConfigureChanges {} {
        $changes configure -font $option(-font)
    }

    method WatchWorld {} {
        set intended {}
        $changes configure -world $world
        my ShowState
    }

    method RefreshChanges {} {
        $changes refresh
        my ShowState
    }

    method CountChanges {count} {
        $panes tab $changes -text [expr {$count > 0 ? "Changes ($count)" : "Changes"}]
    }

    # A busy world cannot be compared, and may be changing.
    method HasChanges {} {
        expr {[access::isBusy $world] || [llength [$changes differences]] > 0}
    }

    method HasObject {} {
        expr {[$browser selection] ne ""}
    }

    method Browse {args} {
        $browser {*}$args
    }

    method EditOpenVerb {} {
        lassign [[my Current] identity] object index names
        $browser editPlace verb [list object $object names $names index $index]
    }

    # A verb's position is left out, since it shifts when others come and go.
    method ChangeKeys {} {
        set keyed {}
        foreach entry [$changes differences] {
            set new [dict get $entry new]
            if {[dict get $entry kind] eq "verb"} {
                set new [dict remove $new index]
            }
            dict set keyed [dict replace $entry old "" new $new] $entry
        }
        return $keyed
    }

    method Intending {edit} {
        set before [my ChangeKeys]
        {*}$edit
        set intended [dict merge $intended [dict remove [my ChangeKeys] {*}[dict keys $before]]]
    }

    method NoteInstalled {tab} {
        lassign [$tab identity] object - names
        set intended [dict merge $intended [dict filter [my ChangeKeys] script {- entry} {
            expr {[lrange [dict values $entry] 1 3] eq [list verb $object $names]}
        }]]
    }

    # Shows what running code has changed, and returns whether that is to be saved as well.
    method MayKeepPlay {} {
        set played [dict values [dict remove [my ChangeKeys] {*}[dict keys $intended]]]
        if {[llength $played] == 0} {
            return 1
        }
        set titles [$changes titles [lrange $played 0 5]]
        if {[llength $played] > 6} {
            lappend titles "and [expr {[llength $played] - 6}] more"
        }
        $panes select $changes
        $changes refresh
        update idletasks
        expr {[my Ask okcancel "Also save what running code has changed?" \
            "[join $titles \n]\n\nTo view or revert these, cancel and use the Changes pane."]
            ne "cancel"}
    }
}
