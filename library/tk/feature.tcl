# How a feature joins the workbench: by the table of commands, and by listening for events.

namespace eval ::moo::tk::feature {
    variable menus {File {} Edit {} Build {} Run {} View {}}

    # The methods that are called at each event:
    #   built       the window has its parts, but no world yet
    #   configured  its options have been set
    #   restyled    the theme or the zoom has changed
    #   opened      it has another world
    #   saved       the world has been written
    #   changed     the world may have changed
    #   verb        a verb has got a tab, which is passed
    #   installed   the code of a tab, which is passed, has gone into the world
    #   closing     it is being destroyed
    variable listeners {
        built {} configured {} restyled {} opened {} saved {} changed {} verb {} installed {}
        closing {}
    }
}

# Adds a group of commands to a menu, in which groups stand by rank, with lines between them.
# `entries` is {label call options ...}, where a call is a method of the workbench with its words.
#   -keys      shortcuts such as Ctrl+Shift+F, of which the menu shows the first
#   -shows     a shortcut that the menu shows, but that the focused widget handles
#   -when      a call that returns whether the command can be used now
#   -variable  makes it a check item, on that variable of the workbench
proc ::moo::tk::feature::commands {menu rank entries} {
    variable menus
    set group [lmap {label call options} $entries {
        dict merge {-keys "" -shows "" -when "" -variable ""} $options \
            [list -label $label -call $call]
    }]
    set groups [linsert [dict get $menus $menu] end [list $rank $group]]
    dict set menus $menu [lsort -integer -index 0 $groups]
}

# Returns {menu {group ...} ...}, where a group is a list of dicts.
proc ::moo::tk::feature::menus {} {
    variable menus
    dict map {menu groups} $menus {lmap group $groups {lindex $group 1}}
}

proc ::moo::tk::feature::on {event method} {
    variable listeners
    dict set listeners $event [linsert [dict get $listeners $event] end $method]
}

proc ::moo::tk::feature::listeners {event} {
    variable listeners
    dict get $listeners $event
}

# The event sequences for a shortcut. Caps Lock changes a letter's keysym, so a letter has several.
proc ::moo::tk::feature::sequences {shortcut} {
    set parts [split $shortcut +]
    set key [lindex $parts end]
    set held [lmap part [lrange $parts 0 end-1] {string map {Ctrl Control} $part}]
    if {![string match {[A-Z]} $key]} {
        return [list <[join [list {*}$held Key $key] -]>]
    }
    set small [string tolower $key]
    set forms [expr {"Shift" in $held ? "Key-$key Lock-Key-$small" : "Key-$small"}]
    lmap form [list {*}$forms Lock-Key-$key] {string cat < [join [list {*}$held $form] -] >}
}
