# Makes a player in any world, with as much of the core's own help as it has.

namespace eval ::moo::test {
    # A player that owns itself takes nobody's quota. A core's make_player is not used, because it
    # wants an address, and hashes a password that no test needs.
    variable makePlayer {
        known = [];
        for word in ({"player", "player_class", "player_start", "quota_utils", "wiz_utils"})
            object = `#0.(word) ! E_PROPNF, E_INVIND';
            known[word] = typeof(object) == OBJ && valid(object) ? object | #-1;
        endfor
        for other in (players())
            other.name == name && raise(E_INVARG, tostr(other, " is already called ", name));
        endfor
        if (!parents)
            class = valid(known["player_class"]) ? known["player_class"] | known["player"];
            parents = {valid(class) ? class | parent(player)};
        endif
        new = create(parents[1], #-1);
        new.name = name;
        `new.aliases = {name} ! E_PROPNF';
        `known["quota_utils"]:initialize_quota(new) ! E_INVIND, E_VERBNF';
        answer = `known["wiz_utils"]:set_player(new) ! E_INVIND, E_VERBNF => 1';
        if (typeof(answer) == ERR && !is_player(new))
            raise(E_INVARG, tostr("$wiz_utils:set_player refused ", name, ": ", toliteral(answer)));
        endif
        set_player_flag(new, 1);
        if (!places)
            places = {valid(known["player_start"]) ? known["player_start"] | player.location};
        endif
        move(new, places[1]);
        `new.home = places[1] ! E_PROPNF';
        if (is_programmer || is_wizard)
            /* It ends by mailing the news, and no test depends on that. */
            `known["wiz_utils"]:set_programmer(new) ! ANY';
            new.programmer = 1;
            /* Where a wizard must grant quota by hand, grant the usual amount. */
            quota = known["quota_utils"];
            if (`quota:get_quota(new) == 0 ! E_INVIND, E_VERBNF')
                `quota:set_quota(new, quota.default_quota[1]) ! E_VERBNF, E_PROPNF, E_TYPE';
            endif
        endif
        new.wizard = is_wizard;
        return new;
    }
}

# Returns the connection of a new player, whose greeting has been read.
proc ::moo::test::player {world name args} {
    variable makePlayer
    if {[string match -* $name] || $name eq ""} {
        throw {MOO E_INVARG} "bad name \"$name\": should be\
            \"moo::test::player world name ?option ...?\""
    }
    set given {-location {} -parent {} -programmer 0 -wizard 0}
    while {[llength $args] > 0} {
        set args [lassign $args option]
        set option [tcl::prefix match [dict keys $given] $option]
        if {$option in {-programmer -wizard}} {
            dict set given $option 1
        } elseif {[llength $args] == 0} {
            throw {TCL ARGUMENT MISSING} "$option needs an object, such as #12 or \$name"
        } else {
            set args [lassign $args object]
            dict set given $option [$world eval -literal "{$object}"]
        }
    }
    set variables [list name $name is_programmer:int [dict get $given -programmer] \
        is_wizard:int [dict get $given -wizard]]
    foreach {option variable} {-parent parents -location places} {
        lappend variables $variable:literal [regsub {^$} [dict get $given $option] {{}}]
    }
    set connection [$world connect -player [$world eval -vars $variables $makePlayer]]
    RunDueTasks
    $connection read
    return $connection
}
