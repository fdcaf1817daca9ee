# An editor that is tied to one verb of its world, for a tab of the workbench.

oo::class create ::moo::tk::Verb {
    superclass ::moo::tk::Editor

    # `listing` is the world's code that the editing began from, and `label` the object's $name or
    # number.
    variable option object names index listing label

    # `found` is from catalog::verb.
    method attach {holder found} {
        set object $holder
        lassign $found index names listing
        set label [catalog::label $option(-world) $object]
        my configure -object $object
        my load $listing
    }

    method identity {} {
        list $object $index $names
    }

    method title {} {
        return $label:[lindex [split $names] 0]
    }

    # Whether the world's code is no longer what the editing began from.
    method stale {} {
        expr {[lindex [catalog::verb $option(-world) $object $names $index] 2] ne $listing}
    }

    # Follows a change that other code made, unless that would lose an edit.
    method follow {} {
        my Later idle check
        if {![my modified] && [my stale]} {
            lassign [catalog::verb $option(-world) $object $names $index] index names listing
            my replace $listing
            my modified 0
        }
    }

    # Without the d flag an error is only a value, and deserves no warning.
    method CheckOptions {} {
        if {[info exists object]} {
            list -debug [access::query $option(-world) [list o:obj $object i:int $index] {
                `index(verb_info(o, i)[2], "d") > 0 ! ANY => 1'
            }]
        }
    }

    method GoToFunction {name} {
        if {![string equal -nocase $name pass]} {
            return [next $name]
        }
        set parent [lindex [access::query [my World] [list o:obj $object] {parents(o)}] 0]
        if {$parent eq ""} {
            throw {MOO E_VERBNF} "$object has no parent."
        }
        my GoToMember verb $parent [my Name]
    }

    # With the cursor on nothing else, the references are those of this verb.
    method ListReferences {} {
        set symbol [symbol::at [my get] [string length [my text get 1.0 insert]]]
        if {$symbol ne "" && [dict get $symbol kind] ni {variable object}} {
            return [next]
        }
        my AnnounceReferences $object:[my Name]
    }

    method Name {} {
        string map {* ""} [lindex [split $names] 0]
    }

    # Returns a remark for the user, if there is one.
    method install {} {
        set index [lindex [catalog::verb $option(-world) $object $names $index] 0]
        foreach finding [my check] {
            dict with finding {}
            if {$severity eq "error"} {
                my goto $line $column
                throw [list MOO SYNTAX $line $column] "[my title], line $line: $message"
            }
        }
        set code [my get]
        catalog::install $option(-world) $object $index $code
        set listing [lindex [catalog::verb $option(-world) $object $names $index] 2]
        # Tracebacks count the lines of the listing, so show that, unless comments would go.
        set hasComments [expr {[lsearch -index 0 [moo tokens $code] comment] >= 0}]
        if {!$hasComments} {
            my replace $listing
        }
        my modified 0
        if {$hasComments} {
            return "A world keeps no /* comments */: write \"strings\"; to keep them."
        }
    }
}

::moo::tk::DefineCommand EditVerb ::moo::tk::Verb
