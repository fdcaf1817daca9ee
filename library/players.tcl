# Finds the player whom a user means, for moosh and the widgets.

namespace eval ::moo::players {}

# The objects that a player's name or a $name may stand for. `evaluate` is a command prefix that
# takes a list of variables and code.
proc ::moo::players::matching {evaluate name} {
    {*}$evaluate [list name $name] {
        if (index(name, "$") == 1)
            object = `#0.(name[2..$]) ! E_PROPNF, E_INVIND';
            return typeof(object) == OBJ && valid(object) ? {object} | {};
        endif
        found = {};
        for candidate in (players())
            if (candidate.name == name)
                found = {@found, candidate};
            endif
        endfor
        return found;
    }
}
