# Takes back one entry of `moo diff $saved $world`.

namespace eval ::moo::tk::reverting {
    namespace path [list ::moo::tk::access ::moo::tk]
}

# A clone that calls nothing of its original's window.
proc ::moo::tk::reverting::quietClone {world} {
    set clone [$world clone]
    $clone configure -log "" -errors "" -debugger "" -poll "" -progress ""
    return $clone
}

# It is tried on a clone first, so that one which fails leaves the world as it was.
proc ::moo::tk::reverting::revert {saved world entry} {
    if {[dict get $entry kind] eq "task"} {
        catalog::killTasks $world [dict get $entry name]
        return
    }
    set trial [quietClone $world]
    try {
        Unprotected $saved $trial $entry
    } finally {
        $trial destroy
    }
    Unprotected $saved $world $entry
}

# A core's bf_ verbs may hide lines of code or add some. Calls from #0 go past them.
proc ::moo::tk::reverting::Unprotected {saved world entry} {
    building::run $world {} {
        if (taken = `verb_info(#0, "moo_direct")[3] ! E_VERBNF')
            raise(E_INVARG,
                tostr("a revert needs the name moo_direct, which #0:", taken, " takes"));
        endif
        add_verb(#0, {player, "xd", "moo_direct"}, {"this", "none", "this"});
    }
    try {
        $world program #0:moo_direct {return call_function(@args);}
        Entry $saved $world $entry
    } finally {
        building::run $world {} {delete_verb(#0, "moo_direct" in verbs(#0));}
    }
}

proc ::moo::tk::reverting::Entry {saved world entry} {
    dict with entry {}
    if {$kind ne "object" && ![query $world [list o:obj $object] {valid(o)}]} {
        throw {MOO E_INVARG} "$object is deleted: revert that first"
    }
    [string totitle $kind] $saved $world $object $name $old $new
}

proc ::moo::tk::reverting::Object {saved world object name old new} {
    if {$old eq ""} {
        building::deleteObject $world $object
        return
    }
    building::pastQuota $world {
        building::run $world [list o:obj $object] {recreate(o, #-1);}
    }
    foreach attribute {name owner parents flags} {
        Attribute $saved $world $object $attribute [dict get $old $attribute] ""
    }
    foreach entry [moo diff $saved $world] {
        if {[dict get $entry object] eq $object} {
            Entry $saved $world $entry
        }
    }
}

proc ::moo::tk::reverting::Attribute {saved world object name old new} {
    building::run $world [list o:obj $object old $old words:list [split $old]] [dict get {
        name {o.name = old;}
        owner {o.owner = toobj(old);}
        location {#0:moo_direct("move", o, toobj(old));}
        parents {
            above = {};
            for word in (words)
                above = valid(toobj(word)) ? {@above, toobj(word)} | above;
            endfor
            #0:moo_direct(@length(above) > 1 ? {"chparents", o, above}
                | {"chparent", o, {@above, #-1}[1]});
        }
        flags {
            !is_player(o) == !("player" in words) || set_player_flag(o, "player" in words);
            for flag in ({"programmer", "r", "w", "f", "a", "wizard"})
                if (!`o.(flag) ! E_PROPNF' != !(flag in words))
                    o.(flag) = flag in words > 0;
                endif
            endfor
        }
    } $name]
}

proc ::moo::tk::reverting::Property {saved world object name old new} {
    set variables [list o:obj $object name $name]
    if {$old eq ""} {
        building::deleteProperty $world [list object $object name $name]
        return
    }
    dict with old {}
    lappend variables owner:obj $owner flags $flags
    if {$new eq ""} {
        if {$definer ne $object} {
            throw {MOO E_PROPNF} "$object no longer inherits \"$name\": revert that first"
        }
        building::run $world $variables {#0:moo_direct("add_property", o, name, 0, {owner, flags});}
    }
    # With the `c` flag, add_property() ignores the owner that it is given.
    if {[dict filter $old key owner flags] ne [dict filter $new key owner flags]} {
        building::run $world $variables {
            #0:moo_direct("set_property_info", o, name, {owner, flags});
        }
    }
    if {$clear} {
        building::run $world $variables {clear_property(o, name);}
    } elseif {$new eq "" || [dict get $new value] ne $value} {
        if {[catch {moo parse $value}]} {
            throw {MOO E_INVARG} "a value with a waif or an anonymous object cannot be put back"
        }
        building::run $world [list {*}$variables value:literal $value] {o.(name) = value;}
    }
}

proc ::moo::tk::reverting::Verb {saved world object name old new} {
    set at [expr {$new eq "" ? 0 : [dict get $new index]}]
    if {$old eq ""} {
        building::run $world [list o:obj $object i:int $at] {#0:moo_direct("delete_verb", o, i);}
        return
    }
    dict with old {}
    set order [catalog::verbNames $saved $object]
    lset args 1 [lindex [split [lindex $args 1] /] 0]
    building::run $world [list o:obj $object i:int $at owner:obj $owner flags $flags names $names \
            arguments:list $args lines:list [lrange [split $code \n] 0 end-1] \
            earlier:list [lrange $order 0 $index-2] later:list [lrange $order $index end] \
            is_placed:bool [expr {$at && [dict remove $old index] ne [dict remove $new index]}]] {
        "A verb can only be added last, so those that belong after it are added again.";
        wanted = {{owner, flags, names}, arguments, lines};
        if (is_placed)
            #0:moo_direct("set_verb_info", o, i, wanted[1]);
            #0:moo_direct("set_verb_args", o, i, arguments);
            problems = #0:moo_direct("set_verb_code", o, i, lines);
            return problems && raise(E_INVARG, problems[1]);
        endif
        i && #0:moo_direct("delete_verb", o, i);
        all = verbs(o);
        first = 1;
        while (first <= length(all) && (all[first] in earlier || !(all[first] in later)))
            first = first + 1;
        endwhile
        for turn in [first - 1..length(all)]
            if (turn >= first)
                wanted = {verb_info(o, first), verb_args(o, first),
                    #0:moo_direct("verb_code", o, first)};
                wanted[2][2] = explode(wanted[2][2], "/")[1];
            endif
            #0:moo_direct("add_verb", o, wanted[1], wanted[2]);
            problems = #0:moo_direct("set_verb_code", o, length(verbs(o)), wanted[3]);
            problems && raise(E_INVARG, problems[1]);
            turn >= first && #0:moo_direct("delete_verb", o, first);
        endfor
    }
}
