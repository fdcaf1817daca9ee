# What the widgets ask a world about its objects and verbs. Text goes in as values, never as code.

namespace eval ::moo::tk::catalog {
    namespace path ::moo::tk::access
}

proc ::moo::tk::catalog::roots {world} {
    query $world {} {
        found = {};
        for o in [#0..max_object()]
            if (valid(o) && !parents(o))
                found = {@found, o};
            endif
        endfor
        found
    }
}

proc ::moo::tk::catalog::children {world object} {
    query $world [list o:obj $object] {valid(o) ? children(o) | {}}
}

# The way down from a root to the object.
proc ::moo::tk::catalog::lineage {world object} {
    query $world [list o:obj $object] {
        valid(o) || raise(E_INVARG, tostr("there is no object ", o));
        line = {o};
        while (above = parents(line[1]))
            line = {above[1], @line};
        endwhile
        line
    }
}

# {object name childCount} for each that still exists.
proc ::moo::tk::catalog::summaries {world objects} {
    query $world [list objects:list:obj $objects] {
        rows = {};
        for o in (objects)
            if (valid(o))
                rows = {@rows, {o, o.name, length(children(o))}};
            endif
        endfor
        rows
    }
}

# {definer name verbs properties} for the object and each ancestor. A verb is {names arguments
# permissions}, and a property {name literal}, with the value that the object itself has.
proc ::moo::tk::catalog::members {world object} {
    query $world [list o:obj $object] {
        groups = {};
        for definer in (valid(o) ? {o, @ancestors(o)} | {})
            codes = values = {};
            for i in [1..length(verbs(definer))]
                info = verb_info(definer, i);
                codes = {@codes, {info[3], verb_args(definer, i), info[2]}};
            endfor
            built_in = definer == o ? {"name", "owner", "location", "contents"} | {};
            for name in ({@built_in, @properties(definer)})
                text = `toliteral(o.(name)) ! ANY => "(cannot be shown)"';
                values = {@values, {name, length(text) > 200 ? text[1..200] + "..." | text}};
            endfor
            groups = {@groups, {definer, definer.name, codes, values}};
        endfor
        groups
    }
}

# At most `limit` of {object name index names line ?code?}; the index is 0 where the object itself
# matches. After `object:`, its ancestors' verbs follow its own.
proc ::moo::tk::catalog::search {world text inCode limit} {
    set variables [list text $text in_code:bool $inCode limit:int $limit holder "" wanted $text]
    if {!$inCode && [regexp {^(#\d+|\$\w+)(?::(.*))?$} $text -> holder wanted]} {
        lappend variables holder $holder wanted $wanted
    }
    query $world [dict merge $variables] {
        found = exact = {};
        family = {};
        if (holder)
            o = holder[1] == "#" ? toobj(holder) | `#0.(holder[2..$]) ! ANY';
            if (typeof(o) != OBJ || !valid(o))
                return {};
            elseif (holder == text)
                return {{o, o.name, 0, "", 0}};
            endif
            family = {o, @ancestors(o)};
        endif
        for position in [1..holder ? length(family) | toint(max_object()) + 1]
            o = holder ? family[position] | toobj(position - 1);
            if (!valid(o))
                continue;
            elseif (!holder && !in_code && index(o.name, text))
                found = {@found, {o, o.name, 0, "", 0}};
            endif
            for names, i in (verbs(o))
                plain = strsub(names, "*", "");
                if (in_code)
                    for line, number in (verb_code(o, i))
                        if (index(line, text))
                            found = {@found, {o, o.name, i, names, number, line}};
                            break;
                        endif
                    endfor
                elseif (index(" " + plain + " ", " " + wanted + " "))
                    exact = {@exact, {o, o.name, i, names, 1}};
                elseif (!wanted || index(plain, wanted) || index(names, wanted))
                    found = {@found, {o, o.name, i, names, 1}};
                endif
            endfor
            if (length(found) + length(exact) >= limit)
                break;
            endif
        endfor
        found = {@exact, @found};
        found[1..min($, limit)]
    }
}

proc ::moo::tk::catalog::verbNames {world object} {
    query $world [list o:obj $object] {valid(o) ? verbs(o) | {}}
}

# {index names code}. Verbs come and go, so the index counts only while it has those names.
proc ::moo::tk::catalog::verb {world object names index} {
    lassign [query $world [list o:obj $object names $names i:int $index] {
        all = valid(o) ? verbs(o) | {};
        if (i < 1 || i > length(all) || all[i] != names)
            i = names in all || `verb_info(o, names)[3] in all ! ANY => 0';
        endif
        i ? {i, all[i], verb_code(o, i, 0, 1)} | {0}
    }] index found lines
    if {$index == 0} {
        throw {MOO E_VERBNF} "there is no verb $object:$names"
    }
    list $index $found [join $lines \n]
}

proc ::moo::tk::catalog::install {world object index code} {
    set problems [query $world [list o:obj $object i:int $index lines:list [split $code \n]] {
        set_verb_code(o, i, lines)
    }]
    if {[llength $problems] > 0} {
        throw {MOO E_INVARG} [lindex $problems 0]
    }
}

proc ::moo::tk::catalog::waitingTasks {world} {
    query $world {} {slice(queued_tasks())}
}

proc ::moo::tk::catalog::killTasks {world ids} {
    query $world [list ids:list:int $ids] {for id in (ids) `kill_task(id) ! E_INVARG'; endfor}
}

# A dict from each object that has a $name to that name. Of several, the first on #0 counts.
proc ::moo::tk::catalog::dollarNames {world} {
    query $world {} {
        names = [];
        for name in (valid(#0) ? reverse(properties(#0)) | {})
            o = `#0.(name) ! ANY';
            if (typeof(o) == OBJ && valid(o) && match(name, "^[a-z_][a-z0-9_]*$"))
                names[o] = "$" + name;
            endif
        endfor
        names
    }
}

# An object's $name, or else its number. While the world is busy or gone, it is the number.
proc ::moo::tk::catalog::label {world object} {
    try {
        labelIn [dollarNames $world] $object
    } trap MOO {} {
        return $object
    }
}

# The same from the result of dollarNames, for labelling many objects.
proc ::moo::tk::catalog::labelIn {names object} {
    expr {[dict exists $names $object] ? [dict get $names $object] : $object}
}
