# What a name in MOO code stands for. The world is only read: none of its verbs run.
#
# A symbol is a dict. `kind` is core (a $name), object, verb, property, function or variable, and
# `name` begins at the offset `first`. `receiver` is a path such as {#0 room} or {this owner}, or
# empty if only a run would tell.

namespace eval ::moo::tk::symbol {
    namespace path ::moo::tk::access
    variable builtIn {name owner location contents programmer wizard r w f}
    variable predefined {
        player this caller verb args argstr dobj dobjstr prepstr iobj iobjstr
        INT NUM FLOAT OBJ STR LIST ERR
    }
}

# The symbol that touches an offset in the code, or "".
proc ::moo::tk::symbol::at {code offset} {
    set tokens [moo tokens $code]
    set index [lsearch -bisect -integer -index 1 $tokens $offset]
    foreach index [list $index [expr {$index - 1}]] {
        if {[Word $code $tokens $index] eq "$"} {
            incr index
        }
        lassign [lindex $tokens $index] kind first last
        if {$kind in {name function} && $offset >= $first - 1 && $offset <= $last + 1} {
            return [Describe $code $tokens $index]
        } elseif {$kind eq "object" && $offset <= $last + 1} {
            return [dict replace [Describe $code $tokens $index] kind object]
        }
    }
}

# The symbol that is being typed at the end of the code, whose name may still be empty, or "".
proc ::moo::tk::symbol::unfinished {code} {
    # A letter more makes a name of nothing, and of a keyword that only begins one.
    append code q
    set tokens [moo tokens $code]
    if {[lindex $tokens end 0] eq "name"} {
        set symbol [Describe $code $tokens [expr {[llength $tokens] - 1}]]
        dict replace $symbol name [string range [dict get $symbol name] 0 end-1]
    }
}

proc ::moo::tk::symbol::Word {code tokens index} {
    lassign [lindex $tokens $index] kind first last
    expr {$kind eq "" ? "" : [string range $code $first $last]}
}

proc ::moo::tk::symbol::Describe {code tokens index} {
    lassign [lindex $tokens $index] kind first
    set receiver {}
    switch -- [Word $code $tokens $index-1] {
        $ {
            set kind [expr {[Word $code $tokens $index+1] eq "(" ? "verb" : "core"}]
            set receiver [list #0]
        }
        : - . {
            set kind [dict get {: verb . property} [Word $code $tokens $index-1]]
            set receiver [Path $code $tokens [expr {$index - 2}]]
        }
        default {
            set kind [expr {$kind eq "function" ? "function" : "variable"}]
        }
    }
    dict create kind $kind name [Word $code $tokens $index] first $first receiver $receiver
}

proc ::moo::tk::symbol::Path {code tokens index} {
    set properties {}
    while {[lindex $tokens $index 0] eq "name" && [Word $code $tokens $index-1] eq "."} {
        set properties [linsert $properties 0 [Word $code $tokens $index]]
        incr index -2
    }
    set word [Word $code $tokens $index]
    if {[lindex $tokens $index 0] eq "name" && [Word $code $tokens $index-1] eq "$"} {
        list #0 $word {*}$properties
    } elseif {[lindex $tokens $index 0] eq "object" || [string equal -nocase $word this]} {
        list [string tolower $word] {*}$properties
    }
}

# The valid object that a path leads to, or "".
proc ::moo::tk::symbol::resolve {world path this} {
    set properties [lassign $path start]
    if {$start eq "this"} {
        set start $this
    }
    if {$start ne ""} {
        query $world [list start $start names:list $properties] {
            o = toobj(start);
            for name in (names)
                o = typeof(o) == OBJ ? `o.(name) ! ANY => 0' | 0;
            endfor
            typeof(o) == OBJ && valid(o) ? o | ""
        }
    }
}

# An object and its ancestors, or every object for "".
proc ::moo::tk::symbol::Holders {world object} {
    if {$object ne ""} {
        return [query $world [list o:obj $object] {{o, @ancestors(o)}}]
    }
    query $world {} {
        found = {};
        for o in [#0..max_object()]
            if (valid(o))
                found = {@found, o};
            endif
        endfor
        found
    }
}

# The place that defines a verb or property for an object. For "", all that define one so named.
proc ::moo::tk::symbol::definitions {world kind object name} {
    set variables [list holders:list:obj [Holders $world $object] name $name kind $kind]
    set rows [query $world $variables {
        found = {};
        for o in (holders)
            if (kind == "verb" && (info = `verb_info(o, name) ! ANY => 0'))
                found = {@found, {o, info[3]}};
            elseif (kind == "property" && name in properties(o))
                found = {@found, {o, properties(o)[name in properties(o)]}};
            endif
        endfor
        found
    }]
    lmap row [lrange $rows 0 [expr {$object eq "" ? "end" : 0}]] {
        lassign $row holder names
        if {$kind eq "verb"} {
            dict create object $holder names $names index 0 line 1
        } else {
            dict create object $holder name $names
        }
    }
}

# The places that `$world references` finds, each with the `text` of its line.
proc ::moo::tk::symbol::references {world what} {
    set read {}
    lmap reference [$world references $what] {
        dict with reference {}
        if {$read ne [list $object $verb]} {
            set read [list $object $verb]
            lassign [::moo::tk::catalog::verb $world $object $verb 0] index - code
            set lines [split $code \n]
        }
        dict create object $object names $verb index $index line $line column $column \
            certain $certain text [string trim [lindex $lines $line-1]]
    }
}

# The names of an object's verbs or properties, or for "" those of every object.
proc ::moo::tk::symbol::members {world kind object} {
    set names [query $world [list holders:list:obj [Holders $world $object] kind $kind] {
        found = {};
        for o in (holders)
            found = {@found, kind == "verb" ? verbs(o) | properties(o)};
        endfor
        found
    }]
    set names [concat {*}$names]
    if {$kind eq "verb"} {
        return [split [string map {* ""} [join $names]]]
    }
    variable builtIn
    concat $names $builtIn
}

proc ::moo::tk::symbol::functions {world} {
    query $world {} {slice(function_info())}
}

proc ::moo::tk::symbol::variables {code} {
    variable predefined
    set tokens [moo tokens $code]
    concat $predefined [lmap index [lsearch -all -exact -index 0 $tokens name] {
        if {[Word $code $tokens $index-1] in {$ : .}} {
            continue
        }
        Word $code $tokens $index
    }]
}

# A sentence on how a function is called.
proc ::moo::tk::symbol::signature {world name} {
    lassign [query $world [list name $name] {`function_info(name) ! E_INVARG => {}'}] - least most
    if {$least eq ""} {
        return "There is no function ${name}()."
    }
    set count [expr {$most == $least ? $least : $most < 0 ? "$least or more" : "$least to $most"}]
    return "${name}() is a function, and takes $count argument[expr {$count eq 1 ? "" : "s"}]."
}
