# Today's usual keys in our text and entry fields. A field gets a changed copy of its class's
# bindings, so other widgets keep Tk's, and a key that it ignores still reaches its toplevel.

namespace eval ::moo::tk::keys {}

# Gives the keys to a window and to all the fields in it.
proc ::moo::tk::keys::adopt {window} {
    set class [winfo class $window]
    set tags [bindtags $window]
    if {[isField $window] && $class in $tags} {
        set position [lsearch -exact $tags $class]
        bindtags $window [lreplace $tags $position $position [Tag $class]]
    }
    foreach child [winfo children $window] {
        adopt $child
    }
}

proc ::moo::tk::keys::isField {window} {
    expr {[winfo class $window] in {Text Entry TEntry TCombobox TSpinbox}}
}

# The ways in which Control and a letter arrive, with Caps Lock on or off.
proc ::moo::tk::keys::control {letter {modifier ""}} {
    concat {*}[lmap key [list [string tolower $letter] [string toupper $letter]] {
        list <Control-${modifier}Key-$key> <Control-Lock-${modifier}Key-$key>
    }]
}

proc ::moo::tk::keys::Tag {class} {
    set tag MooField$class
    if {[llength [bind $tag]] > 0} {
        return $tag
    }
    foreach sequence [bind $class] {
        if {![regexp {^<(Meta-Key-.+|Key-Insert)>$} $sequence]} {
            bind $tag $sequence [bind $class $sequence]
        }
    }
    set meanings {a <<SelectAll>> c <<Copy>> v <<Paste>> x <<Cut>> y <<Redo>> z <<Undo>>}
    foreach letter [split abcdefghijklmnopqrstuvwxyz ""] {
        set event [expr {[dict exists $meanings $letter] ? [dict get $meanings $letter] : ""}]
        Mean $tag [control $letter] $event
    }
    Mean $tag [control z Shift-] <<Redo>>
    if {$class eq "Text"} {
        bind $tag <<Paste>> [list [namespace which Paste] %W]
    }
    return $tag
}

proc ::moo::tk::keys::Mean {tag sequences event} {
    foreach sequence $sequences {
        bind $tag $sequence [expr {$event eq "" ? "# nothing" : "event generate %W $event"}]
    }
}

proc ::moo::tk::keys::Paste {text} {
    if {[$text cget -state] ne "normal"
            || ([catch {clipboard get -displayof $text -type UTF8_STRING} pasted]
                && [catch {clipboard get -displayof $text} pasted])} {
        return
    }
    asOneEdit $text {
        if {[llength [$text tag ranges sel]] > 0} {
            $text mark set insert sel.first
            $text delete sel.first sel.last
        }
        $text insert insert [string map {\r\n \n} $pasted]
    }
    $text see insert
}

# Runs a script whose changes to a text are undone together.
proc ::moo::tk::keys::asOneEdit {text script} {
    set wasAutomatic [$text cget -autoseparators]
    $text edit separator
    $text configure -autoseparators 0
    try {
        uplevel 1 $script
    } finally {
        $text configure -autoseparators $wasAutomatic
        $text edit separator
    }
}
