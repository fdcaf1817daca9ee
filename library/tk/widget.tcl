# What makes an object a widget: a path for its command, options, events, timers and one death.

# Makes the command that creates widgets of a class.
proc ::moo::tk::DefineCommand {name class} {
    interp alias {} ::moo::tk::$name {} ::moo::tk::Create $name $class
}

proc ::moo::tk::Create {name class args} {
    if {[llength $args] == 0} {
        throw {TCL WRONGARGS} "wrong # args: should be \"moo::tk::$name path ?-option value ...?\""
    }
    set options [lassign $args path]
    set object [$class new $path]
    try {
        [info object namespace $object]::my Begin $options
    } on error {message details} {
        destroy $path
        return -options $details $message
    }
    return $path
}

# A subclass has the methods Build, Options, which gives {name default check ...}, Apply, which is
# told the names of the options that changed, and Restyle.
oo::class create ::moo::tk::Widget {
    variable win option timers

    constructor {path} {
        namespace path [list {*}[namespace path] ::moo::tk]
        set timers {}
        my MakeHull $path Moo[namespace tail [info object class [self]]]
        set win $path
    }

    destructor {
        dict for {- timer} $timers {
            after cancel $timer
        }
        # Tk's commands fail once the application is gone, and then nothing is left to tidy.
        if {[info exists win] && ![catch {winfo exists .}]} {
            foreach tag [list Moo$win MooKeys$win] {
                foreach sequence [bind $tag] {
                    bind $tag $sequence {}
                }
            }
            destroy $win
        }
    }

    method MakeHull {path class} {
        ttk::frame $path -class $class
    }

    method Begin {options} {
        rename ::$win [self namespace]::hull
        rename [self] ::$win
        # A tag of our own, so that the user's bindings on the path replace none of ours.
        bindtags $win [linsert [bindtags $win] 1 Moo$win]
        bind Moo$win <Destroy> [my Binding destroy]
        bind Moo$win <<ThemeChanged>> [my Binding Restyle]
        foreach {name default -} [my Options] {
            set option($name) $default
        }
        my Build
        keys::adopt $win
        my Restyle
        set given [my Checked $options]
        array set option $given
        my Apply [array names option]
    }

    method Restyle {} {}

    method Callback {args} {
        list [self namespace]::my {*}$args
    }

    # The same for `bind`, where the words may be such as %x.
    method Binding {method args} {
        join [list [string map {% %%} [my Callback $method]] {*}$args]
    }

    # Binds keys so that the class's own bindings do not run as well.
    method Bind {window sequences args} {
        foreach sequence $sequences {
            bind $window $sequence "[my Binding {*}$args]; break"
        }
    }

    # Focus that is given to the widget itself goes on to one of its parts.
    method PassFocus {part} {
        if {[focus] eq $win} {
            focus $part
        }
    }

    method cget {name} {
        return $option([my Resolve $name])
    }

    method configure {args} {
        if {[llength $args] == 0} {
            return [lmap {name - -} [my Options] {my configure $name}]
        }
        if {[llength $args] == 1} {
            set name [my Resolve [lindex $args 0]]
            set default [lindex [my Options] [lsearch -exact [my Options] $name]+1]
            set word [string range $name 1 end]
            return [list $name $word [string totitle $word] $default $option($name)]
        }
        set given [my Checked $args]
        array set option $given
        my Apply [dict keys $given]
        return
    }

    method Resolve {name} {
        tcl::prefix match -message option [lmap {each - -} [my Options] {set each}] $name
    }

    # Every value is checked before any is set.
    method Checked {words} {
        if {[llength $words] % 2} {
            throw {TK VALUE_MISSING} "value for \"[lindex $words end]\" missing"
        }
        set given {}
        foreach {name value} $words {
            set name [my Resolve $name]
            set check [lindex [my Options] [lsearch -exact [my Options] $name]+2]
            dict set given $name [my $check $name $value]
        }
        return $given
    }

    method Refuse {name wanted value} {
        throw {TK VALUE} "$name needs $wanted, not \"$value\""
    }

    method IsCount {name value} {
        if {![string is integer -strict $value] || $value < 1} {
            my Refuse $name "a whole number above 0" $value
        }
        return $value
    }

    method IsBoolean {name value} {
        if {![string is boolean -strict $value]} {
            my Refuse $name "a boolean" $value
        }
        return $value
    }

    method IsFont {name value} {
        font actual $value
        return $value
    }

    method IsPath {name value} {
        expr {$value eq "" ? "" : [file normalize $value]}
    }

    method IsWorld {name value} {
        if {$value ne "" && ![access::isWorld $value]} {
            my Refuse $name "a world's command" $value
        }
        expr {$value eq "" ? "" : [namespace which ::$value]}
    }

    # Calls a method after a delay, in place of an earlier request for the same method.
    method Later {delay method args} {
        my Cancel $method
        dict set timers $method [after $delay [my Callback $method {*}$args]]
    }

    method Cancel {method} {
        if {[dict exists $timers $method]} {
            after cancel [dict get $timers $method]
        }
    }

    # Queued, so that a handler which destroys the widget does not do so under a running method.
    method Announce {event {data ""}} {
        winfo id $win
        event generate $win $event -data $data -when tail
    }

    # A window and those within it, at any depth, that are of a class.
    method WindowsOf {class window} {
        concat [expr {[winfo class $window] eq $class ? [list $window] : ""}] \
            {*}[lmap child [winfo children $window] {my WindowsOf $class $child}]
    }

    # Grids a window with a scrollbar in its parent.
    method Scrolled {window} {
        set parent [winfo parent $window]
        ttk::scrollbar $parent.y -command [list $window yview]
        $window configure -yscrollcommand [list $parent.y set]
        grid $window -row 0 -column 1 -sticky nsew
        grid $parent.y -row 0 -column 2 -sticky ns
        grid columnconfigure $parent 1 -weight 1
        grid rowconfigure $parent 0 -weight 1
    }
}
