# Objects by their $names, for reports.

# A dict from an object to the first $name that stands for it. No verb is run.
proc ::moo::shell::names::of {world} {
    # Asking takes a task, which must not fail for want of a wizard or of a system object.
    try {
        $world eval -ticks 2000000000 -seconds 600 {
            found = [];
            for name in (properties(#0))
                object = #0.(name);
                if (typeof(object) == OBJ && valid(object) && !maphaskey(found, object))
                    found[object] = "$" + name;
                endif
            endfor
            return found;
        }
    } trap MOO {} {
        return {}
    }
}

# Such as $room:look, or #12:look for an object that has no name.
proc ::moo::shell::names::verb {names object verb} {
    if {[dict exists $names $object]} {
        set object [dict get $names $object]
    }
    return $object:$verb
}
