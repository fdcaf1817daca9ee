# Makes, changes and deletes objects, verbs and properties. What a user typed is checked before
# anything changes, and goes in as values. A refusal is {MOO FIELD key}, with the key of the text.

namespace eval ::moo::tk::building {
    namespace path [list ::moo::tk::access ::moo::tk]

    variable prepositions {
        none any with/using at/to "in front of" in/inside/into "on top of/on/onto/upon"
        "out of/from inside/from" over through under/underneath/beneath behind beside for/about is
        as "off/off of"
    }
}

# The world's own verbs may run, such as `initialize`, so there is a limit.
proc ::moo::tk::building::run {world variables code} {
    try {
        query $world $variables $code 5
    } trap MOO {message details} {
        throw [dict get $details -errorcode] [regsub {^line \d+: } $message ""]
    }
}

proc ::moo::tk::building::Refuse {key message} {
    throw [list MOO FIELD $key] $message
}

# The object that a field gives as #12 or $name.
proc ::moo::tk::building::Object {world typed key {mayBeNothing 0}} {
    set text [string trim [dict get $typed $key]]
    if {$mayBeNothing && $text in {"" #-1 $nothing}} {
        return #-1
    }
    if {![regexp {^(#\d{1,9}|\$\w+)$} $text]} {
        Refuse $key "the $key must be an object, such as #1 or \$thing"
    }
    set object [query $world [list text $text] {
        o = text[1] == "#" ? toobj(text) | `#0.(text[2..$]) ! ANY';
        typeof(o) == OBJ && valid(o) ? o | ""
    }]
    if {$object eq ""} {
        Refuse $key "there is no object $text"
    }
    return $object
}

proc ::moo::tk::building::Name {typed} {
    if {[string trim [dict get $typed name]] eq ""} {
        Refuse name "a name is needed"
    }
    dict get $typed name
}

proc ::moo::tk::building::Flags {typed letters} {
    set flags [string tolower [string trim [dict get $typed flags]]]
    if {![regexp "^\[$letters\]*$" $flags]} {
        Refuse flags "the flags are letters from \"$letters\""
    }
    return $flags
}

# A $name without its dollar, which is free unless it is `current`; or "".
proc ::moo::tk::building::Dollar {world typed current} {
    set name [regsub {^\$} [string trim [dict get $typed dollar]] ""]
    if {$name ne "" && ![string equal -nocase $name $current]} {
        if {![regexp {^[A-Za-z_][A-Za-z0-9_]*$} $name]} {
            Refuse dollar "a \$name has only letters, digits and _, and begins with no digit"
        }
        CheckFree $world #0 $name dollar
    }
    return $name
}

proc ::moo::tk::building::CheckFree {world object name key} {
    set holder [query $world [list o:obj $object name $name] {
        for each in ({o, @ancestors(o), @descendants(o)})
            if (name in properties(each))
                return each;
            endif
        endfor
        `o.(name) ! E_PROPNF => E_PROPNF' == E_PROPNF ? "" | o
    }]
    if {$holder ne ""} {
        Refuse $key "[catalog::label $world $holder] already has a property \"$name\""
    }
}

# Runs a script in which the wizard may create an object, whatever the quota. Cores such as JHCore
# keep it below zero so that only their own verbs create; such a quota is left as it was.
proc ::moo::tk::building::pastQuota {world script} {
    lassign [query $world {} {
        quota = `player.ownership_quota ! ANY';
        if (typeof(quota) == INT && quota <= 0)
            kept = {player, quota, is_clear_property(player, "ownership_quota")};
            player.ownership_quota = 1;
            return kept;
        endif
        {}
    }] wizard quota isClear
    try {
        uplevel 1 $script
    } finally {
        if {$wizard ne ""} {
            query $world [list o:obj $wizard quota:int $quota is_clear:bool $isClear] {
                is_clear ? clear_property(o, "ownership_quota") | (o.ownership_quota = quota);
            }
        }
    }
}

proc ::moo::tk::building::newObject {world typed} {
    set variables [list name [Name $typed] dollar [Dollar $world $typed ""] \
        above:obj [Object $world $typed parent 1]]
    pastQuota $world {
        run $world $variables {
            o = create(above);
            o.name = name;
            if (`typeof(o.aliases) ! ANY => -1' == LIST)
                o.aliases = {name};
            endif
            dollar && add_property(#0, dollar, o, {player, "r"});
            o
        }
    }
}

proc ::moo::tk::building::object {world object} {
    set names [catalog::dollarNames $world]
    lassign [query $world [list o:obj $object] {{o.name, o.owner}}] name owner
    dict create name $name owner [catalog::labelIn $names $owner] \
        dollar [expr {[dict exists $names $object] ? [dict get $names $object] : ""}]
}

proc ::moo::tk::building::changeObject {world object typed} {
    set old [object $world $object]
    set was [string range [dict get $old dollar] 1 end]
    set variables [list o:obj $object name [dict get $typed name] was $was \
        dollar [Dollar $world $typed $was] owner:obj [Owner $world $typed $old]]
    run $world $variables {
        if (was && !dollar)
            delete_property(#0, was);
        elseif (was && !equal(was, dollar))
            set_property_info(#0, was, {@property_info(#0, was), dollar});
        elseif (dollar && !was)
            add_property(#0, dollar, o, {player, "r"});
        endif
        if (!equal(o.name, name) && (i = `o.name in o.aliases ! ANY => 0'))
            `o.aliases[i] = name ! ANY';
        endif
        o.name = name;
        o.owner = owner;
    }
}

# An object may keep an owner that is not valid.
proc ::moo::tk::building::Owner {world typed old} {
    set owner [dict get $old owner]
    expr {[dict get $typed owner] eq $owner && [string match #* $owner] ? $owner
        : [Object $world $typed owner]}
}

# Its $names go with it, or they would come to mean whatever gets its number.
proc ::moo::tk::building::deleteObject {world object} {
    pastQuota $world {
        run $world [list o:obj $object] {
            o != #0 || raise(E_INVARG, "the system object cannot be deleted");
            o != player || raise(E_INVARG, "the wizard who does the editing cannot be deleted");
            recycle(o);
            for name in (valid(o) ? {} | properties(#0))
                equal(#0.(name), o) && delete_property(#0, name);
            endfor
        }
    }
}

proc ::moo::tk::building::VerbVariables {world typed} {
    variable prepositions
    foreach key {direct indirect} {
        if {[dict get $typed $key] ni {this any none}} {
            Refuse $key "the $key object must be this, any or none"
        }
    }
    set preposition [string trim [dict get $typed preposition]]
    if {$preposition ni [concat $prepositions [split [join $prepositions /] /]]} {
        Refuse preposition "\"$preposition\" is not a preposition"
    }
    list names [string trim [Name $typed]] flags [Flags $typed rwxd] \
        owner:obj [Object $world $typed owner] arguments:list [list [dict get $typed direct] \
        [lindex [split $preposition /] 0] [dict get $typed indirect]]
}

# Returns the verb's index.
proc ::moo::tk::building::newVerb {world object typed} {
    run $world [list o:obj $object {*}[VerbVariables $world $typed]] {
        add_verb(o, {owner, flags, names}, arguments);
        length(verbs(o))
    }
}

# Where a verb is now. Only its exact names count, so that no other verb is changed in its place.
proc ::moo::tk::building::VerbIndex {world place} {
    dict with place {}
    set all [catalog::verbNames $world $object]
    if {[lindex $all $index-1] ne $names} {
        set index [expr {[lsearch -exact $all $names] + 1}]
    }
    if {$index == 0} {
        throw {MOO E_VERBNF} "there is no verb $object:$names"
    }
    return $index
}

proc ::moo::tk::building::verb {world place} {
    lassign [query $world [list o:obj [dict get $place object] i:int [VerbIndex $world $place]] {
        {@verb_info(o, i), @verb_args(o, i)}
    }] owner flags name direct preposition indirect
    dict create name $name direct $direct preposition $preposition indirect $indirect \
        flags $flags owner [catalog::label $world $owner]
}

proc ::moo::tk::building::changeVerb {world place typed} {
    run $world [list o:obj [dict get $place object] i:int [VerbIndex $world $place] \
            {*}[VerbVariables $world $typed]] {
        set_verb_info(o, i, {owner, flags, names});
        set_verb_args(o, i, arguments);
    }
}

proc ::moo::tk::building::deleteVerb {world place} {
    run $world [list o:obj [dict get $place object] i:int [VerbIndex $world $place]] {
        delete_verb(o, i);
    }
}

proc ::moo::tk::building::Literal {typed} {
    try {
        moo parse [dict get $typed value]
    } trap MOO message {
        Refuse value "the value must be a literal, such as 12, \"text\", #3 or {1, 2}: $message"
    }
    dict get $typed value
}

proc ::moo::tk::building::newProperty {world object typed} {
    set name [string trim [Name $typed]]
    CheckFree $world $object $name name
    run $world [list o:obj $object name $name value:literal [Literal $typed] \
            flags [Flags $typed rwc] owner:obj [Object $world $typed owner]] {
        add_property(o, name, value, {owner, flags});
    }
}

# `kind` is own, inherited or builtin. The last has no owner or flags.
proc ::moo::tk::building::property {world place} {
    dict with place {}
    set variables [list o:obj $object name $name]
    set value [::moo::tk::access::literal $world $variables o.(name)]
    lassign [query $world $variables {
        info = `property_info(o, name) ! E_PROPNF => {}';
        {!info ? "builtin" | (name in properties(o) ? "own" | "inherited"), @info}
    }] kind owner flags
    dict create name $name value $value kind $kind flags $flags \
        owner [catalog::label $world $owner]
}

# Only what differs from `old` is set, so a value that was left alone stays clear, or keeps its
# waifs.
proc ::moo::tk::building::changeProperty {world place old typed} {
    dict with place {}
    set typed [dict merge $old $typed]
    set variables [list o:obj $object name $name renamed [Name $typed]]
    set code ""
    if {[dict get $typed value] ne [dict get $old value]} {
        lappend variables value:literal [Literal $typed]
        append code {o.(name) = value;}
    }
    if {[dict remove $typed value] ne [dict remove $old value]} {
        if {![string equal -nocase [dict get $typed name] $name]} {
            CheckFree $world $object [dict get $typed name] name
        }
        lappend variables flags [Flags $typed rwc] owner:obj [Object $world $typed owner]
        append code {
            set_property_info(o, name, {owner, flags, @equal(name, renamed) ? {} | {renamed}});
        }
    }
    run $world $variables $code
}

# An inherited property cannot be deleted, so it is cleared.
proc ::moo::tk::building::deleteProperty {world place} {
    run $world [list o:obj [dict get $place object] name [dict get $place name]] {
        name in properties(o) ? delete_property(o, name) | clear_property(o, name);
    }
}
