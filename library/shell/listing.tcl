# Prints objects, verbs and variables for a person at the console.

::moo::shell::use session

namespace eval ::moo::shell::listing {
    namespace path {::moo::shell ::moo::shell::session}
    variable longestValue 120
}

proc ::moo::shell::listing::brief {literal} {
    variable longestValue
    if {[string length $literal] <= $longestValue} {
        return $literal
    }
    return "[string range $literal 0 $longestValue-4]..."
}

# The object, or its nearest ancestor, that defines a verb.
proc ::moo::shell::listing::definer {object name} {
    set found [query {
        for candidate in ({object, @ancestors(object)})
            if (`verb_info(candidate, name) ! E_VERBNF')
                return {candidate};
            endif
        endfor
        return {};
    } object:obj $object name $name]
    if {[llength $found] == 0} {
        fail "$object has no verb \"$name\""
    }
    lindex $found 0
}

proc ::moo::shell::listing::code {object name} {
    query {verb_code(object, name)} object:obj $object name $name
}

# A verb's names and arguments, as one line.
proc ::moo::shell::listing::heading {object name} {
    query {
        {owner, flags, names} = verb_info(object, name);
        {direct, preposition, indirect} = verb_args(object, name);
        return tostr(object, ":", toliteral(names), " ", direct, " ", preposition, " ", indirect,
            ", owner ", owner, ", flags ", toliteral(flags));
    } object:obj $object name $name
}

# A numbered line of code, with * for a breakpoint and > for where the task is.
proc ::moo::shell::listing::line {number text isBreakpoint isCurrent} {
    say [format "%s%s%3d  %s" [expr {$isBreakpoint ? "*" : " "}] [expr {$isCurrent ? ">" : " "}] \
        $number $text]
}

proc ::moo::shell::listing::object {object} {
    lassign [query {
        lines = {tostr(object, " ", toliteral(object.name))};
        for row in ({{"parents", parents(object)}, {"owner", {object.owner}},
                {"location", {object.location}}, {"contents", object.contents}})
            text = "";
            for item in (row[2])
                text = tostr(text, text ? ", " | "", item,
                    valid(item) ? " " + toliteral(item.name) | "");
            endfor
            lines = text ? {@lines, tostr("  ", row[1], ": ", text)} | lines;
        endfor
        text = is_player(object) ? " player" | "";
        for flag in ({"programmer", "wizard", "r", "w", "f"})
            text = object.(flag) ? text + " " + flag | text;
        endfor
        lines = text ? {@lines, "  flags:" + text} | lines;
        values = {};
        for definer in ({object, @ancestors(object)})
            for name in (properties(definer))
                if (definer == object || !is_clear_property(object, name))
                    values = {@values, {name, toliteral(object.(name))}};
                endif
            endfor
        endfor
        names = {};
        for i in [1..length(verbs(object))]
            names = {@names, {verb_info(object, i)[3], @verb_args(object, i)}};
        endfor
        return {lines, values, names};
    } object:obj $object] lines values verbs
    foreach line $lines {
        say [brief $line]
    }
    foreach value $values {
        say "  .[lindex $value 0] = [brief [lindex $value 1]]"
    }
    foreach verb $verbs {
        say "  :[lindex $verb 0] ([join [lrange $verb 1 end]])"
    }
}

# Prints a dict of literals in brief, or just the one that is named, whole.
proc ::moo::shell::listing::variables {variables wanted} {
    foreach name [lsort -dictionary [dict keys $variables]] {
        if {$wanted eq ""} {
            say "$name = [brief [dict get $variables $name]]"
        } elseif {[string equal -nocase $name $wanted]} {
            say "$name = [dict get $variables $name]"
            return
        }
    }
    if {$wanted ne ""} {
        fail "the variable \"$wanted\" is not set"
    }
}
