# Makes random MOO programs, each on one line. They always end, and most run some way before an
# error, because operands are usually of a type that suits their operator.

source [file join [file dirname [info script]] template.tcl]

namespace eval generate {
    namespace import ::template::*

    # What may be written where a program is: the loops that can be left, the verbs to be called.
    variable loops {}
    variable counter 0
    variable callable {}

    # In a template, <kind> stands for something of that kind.
    variable atoms {
        int {0 1 2 3 1 2 -1 5 7 100 i j i j}
        float {0.5 1.0 -2.5 3.0 1e10 f f}
        str {{""} {"a"} {"A"} {"foo"} {"Foo bar"} {"q\"\\"} {"12"} s t s t}
        list {{{}} {{1}} {{1, 2, 3}} {{"a", {2, 3}, #1}} l n l n}
        map {{[]} {[1 -> 2]} {["a" -> 1, "B" -> {1}]} m m}
        anon {a b a b o}
        any {
            <int> <int> <str> <list> <map> <float> <anon> #0 #-1 E_PERM E_RANGE true false x y x y
            unset
        }
    }
    variable forms {
        int {
            {<int> + <int>} {<int> - <int>} {<int> * <int>} {<int> / <int>} {<int> % <int>}
            {(<int> ^ <small>)} {(<int> &. <int>)} {(<int> |. <int>)} {(<int> ^. <int>)}
            {(<int> << <small>)} {-<int>} {~<int>} {!<any>} {(<any> == <any>)} {(<any> != <any>)}
            {(<int> < <int>)} {(<str> >= <str>)} {(<float> > <float>)} {(<int> <= <int>)}
            {(<any> in <list>)} {(<str> in <str>)} {(<any> in <map>)} length(<list>) length(<str>)
            length(<map>) {index(<str>, <str>)} {rindex(<str>, <str>, <int>)} toint(<any>)
            typeof(<any>) {max(<int>, <int>)} {min(@<list>)} abs(<int>) {equal(<any>, <any>)}
            {strcmp(<str>, <str>)} {is_member(<any>, <list>)} {maphaskey(<map>, <any>)}
            {(i = <int>)} {(j = <int>)} {(start - ticks_left())}
        }
        float {
            {<float> + <float>} {<float> - <float>} {<float> * <float>} {(<float> / <float>)}
            {(<float> % <float>)} {(<float> ^ <small>)} tofloat(<any>) abs(<float>) {(f = <float>)}
        }
        str {
            {<str> + <str>} {(<str>)[<index>]} {(<str>)[<index>..<index>]} {tostr(<any>, <any>)}
            toliteral(<any>) {strsub(<str>, <str>, <str>)} {(s = <str>)} {(s = s + <str>)}
            {(t[<index>] = <str>)} {(s[<index>..<index>] = <str>)}
            generate_json(<any>) {generate_json(<any>, "embedded-types")}
        }
        list {
            {{<any>, <any>}} {{@<list>, <any>}} {{<any>, @<list>, @<list>}} {{@<list>}}
            {(<list>)[<index>..<index>]} {(<list> + <any>)} {listappend(<list>, <any>)}
            {listinsert(<list>, <any>, <int>)} {listdelete(<list>, <int>)} {setadd(<list>, <any>)}
            {listset(<list>, <any>, <int>)} {setremove(<list>, <any>)} mapkeys(<map>)
            mapvalues(<map>) {(l = <list>)} {(l = {@l, <any>})} {(l = listappend(l, <any>))}
            {(l[<index>..<index>] = <list>)} {(n[<index>][<index>..<index>] = <list>)}
            {({x, ?y = <any>, @l} = <list>)} {({?x = <any>, ?y = <any>, ?i} = <list>)}
            {({@l, x} = l)} {({x, y} = <list>)}
        }
        map {
            {[<key> -> <any>]} {[<key> -> <any>, <key> -> <any>]} {mapdelete(<map>, <key>)}
            {(m = <map>)} {(m = mapdelete(m, <key>))}
        }
        anon {{create(class, 1)} {(b = create(class, 1))} {(b = <anon>)} {((<anon>).p = <anon>)}}
        any {
            <int> <int> <str> <list> <list> <map> <float> {(<any> && <any>)} {(<any> || <any>)}
            {(<any> ? <any> | <any>)} {(<list>)[<index>]} {(<map>)[<key>]} {(x = <any>)}
            {(y = <any>)} {(l[<index>] = <any>)} {(n[<index>][<index>] = <any>)}
            {(m[<key>] = <any>)} {(m[<key>][<index>] = <any>)} {`<any> ! ANY'}
            {`<any> ! <codes> => <any>'} {`<any> ! <codes>'} {`raise(<any>) ! ANY'}
            parse_json(<str>) parse_json(generate_json(<any>))
            {parse_json(generate_json(<any>, "embedded-types"), "embedded-types")}
        }
    }
    variable objectForms {
        o.p o.q {o.("p")} {o.(<name>)} {(o.p = <any>)} {(o.q = <list>)} {(o.q = {@o.q, <any>})}
        {(o.q[<index>] = <any>)} {(o.q[<index>][<index>] = <any>)} {(o.q = setadd(o.q, <any>))}
        {(o.q[<index>..<index>] = <list>)} {(o.(<name>)[<index>] = <any>)} (<any>).p <call> <call>
    }
    variable anonymousForms {
        <anon> (<anon>).p (<anon>).q {(<anon>).(<name>)} {((<anon>).p = <any>)} valid(<anon>)
        {((<anon>).q = {@(<anon>).q, <anon>})} {(b.q[<index>] = <any>)} {(b.p = [a -> b])}
        {(<anon> == <anon>)} {(a < b)} {recycle(b)} parents(<anon>) {ancestors(<anon>, 1)}
        {isa(<anon>, class)} {is_clear_property(<anon>, "p")} {clear_property(<anon>, "q")}
        {(<anon>).owner} {((<anon>).name = <str>)} {property_info(<anon>, <name>)}
        {chparent(b, #1)} {chparent(b, class)} {respond_to(<anon>, "first")} callers()[1][1]
    }
    variable statements {
        {<any>;} {<any>;} {x = <any>;} {l = <list>;} {log = {@log, <any>};} {log = {@log, <any>};}
        {if (<any>) <block> endif} {if (<int>) <block> elseif (<any>) <block> else <block> endif}
        {try <block> except (ANY) <block> endtry} {try <block> finally <block> endtry}
        {try <block> except e (ANY) log = {@log, e[1..3]}; endtry}
        {try <block> except e (ANY) log = {@log, e[1..3], e[4][1][6]}; endtry}
        {try <block> except (<codes>) <block> except e (<codes>) x = e[1]; endtry}
        <loop> <loop> <leave> {if (<int>) <leave> endif}
    }

    proc make {kind depth} {
        variable atoms
        variable forms
        variable objectForms
        variable anonymousForms
        if {![dict exists $forms $kind]} {
            return [$kind $depth]
        }
        if {[roll 25] == 0} {
            set kind any
        }
        if {$depth <= 0 || [roll 4] == 0} {
            return [expand [pick [dict get $atoms $kind]] 0]
        }
        set choices [dict get $forms $kind]
        if {$kind eq "any" && [roll 4] == 0} {
            set choices $objectForms
        } elseif {$kind eq "any" && [roll 5] == 0} {
            set choices $anonymousForms
        }
        expand [pick $choices] [expr {$depth - 1}]
    }

    proc small {depth} {
        pick {0 1 2 3}
    }

    # Only one anonymous object is used as a key, since the server orders several by address.
    proc key {depth} {
        expand [pick {1 2 a {"a"} {"b"} {"A"} #1 E_PERM 0.5 <int> <str> {{}}}] 0
    }

    proc name {depth} {
        pick {{"p"} {"Q"} {"q"} {"none"} 1}
    }

    proc codes {depth} {
        expand [pick {E_TYPE E_RANGE {E_RANGE, E_TYPE} {E_DIV, E_VARNF, E_ARGS} @<list> <any>}] 0
    }

    proc index {depth} {
        expand [pick {1 1 2 2 3 0 $ $ ^ {$ - 1} <int>}] $depth
    }

    proc call {depth} {
        variable callable
        expand "[pick {o o a b}]:[pick [list {*}$callable none]](<any>, <any>)" $depth
    }

    proc block {depth} {
        variable statements
        set choices [expr {$depth > 1 ? $statements : [lrange $statements 0 5]}]
        join [lmap - [lrepeat [expr {1 + [roll 3]}] -] {
            expand [pick $choices] [expr {$depth > 1 ? $depth - 1 : 2 - [roll 2]}]
        }]
    }

    proc loop {depth} {
        variable loops
        variable counter
        set name v[incr counter]
        lassign [pick {
            {{for @ in [<small>..<small>]} endfor} {{for @ in [1..(<int>) % 4]} endfor}
            {{for @ in (<list>)} endfor} {{for @, y in (<any>)} endfor}
            {{c@ = 0; while @ ((c@ = c@ + 1) < 4 && <any>)} endwhile}
        }] head tail
        set head [expand [string map [list @ $name] $head] 1]
        lappend loops $name
        set body [block $depth]
        set loops [lrange $loops 0 end-1]
        return "$head x = $name; $body $tail"
    }

    proc leave {depth} {
        variable loops
        if {$loops eq "" || [roll 6] == 0} {
            return [expand {return {log, <any>};} 1]
        }
        return "[pick {break continue}] [pick [list {} [pick $loops]]];"
    }

    proc body {} {
        variable counter 0
        string cat {start = ticks_left(); log = {}; i = 1; j = 2; f = 1.5; s = "hello"; } \
            {t = "Abc"; l = {1, 2, 3}; n = {{1, 2}, {"a", "b"}, {}}; x = y = 0; } \
            {m = [1 -> {5}, "a" -> {1, 2}]; class = valid(#4) ? #4 | #1; } \
            {a = create(class, 1); b = create(class, 1); } \
            "try [block 4] except e (ANY) log = {@log, e\[1..3\]}; endtry [block 3] " \
            {return {log, i, j, f, s, t, l, n, m, x, y, start - ticks_left()};}
    }

    # An object with two properties and some verbs, which call only those before them.
    proc program {} {
        variable callable {}
        set code {valid(#4) && recycle(#4); reset_max_object(); }
        append code {o = create(#-1); add_property(o, "p", 0, {#3, "rw"}); }
        append code {add_property(o, "q", {{1, 2}, 3}, {#3, "rw"}); }
        foreach verb [lrange {first second} 0 [roll 2]] {
            append code "add_verb(o, {#3, \"[pick {rxd rx}]\", \"$verb\"}, " \
                "{\"this\", \"none\", \"this\"}); " \
                "set_verb_code(o, \"$verb\", {[quote "o = this; [body]"]}); "
            lappend callable $verb
        }
        append code "try result = [pick {o o {create(o, 1)}}]:[lindex $callable end](); " \
            {except e (ANY) result = e[1..3]; endtry return {result, `{o.p, o.q} ! ANY'};}
    }
}
