# Random worlds, and a description of a world that does not depend on how it is stored.
# Source common.tcl first: `seedRandom` decides which world comes out.

namespace eval randomWorld {
    namespace export randomWorld worldMeaning

    variable words [list a Z 0 . " " \t \r \" \\ # ~00 \x7F \x01 "#4 recycled" "0 clocks"]
    variable floats {
        0.0 -0.0 0.1 0.30000000000000004 -2.5 1e22 1e-7 5e-324 1.7976931348623157e308
    }
    variable prepositions {none any with in out\ of}
}

# Makes a world on a virtual clock. Its forks, when they run, fill in the list `$results`.
#   -format 4|17     only what this format can hold
#   -letters list    characters to use in text, besides ASCII
proc randomWorld::randomWorld {args} {
    variable options [dict merge {-format 17 -letters {}} $args]
    variable world [moo world new -clock virtual -seed 1]
    variable serial 0
    variable objects {#1 #2}
    $world eval {
        add_property(#0, "results", {0, 0, 0}, {#3, "r"});
        add_property(#0, "waifs", {}, {#3, "r"});
        add_property(#0, "nameless", {}, {#3, "r"});
        add_property(#1, ":held", 0, {#3, "rw"});
        add_verb(#1, {#3, "rxd", "new"}, {"this", "none", "this"});
        set_verb_code(#1, "new", {"return call_function(\"new_waif\");"});
    }
    foreach {step most} {
        AddObject 8 AddAnonymous 3 AddWaif 3 AddProperty 12 SetProperty 8 AddVerb 5 FillAnonymous 4
        Move 5 AddParent 2 Recycle 2
    } {
        for {set count [randomInt 0 $most]} {$count > 0} {incr count -1} {
            $step
        }
    }
    for {set index [randomInt 0 3]} {$index > 0} {incr index -1} {
        AddFork $index
    }
    return $world
}

proc randomWorld::IsToast {} {
    variable options
    expr {[dict get $options -format] == 17}
}

# Runs code in which each piece of text from `Text` is an element of `texts`.
proc randomWorld::Run {code} {
    variable world
    variable texts
    lappend texts
    $world eval -vars [list texts:list $texts] $code
    set texts {}
}

proc randomWorld::Letters {{forbidden {}}} {
    variable options
    variable words
    set text ""
    for {set count [randomInt 0 5]} {$count > 0} {incr count -1} {
        set letters [dict get $options -letters]
        append text [randomChoice [expr {$letters ne "" && [randomInt 0 1] ? $letters : $words}]]
    }
    string map [concat {*}[lmap letter $forbidden {list $letter ""}]] $text
}

# This and the next few give MOO expressions.
proc randomWorld::Text {{prefix ""}} {
    variable texts
    lappend texts $prefix[Letters]
    return "texts\[[llength $texts]\]"
}

# It differs from every other name, and sorts by its beginning.
proc randomWorld::Name {} {
    variable serial
    Text n[incr serial]_
}

proc randomWorld::Object {} {
    variable objects
    randomChoice $objects
}

proc randomWorld::Float {} {
    variable floats
    if {[randomInt 0 1]} {
        return [randomChoice $floats]
    }
    format %.17e [expr {[randomInt -999999999 999999999] / 7.0 * 10.0 ** [randomInt -200 200]}]
}

proc randomWorld::Several {script} {
    set items {}
    for {set count [randomInt 0 3]} {$count > 0} {incr count -1} {
        lappend items [uplevel 1 $script]
    }
    join $items ", "
}

proc randomWorld::Value {{depth 3}} {
    set kinds [concat {integer object error float text text} \
        [expr {$depth > 0 ? "list list" : ""}] \
        [expr {[IsToast] ? "boolean waif anonymous" : ""}] \
        [expr {[IsToast] && $depth > 0 ? "map" : ""}]]
    set most [expr {[IsToast] ? 2 ** 63 - 1 : 2 ** 31 - 1}]
    incr depth -1
    switch [randomChoice $kinds] {
        integer {randomChoice [list 0 $most "-$most - 1" [randomInt -$most $most]]}
        object {return #[randomInt -3 15]}
        error {randomChoice [concat E_NONE E_PERM E_FLOAT [expr {[IsToast] ? "E_INTRPT" : ""}]]}
        float {Float}
        text {Text}
        boolean {randomChoice {true false}}
        waif {return "`\$waifs\[[randomInt 1 3]\] ! E_RANGE => 0'"}
        anonymous {return "`\$nameless\[[randomInt 1 3]\] ! E_RANGE => 0'"}
        list {return "{[Several {Value $depth}]}"}
        map {return "\[[Several {string cat [Key] " -> " [Value $depth]}]\]"}
    }
}

proc randomWorld::Key {} {
    switch [randomInt 0 3] {
        0 {randomInt -5 5}
        1 {return #[randomInt -5 5]}
        default {Name}
    }
}

proc randomWorld::Flags {letters} {
    return \"[join [lmap letter [split $letters ""] {expr {[randomInt 0 1] ? $letter : ""}}] ""]\"
}

# A list of constants, as code would spell it.
proc randomWorld::Constants {} {
    set text [string map {\\ \\\\ \" \\\"} [Letters [list \n \r \0 \x01 \x7F]]]
    return "{[Float], \"$text\", [randomInt -99 99] * (2 + 3)}"
}

proc randomWorld::AddObject {} {
    variable objects
    variable world
    set object [$world eval -literal "create([randomChoice [list #-1 {*}$objects]])"]
    lappend objects $object
    Run "$object.name = [Text]; $object.owner = [Object];"
    foreach flag {r w f programmer} {
        Run "$object.$flag = [randomInt 0 1];"
    }
    Run "set_player_flag($object, [randomInt 0 1]);"
}

proc randomWorld::AddWaif {} {
    if {[IsToast]} {
        Run "new = #1:new(); new.held = [Value]; \$waifs = {@\$waifs, new};"
    }
}

proc randomWorld::AddAnonymous {} {
    if {[IsToast]} {
        Run "new = create([Object], 1); new.name = [Text]; \$nameless = {@\$nameless, new};"
    }
}

# Its values may lead back to it. One in a few is recycled, and stays as an invalid value.
proc randomWorld::FillAnonymous {} {
    Run "if (\$nameless && valid(o = \$nameless\[1 + [randomInt 0 99] % length(\$nameless)\]))
            if (valid(parent(o)) && (names = properties(parent(o))))
                o.(names\[1 + [randomInt 0 99] % length(names)\]) = [Value];
            endif
            [randomInt 0 5] || recycle(o);
        endif"
}

proc randomWorld::AddProperty {} {
    Run "add_property([Object], [Name], [Value], {[Object], [Flags rwc]});"
}

proc randomWorld::SetProperty {} {
    Run "o = [Object];
        if (valid(parent(o)) && (names = properties(parent(o))))
            o.(names\[1 + [randomInt 0 99] % length(names)\]) = [Value];
        endif"
}

proc randomWorld::AddVerb {} {
    variable prepositions
    variable texts
    set object [Object]
    set arguments [list [randomChoice {this none any}] [randomChoice $prepositions] \
        [randomChoice {this none any}]]
    Run "add_verb($object, {[Object], [Flags rwxd], [Name]}, {\"[join $arguments {", "}]\"});"
    if {[randomInt 0 3]} {
        set texts [list "if (args)" "return [Constants];" endif]
        Run "set_verb_code($object, length(verbs($object)), texts) && raise(E_INVARG);"
    }
}

proc randomWorld::Move {} {
    Run "`move([Object], [Object]) ! E_RECMOVE';"
}

proc randomWorld::AddParent {} {
    if {[IsToast]} {
        set object [Object]
        Run "`chparents($object, setadd(parents($object), [Object])) ! E_RECMOVE, E_INVARG';"
    }
}

proc randomWorld::Recycle {} {
    variable objects
    if {[llength $objects] > 2} {
        set index [randomInt 2 [expr {[llength $objects] - 1}]]
        Run "recycle([lindex $objects $index]);"
        set objects [lreplace $objects $index $index]
    }
}

proc randomWorld::AddFork {index} {
    Run "held = [Value];
        fork ([randomInt 1 999].[randomInt 0 99])
            \$results\[$index\] = {held, [Constants]};
        endfork"
}

# A flat list of all that MOO code can see of a world's objects and waiting tasks, with every digit
# of a float, and with each waif and anonymous object numbered where it is first met.
proc randomWorld::worldMeaning {world} {
    $world eval -ticks 0 {
        todo = {max_object(), players()};
        objects = anonymous = {};
        for number in [0..toint(max_object())]
            if (valid(o = toobj(number)))
                todo = {@todo, o, o.location, o.contents, children(o), o.programmer, o.wizard};
                objects = {@objects, o};
            endif
        endfor
        tasks = [];
        for task in (queued_tasks())
            tasks[task[1]] = task[2..9];
        endfor
        todo = {@todo, tasks};
        meaning = waifs = {};
        while (todo || objects)
            if (!todo)
                {o, @objects} = objects;
                todo = {o.name, o.owner, parents(o), o.r, o.w, o.f, properties(o)};
                for definer in (ancestors(o, 1))
                    for name in (properties(definer))
                        todo = {@todo, o.(name), property_info(o, name),
                            is_clear_property(o, name)};
                    endfor
                endfor
                for i in [1..length(verbs(o))]
                    todo = {@todo, verb_info(o, i), verb_args(o, i), verb_code(o, i)};
                endfor
            endif
            {value, @todo} = todo;
            if (typeof(value) == LIST)
                todo = {@value, @todo};
                value = tostr("list of ", length(value));
            elseif (typeof(value) == MAP)
                todo = {mapkeys(value), mapvalues(value), @todo};
                value = "map";
            elseif (typeof(value) == WAIF)
                if (!(value in waifs))
                    waifs = {@waifs, value};
                    todo = {value.class, value.owner, value.held, @todo};
                endif
                value = tostr("waif ", value in waifs);
            elseif (typeof(value) == ANON)
                if (valid(value) && !(value in anonymous))
                    anonymous = {@anonymous, value};
                    objects = {@objects, value};
                endif
                value = tostr("anonymous ", value in anonymous);
            elseif (typeof(value) == FLOAT)
                value = floatstr(value, 17, 1);
            else
                value = typeof(value) == STR ? "text " + value | toliteral(value);
            endif
            meaning = {@meaning, value};
        endwhile
        return meaning;
    }
}

namespace import randomWorld::*
