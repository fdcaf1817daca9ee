# `moo patch`: turns the differences between two worlds into steps, which runner.tcl's MOO program
# checks and carries out. The procedures share the array `job`, which lives for one patch.

package require moo

namespace eval ::moo::patching {
    variable job

    # The order of the steps. Objects are related before they get verbs that a move could call, a
    # slot has its owner and flags before others inherit them, and wizards stay so to the end.
    variable phases {
        check attribute kept delete parents define gained location value verb order flags recycle
        demotion
    }

    apply {{home} {
        foreach part {expression paste runner} {
            source -encoding utf-8 [file join $home $part.tcl]
        }
    }} [file dirname [info script]]
}

# With `isTyped`, it holds only characters that survive a connection.
proc ::moo::patching::program {old new {isTyped 0}} {
    variable job
    try {
        Begin $old $new $isTyped
        set changes [::moo::Inspect changes $old $new]
        foreach change $changes {
            Survey $change
        }
        foreach change $changes {
            lassign [dict values $change] - kind object name old new
            set job(place) $object[dict get {object "" attribute . property . verb :} $kind]
            append job(place) [expr {$kind eq "object" ? "" : $name}]
            [string totitle $kind] $object $name $old $new
        }
        foreach object [dict keys $job(reprogrammed)] {
            Verbs $object
        }
        if {[dict size $job(refusals)] > 0} {
            throw [list MOO PATCH [dict keys $job(refusals)]] "a patch cannot carry these\
                changes:\n[join [lmap {place why} $job(refusals) {string cat "  $place: $why"}] \n]"
        }
        Assemble
    } finally {
        array unset job
    }
}

proc ::moo::patching::Begin {old new isTyped} {
    variable job
    array set job [list old $old new $new isTyped $isTyped isReshaped 0 partCount 0 spilled {} \
        added {} removed {} deleted {} reprogrammed {} refusals {} table {} needed {} names {}]
    foreach side {old new} {
        dict for {key value} [::moo::Inspect outline $job($side)] {
            set job($side,$key) $value
        }
    }
    # A name that the patch points elsewhere would mean another object the second time.
    dict for {name object} [dict merge $job(old,names) $job(new,names)] {
        set was [Lookup $job(old,names) $name]
        set isStable [expr {[Exists old $object] ? $was eq $object : 1}]
        set isLasting [expr {[dict exists $job(new,names) $name] || ![Exists new $object]}]
        if {$isStable && $isLasting && $object ne "#0" && [regexp {^[ -~]+$} $name]
                && ![dict exists $job(names) $object]} {
            dict set job(names) $object $name
        }
    }
}

proc ::moo::patching::Lookup {dict key} {
    if {[dict exists $dict $key]} {
        dict get $dict $key
    }
}

proc ::moo::patching::Exists {side object} {
    variable job
    dict exists $job($side,objects) $object
}

proc ::moo::patching::Refuse {why} {
    variable job
    dict set job(refusals) $job(place) $why
    return 0
}

# Notes what steps need to know of changes that may come after theirs.
proc ::moo::patching::Survey {change} {
    variable job
    lassign [dict values $change] change kind object name
    if {$kind eq "object"} {
        dict set job($change) $object 1
    } elseif {$kind eq "attribute" && $name eq "parents"} {
        set job(isReshaped) 1
    } elseif {$kind eq "property" && $change eq "removed"} {
        dict set job(deleted) [string tolower $name] 1
    }
}

# How far an object of the new world is from a root, by `parents` or by `location`.
proc ::moo::patching::Depth {relation object} {
    variable job
    set level [list $object]
    for {set depth 0} {[llength $level] > 0} {incr depth} {
        set level [lsort -unique [concat {*}[lmap each $level {
            Lookup [Lookup $job(new,objects) $each] $relation
        }]]]
    }
    return $depth
}

# `key`, `old` and `new` are MOO expressions. A state is a list, and 0 stands for one that is not to
# be checked or not to be set. Within a phase, steps run by `rank`.
proc ::moo::patching::Step {phase kind object key old new {rank 0}} {
    variable job
    set step "{\"$kind\", [Needed $object], $key, $old, $new}"
    lappend job(steps,$phase) [list $rank $job(spilled) $step]
    set job(spilled) {}
}

