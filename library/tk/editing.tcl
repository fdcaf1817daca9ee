# The browser's forms, keys and menus for making, changing and deleting what it shows.

oo::define ::moo::tk::Browser {
    # The list that the user was in last, which `edit` and `delete` act on.
    variable active wrapper

    method BuildEditing {} {
        lassign [list $objects] active wrapper
        grid [InlineForm $win.form] -sticky ew
        grid remove $win.form
        menu $win.menu -tearoff 0
        bind $members <<OpenProperty>> [my Binding OpenProperty %d]
        foreach list [list $objects $members $members] \
                tree {tree tabs.verbs.tree tabs.properties.tree} {
            bind $list.$tree <FocusIn> [my Binding Entered $list]
            foreach {key call} {<F2> edit <Delete> delete <Insert> NewHere} {
                bind $list.$tree $key [my Binding Try $list $call]
            }
            bind $list <<WantMenu>> [my Binding PostMenu $list %d]
        }
    }

    method OpenProperty {place} {
        if {$option(-editable)} {
            my Try $members editPlace property $place
        } else {
            my Announce <<OpenProperty>> $place
        }
    }

    method Entered {list} {
        set active $list
    }

    method Try {list args} {
        set active $list
        if {$option(-editable)} {
            try {
                my {*}$args
            } trap MOO message {
                my Note [string toupper $message 0]
            }
        }
    }

    method PostMenu {list point} {
        if {!$option(-editable)} {
            return
        }
        $win.menu delete 0 end
        palette::paintMenu $win.menu
        set hasObject [expr {[$objects selected] ne ""}]
        set hasSubject [llength [$list subject]]
        foreach {label key call isPossible} [list \
                "Edit or Rename..." F2 edit $hasSubject  Delete... Del delete $hasSubject \
                "New Object..." "" {new object} 1  "New Verb..." "" {new verb} $hasObject \
                "New Property..." "" {new property} $hasObject] {
            $win.menu add command -label $label -accelerator $key \
                -command [my Callback Try $list {*}$call] \
                -state [expr {$isPossible ? "normal" : "disabled"}]
        }
        lassign [$list subject] kind place
        if {$kind eq "property"} {
            $win.menu add separator
            $win.menu add command -label "Use in Console" \
                -command [my Callback Announce <<OpenProperty>> $place]
        }
        $win.menu insert 2 separator
        tk_popup $win.menu {*}$point
    }

    method NewHere {} {
        my new [expr {$active eq $objects ? "object" : [$members kind]}]
    }

    method NeedEditable {} {
        if {!$option(-editable)} {
            throw {MOO E_PERM} "the browser is not -editable"
        }
    }

    method Subject {} {
        my NeedEditable
        set subject [$active subject]
        if {$subject eq ""} {
            throw {MOO E_INVARG} "Choose an object, a verb or a property first."
        }
        return $subject
    }

    method Title {kind place} {
        if {$kind eq "object"} {
            return [catalog::label $option(-world) $place]
        }
        dict with place {}
        string cat [my Title object $object] [expr {$kind eq "verb" ? ":$names" : ".$name"}]
    }

    # Opens a form with a field for each of the values. The method `args` gets what was typed.
    method Offer {title action values args} {
        set described [dict create name {Name line} dollar {$name line} parent {Parent line} \
            direct {Direct {choice this any none}} indirect {Indirect {choice this any none}} \
            preposition [list Preposition [list choice {*}$::moo::tk::building::prepositions]] \
            flags {Flags line} owner {Owner line} value {Value lines}]
        set rows {}
        dict for {key value} $values {
            lappend rows $key {*}[dict get $described $key] $value
        }
        $win.form ask $title $action $rows [my Callback Commit $args]
    }

    method Commit {call typed} {
        try {
            if {$wrapper eq ""} {
                my {*}$call $typed
            } else {
                {*}$wrapper [my Callback {*}$call $typed]
            }
        } finally {
            my Announce <<WorldEdited>>
        }
    }

    # The prefix gets each edit as a command to call, so it can tell them from other changes.
    method wrapEdits {prefix} {
        set wrapper $prefix
    }

    method new {kind} {
        my NeedEditable
        set kind [tcl::prefix match -message kind {object property verb} $kind]
        set object [$objects selected]
        if {$kind eq "object"} {
            my Offer "New object" Create [list name "" dollar "" parent [my Title object $object]] \
                MakeObject
            return
        }
        if {$object eq ""} {
            throw {MOO E_INVARG} "Choose the object that is to have the $kind."
        }
        set values [dict get {
            verb {name "" direct this preposition none indirect this flags rxd}
            property {name "" value 0 flags rc}
        } $kind]
        dict set values owner [dict get [building::object $option(-world) $object] owner]
        my Offer "New $kind on [my Title object $object]" Create $values \
            Make[string totitle $kind] $object
    }

    method MakeObject {typed} {
        set object [building::newObject $option(-world) $typed]
        my search ""
        my select $object
    }

    method MakeVerb {object typed} {
        set index [building::newVerb $option(-world) $object $typed]
        my ShowMember $object verb $index
        # First, so that the tab of a deleted verb of these names is the one that opens.
        my Announce <<WorldEdited>>
        my Announce <<OpenVerb>> [list object $object \
            names [string trim [dict get $typed name]] index $index line 1]
    }

    method MakeProperty {object typed} {
        building::newProperty $option(-world) $object $typed
        my ShowMember $object property [string trim [dict get $typed name]]
    }

    method ShowMember {object kind key} {
        my refresh
        if {[$objects selected] eq $object} {
            $members choose $kind $key
        }
    }

    method edit {} {
        my editPlace {*}[my Subject]
    }

    method editPlace {kind place} {
        set values [building::$kind $option(-world) $place]
        set call [list change[string totitle $kind] $place]
        if {$kind eq "property"} {
            lappend call $values
            set keys [dict get {
                own {value name flags owner} inherited {value flags owner} builtin value
            } [dict get $values kind]]
            set values [concat {*}[lmap key $keys {list $key [dict get $values $key]}]]
        }
        my Offer [my Title $kind $place] Change $values Perform {*}$call
    }

    method delete {} {
        lassign [my Subject] kind place
        set title [my Title $kind $place]
        lassign [list Delete "Delete the $kind $title?"] action question
        set found [building::$kind $option(-world) $place]
        if {$kind eq "object"} {
            set question "Delete $title, \"[dict get $found name]\", with its verbs, properties and\
                \$names? Any children go to its parent."
        } elseif {$kind eq "property" && [dict get $found kind] eq "builtin"} {
            throw {MOO E_INVARG} "$title is built in, and cannot be deleted"
        } elseif {$kind eq "property" && [dict get $found kind] eq "inherited"} {
            lassign [list Clear "Clear $title, so that it has the inherited value?"] action question
        }
        my Offer $question $action {} Remove delete[string totitle $kind] $place
    }

    method Remove {operation place typed} {
        my Perform $operation $place
    }

    method Perform {operation args} {
        building::$operation $option(-world) {*}$args
        my Fill
        my ShowMembers
    }
}
