# From the name at the editor's cursor to its definition and its references.

oo::define ::moo::tk::Editor {
    method Symbol {} {
        set symbol [symbol::at [my get] [string length [$text get 1.0 insert]]]
        if {$symbol eq ""} {
            throw {MOO E_INVARG} "Put the cursor on a \$name, a verb or a property."
        }
        return $symbol
    }

    method World {} {
        if {![access::exists $option(-world)]} {
            throw {MOO E_INVARG} "This editor has no world."
        }
        return $option(-world)
    }

    method ObjectAt {path} {
        symbol::resolve [my World] $path $option(-object)
    }

    method GoToDefinition {} {
        set symbol [my Symbol]
        dict with symbol {}
        switch $kind {
            variable {my GoToFirstUse $name}
            function {my GoToFunction $name}
            object - core {
                set object [my ObjectAt [expr {$kind eq "core" ? [list #0 $name] : [list $name]}]]
                if {$object ne ""} {
                    my Announce <<OpenObject>> $object
                } elseif {$kind eq "core"} {
                    my GoToMember property #0 $name
                } else {
                    my Remark "There is no object $name."
                }
            }
            default {my GoToMember $kind [my ObjectAt $receiver] $name [lindex $receiver 0]}
        }
    }

    method GoToMember {kind object name {start ""}} {
        set places [symbol::definitions [my World] $kind $object $name]
        # `this` may be a descendant, which has more.
        if {[llength $places] == 0 && $start eq "this"} {
            set places [symbol::definitions [my World] $kind "" $name]
        }
        if {[llength $places] > 1} {
            my Announce <<EditorPlaces>> [dict create places $places \
                title "Definitions of [dict get {verb : property .} $kind]$name"]
        } elseif {[llength $places] == 1} {
            my Announce <<Open[string totitle $kind]>> [lindex $places 0]
        } elseif {$kind eq "property" && [string tolower $name] in $::moo::tk::symbol::builtIn} {
            my Remark "Every object has the built-in property \"$name\"."
        } else {
            set lack [expr {$object eq "" ? "No object has a" : "$object has no"}]
            my Remark "$lack $kind \"$name\"."
        }
    }

    method GoToFunction {name} {
        my Remark [symbol::signature [my World] $name]
    }

    method GoToFirstUse {name} {
        set code [my get]
        foreach token [lsearch -all -inline -exact -index 0 [moo tokens $code] name] {
            lassign $token - first last
            if {[string equal -nocase [string range $code $first $last] $name]
                    && [string index $code $first-1] ni {$ : .}} {
                my Select 1.0+${first}c 1.0+[incr last]c
                return
            }
        }
    }

    method ListReferences {} {
        set symbol [my Symbol]
        dict with symbol {}
        switch $kind {
            core {set what $$name}
            function {set what ${name}()}
            verb - property {
                set what [my ObjectAt $receiver][dict get {verb : property .} $kind]$name
            }
            default {
                throw {MOO E_INVARG} \
                    "Only \$names, verbs, properties and functions have references."
            }
        }
        my AnnounceReferences $what
    }

    method AnnounceReferences {what} {
        set places [symbol::references [my World] $what]
        if {[llength $places] == 0} {
            my Remark "No installed verb uses $what."
        } else {
            my Announce <<EditorPlaces>> [dict create title "References to $what" places $places]
        }
    }
}