proc ::moo::patching::Object {object name old new} {
    variable job
    foreach attribute {name owner parents location flags} {
        Attribute $object $attribute [Lookup $old $attribute] [Lookup $new $attribute]
    }
    if {$new eq ""} {
        if {$object eq "#0"} {
            Refuse "the system object is recycled"
        }
        if {![info exists job(isCounted)]} {
            CountMembers
        }
        set members [::moo::Inspect members $job(old) [string range $object 1 end]]
        set counts [list [llength [dict get $members verbs]] [dict get $members properties] \
            [incr job(parents,$object) 0] [incr job(location,$object) 0]]
        Step recycle members $object {""} "{[join $counts {, }]}" "{}"
    }
}

proc ::moo::patching::CountMembers {} {
    variable job
    set job(isCounted) 1
    dict for {object attributes} $job(old,objects) {
        foreach relation {parents location} {
            foreach holder [dict get $attributes $relation] {
                incr job($relation,$holder)
            }
        }
    }
}

proc ::moo::patching::Attribute {object name old new} {
    set states [lmap side {old new} value [list $old $new] {
        expr {[Exists $side $object] ? "{[AttributeState $side $name $value]}" : 0}
    }]
    set phase [expr {![Exists new $object] ? "check" : $name in {name owner} ? "attribute" : $name}]
    set rank [expr {$phase in {parents location} ? [Depth $name $object] : 0}]
    if {$phase eq "flags" && "wizard" in $old && "wizard" ni $new} {
        set phase demotion
    }
    set kind [expr {$name in {parents flags} ? $name : "attribute"}]
    Step $phase $kind $object \"$name\" {*}$states $rank
}

proc ::moo::patching::AttributeState {side name value} {
    variable job
    set words [split $value]
    if {$side eq "new" && $job(old,isLambda) && ($name eq "parents" && [llength $words] > 1
            || $name eq "flags" && "a" in $words)} {
        Refuse "LambdaMOO has neither several parents nor the flag a"
    }
    switch $name {
        name {Text $value}
        owner {Reference $side $value}
        flags {join [lmap word $words {Text $word}] ", "}
        default {
            join [lmap object $words {
                expr {$side eq "new" ? [Needed $object] : [Reference $side $object]}
            }] ", "
        }
    }
}

# A server takes only a valid owner. One that the patch recycles is valid until the end, and on
# ToastStunt leaves what it owned to #-1.
proc ::moo::patching::CheckOwner {owner} {
    variable job
    if {![Exists new $owner] && !($job(old,isLambda) ? [dict exists $job(removed) $owner]
            : $owner eq "#-1" && [dict size $job(removed)] > 0)} {
        Refuse "its owner, $owner, is not a valid object"
    }
}

proc ::moo::patching::Permissions {side member} {
    set owner [dict get $member owner]
    return "[expr {$side eq "new" ? [Needed $owner] : [Reference $side $owner]}],\
        \"[dict get $member flags]\""
}

proc ::moo::patching::SlotValue {side slot} {
    expr {[dict get $slot clear] ? "{}" : "{[Value $side [dict get $slot value]]}"}
}

proc ::moo::patching::Property {object name old new} {
    set key [Text $name]
    set isOwn [expr {[dict get [dict merge $old $new] definer] eq $object}]
    if {$new eq ""} {
        if {$isOwn} {
            Step delete definition $object $key \
                "{{[Permissions old $old]}, @[SlotValue old $old]}" "{}"
        } else {
            Step check value $object $key [SlotValue old $old] 0
        }
    } elseif {$old eq ""} {
        CheckOwner [dict get $new owner]
        if {$isOwn} {
            CheckFree $object $name
            Step define definition $object $key "{}" \
                "{{[Permissions new $new]}, @[SlotValue new $new]}"
        } else {
            Step gained permissions $object $key 0 "{[Permissions new $new]}"
            Step value value $object $key 0 [SlotValue new $new]
        }
    } else {
        if {[dict filter $old key owner flags] ne [dict filter $new key owner flags]} {
            CheckOwner [dict get $new owner]
            Step kept permissions $object $key "{[Permissions old $old]}" "{[Permissions new $new]}"
        }
        if {[dict get $old value] ne [dict get $new value]} {
            Step value value $object $key [SlotValue old $old] [SlotValue new $new]
        }
    }
}

