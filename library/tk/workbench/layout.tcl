# The workbench's memory of its theme, zoom, size and sashes, which is kept only with -settings.

::moo::tk::feature::on built WatchLayout
::moo::tk::feature::on configured LoadSettings
::moo::tk::feature::on closing StoreSettings

oo::define ::moo::tk::Workbench {
    # `unplaced` has the sashes that are yet to be put where the settings say.
    variable settings settingsPath unplaced

    method Sashes {} {
        list browser $win.across editors $win.down objects $browser.panes
    }

    method WatchLayout {} {
        lassign {} settings settingsPath
        set unplaced {browser 350 editors 620}
        my Resize [palette::px 1300] [palette::px 800]
        foreach {- paned} [my Sashes] {
            bind $paned <Map> +[my Binding Later idle PlaceSashes]
            bind $paned <ButtonRelease-1> +[my Binding NoteLayout]
            bind $paned <Configure> +[my Binding Later idle NoteLayout]
        }
    }

    method LoadSettings {} {
        if {$option(-settings) eq $settingsPath} {
            return
        }
        set settingsPath $option(-settings)
        set settings [settings::load $settingsPath]
        if {[dict exists $settings theme]} {
            ttk::style theme use [dict get $settings theme]
        }
        if {[dict exists $settings zoom]} {
            zoom::use [dict get $settings zoom]
        }
        if {[dict exists $settings size]} {
            my Resize {*}[split [dict get $settings size] x]
        }
        set unplaced [dict merge $unplaced [dict filter $settings key {*}[dict keys [my Sashes]]]]
        my Later idle PlaceSashes
    }

    # The screen may be smaller than the one on which the size was chosen.
    method Resize {width height} {
        set width [expr {min($width, [winfo screenwidth $win])}]
        set height [expr {min($height, [winfo screenheight $win] - [palette::px 70])}]
        wm geometry $win ${width}x$height
    }

    method Extent {paned} {
        winfo [expr {[$paned cget -orient] eq "vertical" ? "height" : "width"}] $paned
    }

    method PlaceSashes {} {
        dict for {name share} $unplaced {
            set paned [dict get [my Sashes] $name]
            if {[winfo viewable $paned]} {
                $paned sashpos 0 [expr {round([my Extent $paned] * $share / 1000.0)}]
                dict unset unplaced $name
            }
        }
    }

    # As it happens, because the windows are gone by the time that the workbench is destroyed.
    method NoteLayout {} {
        if {![winfo viewable $win]} {
            return
        }
        dict set settings size [winfo width $win]x[winfo height $win]
        foreach {name paned} [my Sashes] {
            if {![dict exists $unplaced $name]} {
                set share [expr {round(1000.0 * [$paned sashpos 0] / [my Extent $paned])}]
                # A pane that was dragged shut comes back in sight.
                dict set settings $name [expr {max(50, min($share, 950))}]
            }
        }
    }

    method Remember {name value} {
        dict set settings $name $value
        if {[set fault [my StoreSettings]] ne ""} {
            my Say "The $name will not be remembered: $fault" warning
        }
    }

    # Returns what went wrong, if anything.
    method StoreSettings {} {
        if {$settingsPath ne "" && [catch {settings::store $settingsPath $settings} message]} {
            return $message
        }
    }
}