# Has the runner see that no relative has taken a new property's name, unless the patch may itself
# be what frees it.
proc ::moo::patching::CheckFree {object name} {
    variable job
    if {$job(isReshaped) || [dict exists $job(deleted) [string tolower $name]]} {
        return
    }
    set kind [expr {[Exists old $object] ? "family" : "lineage"}]
    for {set level [list $object]} {[llength $level] > 0} {} {
        set level [lassign $level each]
        if {[Exists old $each]} {
            Step check $kind $each [Text $name] "{}" 0
        } else {
            lappend level {*}[split [dict get $job(new,objects) $each parents]]
        }
    }
}

proc ::moo::patching::Verb {object name old new} {
    variable job
    dict set job(reprogrammed) $object 1
    if {$new eq ""} {
        return
    }
    if {[dict filter $old key owner flags names] ne [dict filter $new key owner flags names]} {
        CheckOwner [dict get $new owner]
    }
    foreach finding [$job(new) check [dict get $new code]] {
        if {[dict get $finding severity] eq "error"} {
            Refuse "its code does not compile: [dict get $finding message]"
        }
    }
}

# A step covers all of an object's verbs that have the same names, so numbers play no part, and the
# server may have added others.
proc ::moo::patching::Verbs {object} {
    variable job
    foreach side {old new} {
        set order($side) {}
        set owners($side) {}
        set named($side) {}
        foreach verb [dict get [::moo::Inspect members $job($side) [string range $object 1 end]] \
                verbs] {
            lappend order($side) [dict get $verb names]
            lappend owners($side) [dict get $verb owner]
            dict lappend named($side) [dict get $verb names] [dict remove $verb index]
        }
    }
    set reached $order(old)
    foreach names [dict keys [dict merge $named(old) $named(new)]] {
        lassign [list [Lookup $named(old) $names] [Lookup $named(new) $names]] old new
        if {$old ne $new} {
            set job(place) $object:$names
            Step verb verb $object [Text $names] [VerbStates old $old] [VerbStates new $new]
            foreach index [lreverse [lrange [lsearch -all -exact $reached $names] \
                    [llength $new] end]] {
                set reached [lreplace $reached $index $index]
            }
            lappend reached {*}[lrepeat [expr {max(0, [llength $new] - [llength $old])}] $names]
        }
    }
    set isMisplaced 0
    foreach was $reached names $order(new) owner $owners(new) {
        if {[set isMisplaced [expr {$isMisplaced || $was ne $names}]]} {
            set job(place) $object:$names
            CheckOwner $owner
        }
    }
    if {$isMisplaced} {
        Step order order $object {""} {*}[lmap side {old new} {
            expr {[Exists $side $object] ? [ListOf [lmap names $order($side) {Text $names}]] : 0}
        }]
    }
}

proc ::moo::patching::VerbStates {side verbs} {
    ListOf [lmap verb $verbs {
        set arguments [ListOf [lmap word [dict get $verb args] {Text $word}]]
        set code [ListOf [lmap line [lrange [split [dict get $verb code] \n] 0 end-1] {
            CodeLine $side $line
        }]]
        string cat "{{[Permissions $side $verb]}, $arguments, $code}"
    }]
}

# An entry of the runner's list of objects to create: its place in `o`, its number here, and what it
# is known by if the patch has run before.
proc ::moo::patching::Birth {object} {
    variable job
    set job(place) $object
    set attributes [dict get $job(new,objects) $object]
    set members [::moo::Inspect members $job(new) [string range $object 1 end]]
    return "{[dict get $job(table) $object], $object, [Text [dict get $attributes name]],\
        [llength [dict get $members verbs]], [dict get $members properties]}"
}

proc ::moo::patching::Assemble {} {
    variable job
    variable phases
    set steps {}
    foreach phase $phases {
        lappend job(steps,$phase)
        foreach step [lsort -integer -index 0 $job(steps,$phase)] {
            lappend steps {*}[lindex $step 1] "steps = {@steps, [lindex $step 2]};" PAUSE
        }
    }
    set known {}
    dict for {object index} $job(table) {
        set name [expr {[dict exists $job(names) $object] ? [dict get $job(names) $object] : ""}]
        set role [expr {[dict exists $job(added) $object] ? "new"
            : [dict exists $job(removed) $object] ? "doomed"
            : [dict exists $job(needed) $object] || $name ne "" ? "needed" : "mentioned"}]
        lappend known "known = {@known, {[Text $name], $object, \"$role\"}};" PAUSE
    }
    foreach object [dict keys $job(added)] {
        lappend known "births = {@births, [Birth $object]};" PAUSE
    }
    Runner $known $steps $job(old,last) $job(partCount)
}

package provide moo::patch [package present moo]
