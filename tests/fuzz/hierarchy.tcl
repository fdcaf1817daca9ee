# Makes random MOO programs that would show a stale cache or a wrong call. Each builds a few
# classes, and then runs the same calls and property accesses over many receivers, while the
# classes change between those calls and during them. It returns a log of all that it saw.
#
# They keep away from what doc/compatibility.md gives as different, and from the line at which a
# loop's own site failed, which the server now and then gives as that of the loop.
#
# #3 is a wizard, #5 and #6 are programmers, #7 runs the loops, and #8 to #13 are the classes.

source [file join [file dirname [info script]] template.tcl]

namespace eval hierarchy {
    namespace import ::template::*

    # The verbs of #0, which no `protect_` option affects. Every clone shares their programs.
    variable tools {
        reset {
            for o in [#8..max_object()]
                while (valid(o) && verbs(o)) delete_verb(o, 1); endwhile
                for name in (valid(o) ? properties(o) | {}) delete_property(o, name); endfor
            endfor
            for o in [#8..max_object()] valid(o) && recycle(o); endfor
            reset_max_object();
            for o in ({#4, #7})
                for name in (properties(o)) delete_property(o, name); endfor
            endfor
            load_server_options();
            for name in (verbs(#0))
                name[1..3] == "bf_" && delete_verb(#0, name);
            endfor
            for type in ({"int", "str", "list", "map", "obj", "float", "err"})
                `delete_property(#0, type + "_proto") ! E_PROPNF';
            endfor
            #5.wizard = #6.wizard = $serial = $step = $calls = $is_running = 0;
            $log = $mistakes = $waifs = $written = {};
        }
        recode {
            {o, which, body} = args;
            code = strsub(body, "TAG", tostr($serial = $serial + 1));
            $mistakes = {@$mistakes, @set_verb_code(o, which, {code})};
        }
        define {
            {o, info, body} = args;
            return $recode(o, add_verb(o, info, {"this", "none", "this"}), body);
        }
        set {
            {o, name, value} = args;
            `add_property(o, name, 0, {#3, "r"}) ! E_INVARG';
            o.(name) = value;
            load_server_options();
        }
        waif {
            {class, owner} = args;
            add_verb(class, {owner, "rxd", "new"}, {"this", "none", "this"});
            set_verb_code(class, length(verbs(class)), {"return new_waif();"});
            $waifs = {class:new(), @$waifs};
            delete_verb(class, length(verbs(class)));
            return $waifs[1];
        }
        touch_waifs {
            "The server brings a waif up to date with its class only when it is used.";
            for waif in ($waifs) `waif.p ! ANY'; endfor
        }
        writing {
            {o} = args;
            typeof(o) == WAIF && ($written = setadd($written, o));
            return o;
        }
        reparent {
            "Under new parents, a waif's own values go by name there, and by definition here.";
            {o, @parents} = args;
            length(parents) == 1 ? chparent(o, parents[1]) | chparents(o, parents);
            for waif in ($written)
                for name in ({"p", "q", "pq"}) `waif.(name) = {$step} ! ANY'; endfor
            endfor
            $touch_waifs();
        }
        recycle {
            "The server refuses to recycle what an heir with two properties of one name needs.";
            {o} = args;
            for heir in (typeof(o) == OBJ ? descendants(o, 1) | {})
                names = {};
                for each in (ancestors(heir, 1)) names = {@names, @properties(each)}; endfor
                for name, i in (names) (name in names) < i && raise(E_NACC); endfor
            endfor
            recycle(o);
            $touch_waifs();
        }
        change {
            "Making an anonymous object after a recycling may lower the server's max_object().";
            if (!$is_running) return; endif
            try
                result = #7:change(args[1], ($step = $step + 1) % 12);
            except e (ANY)
                result = e[1];
            endtry
            $touch_waifs();
            $log = {@$log, result};
        }
        may_nest {return ($calls = $calls + 1) % 3;}
        call_foo {return args[1]:foo(@args[2..$]);}
        call_all {
            seen = {};
            $is_running = 0;
            for o in [#8..#14]
                try x = o:foo(1); except e (ANY) x = {e[1], e[4][1][4]}; endtry
                seen = {@seen, x};
            endfor
            $is_running = 1;
            return seen;
        }
        call_named {{o, name, @rest} = args; return o:(name)(@rest);}
        read_p {{o} = args; set_task_perms(caller_perms()); return o.p;}
    }

    # In a template, <kind> stands for one of that kind's choices. `o` is the receiver at hand.
    variable choices {
        class {#8 #8 #9 #9 #10 #10 #11 #12 #13}
        target {<class> <class> <class> o}
        owner {#3 #3 #5 #5 #6}
        bit {0 1}
        nth {1 1 2 3}
        value {1 2 {"s"} {{}} {{1, 2}} #9 1.5 E_DIV $step}
        receiver {
            <class> <class> <class> {create(<class>, <owner>)} {create(<class>, <owner>)}
            {create({<class>, <class>}, <owner>)} {create(<class>, <owner>, 1)}
            {create(<class>, <owner>, 1)} {$waif(<class>, <owner>)} {$waif(<class>, <owner>)}
            <stranger>
        }
        stranger {7 {"text"} {{1}} {[1 -> 2]} 2.5 E_PERM #-1 #99}
        type {int str list map obj float err}

        verb {foo foo foo foo FOO bar bar Bar fo food}
        names {
            {"foo"} {"foo"} {"bar"} {"Foo bar"} {"f*ood"} {"fo*"} {"ba*r foo"} {"*"} {":foo"}
            {":foo :bar"} {"foo :foo"} {"foo bar :f* :bar"} {"food"}
        }
        flags {{"rxd"} {"rxd"} {"rxd"} {"xd"} {"rx"} {"rx"} {"rd"}}
        body {$bodies[1] $bodies[2] $bodies[3] $bodies[4] $bodies[5] $bodies[6]}
        property {p p p P q q pq Q}
        slot {{"p"} {"p"} {"q"} {"P"} {"pq"} {":p"} {":q"} {":pq"}}
        access {{"r"} {"rw"} {"rw"} {"rc"} {"rwc"} {""} {"c"}}
        attribute {name owner wizard r w f location}
        function {length tostr typeof valid abs listappend index pass pass}

        verbname {
            {"<verb>"} {"f" + "oo"} {{"foo", "BAR", "Foo", "fo"}[$step % 4 + 1]}
            {{"bar", "foo"}[$calls % 2 + 1]} {"Foods"[1..$step % 4 + 2]}
        }
        propertyname {
            {"<property>"} {"p" + "q"} {{"p", "Q", "name", "pq", ":p"}[$step % 5 + 1]}
            {"Pqr"[1..$step % 3 + 1]} {"<attribute>"}
        }
        arguments {
            {} <value> <value> o {<value>, <value>} {o, <value>} {<value>, o, <value>}
            {1, 2, 3, 4, 5} @l {@l, <value>} {<value>, @l} @{} {l, l} {l = {<value>}, l}
        }
        call {
            o:<verb>(<arguments>) o:<verb>(<arguments>) o:<verb>(<arguments>)
            o:(<verbname>)(<arguments>) o:(<verbname>)(<arguments>) <class>:<verb>(<arguments>)
            {$call_foo(o, <value>)} {$call_named(o, <verbname>, <value>)}
        }
        use {
            o.<property> o.<property> o.<property> o.(<propertyname>) o.(<propertyname>)
            <class>.<property> $read_p(o) o.<attribute> {($writing(o).<property> = <value>)}
            {($writing(o).(<propertyname>) = <value>)} {`$writing(o).q[1] = $step ! ANY'}
            {{$writing(o), o.q = {@o.q, 1}, o.q = o.q[$..$]}}
            {{o.p, $change(o), o.p}} {is_clear_property(o, "<property>")}
        }
        builtin {
            length(l) tostr(1) typeof(o) valid(#9) abs(-1) {(l = listappend({1}, 2))}
            {index("ab", "b")} {call_function("<function>", l)} {respond_to(o, "<verb>")}
        }
        site {
            {x = <call>;} {x = <call>;} {x = <call>;} {x = <use>;} {x = <use>;} {x = <builtin>;}
            {x = {<call>, <use>};} {x = o:<verb>($change(o));}
            {x = {}; for c in ({#8, <class>, <class>, <class>})
                try c.q = {c, $step}; except (ANY) endtry
                for i in [1..2] x = {@x, `o.q ! ANY'}; endfor endfor
                for c in [#9..#13] `clear_property(c, "q") ! ANY'; endfor}
            {x = {}; w = tostr("o"); for i in [1..4] x = {@x, `o:("fo" + w)(1) ! ANY'};
                w[1] = "xoxo"[i]; endfor}
            {x = {}; w = "f" + ""; for c in ({"o", "O", "d"}) w = w + c;
                x = {@x, `o:(w)(1) ! ANY'}; endfor}
            {x = {}; w = "P" + ""; for c in ({"q", "r"}) x = {@x, `o.(w) ! ANY'}; w = w + c; endfor}
            {x = {}; w = tostr("p"); for c in ({"q", "w", "P", "z"}) w[1] = c;
                x = {@x, `o.(w) ! ANY'}; endfor}
            {x = {}; w = tostr("fo", "o"); for c in ({"bar", "foo", "fox"}) w[1..3] = c;
                x = {@x, `o:(w)() ! ANY'}; endfor}
        }

        opening {
            {} {} {{a} = args;} {{a, b} = args;} {{?a = 5} = args;} {{a, ?b = {a}, @c} = args;}
            {{a, ?b, @c} = args;} {{?a, ?b = 2, ?c = 3} = args;} {{@a} = args;} {{@a, b} = args;}
            {{?a = 1, @b, c} = args;} {{a, ?b = args} = args;} {{?a = $change(this), @b} = args;}
            {{a, ?a = 4} = args;} {{args, ?b = 0} = args;} {{a, @args} = args;}
            {{?this = 1, ?verb = 2} = args;} {c = {a, ?b = 1} = args;}
            {{?a = (args = {9}), ?b = args} = args;} {{?a = b, ?b = 1 / 0} = args;}
            {"A comment."; {a, ?b = 0} = args;} {a = args[1];} {a = args[1]; b = args[2];}
            {a = args[$];} {a = length(args);} {a = args ? args[1] | 0;} {a = args[0];}
            {a = args[2..$];} {try {a, b} = args; except (E_ARGS) a = args; endtry}
            {for a in (args) b = a; endfor} {while (args) {a, @args} = args; endwhile}
        }
        middle {
            {} {} {} {} {$may_nest() || $change(this);} {$may_nest() || $change(this);}
            {args = {@args, 1};} {args[1] = "new";} {args = 5;} {{?b = 0, @c} = args;}
            {set_task_perms(<owner>);} {player = <owner>;} {dobj = #9; argstr = "set";}
            {this = <class>;} {verb = "bar";} {$may_nest() || raise(E_NACC, "raised", args);}
            {$may_nest() || $reparent(this, <class>);}
            {fork t (9) return args; endfork c = queued_tasks(1)[1]; kill_task(t);
                c = {c[5..9], c[11]["args"], `c[11]["a"] ! E_RANGE'};}
            {fork t (9) endfork kill_task(t);}
        }
        seen {
            {`a ! ANY'} {`a ! ANY'} {`{a, b} ! ANY'} {`{b, c} ! ANY'} {`c ! ANY'} a args args[1]
            verb this caller caller_perms() task_perms() callers()[1]
            {callers(1)[1][6]} {`this.<property> ! ANY'} this.<property>
            {`this.(<propertyname>) ! ANY'} <pass> <pass> {`<pass> ! ANY'} {`<pass> ! ANY'}
            {`<pass> ! ANY'} {$may_nest() == 1 && this:<verb>(@args)}
            {$may_nest() == 1 && `this:(<verbname>)(1) ! ANY'} {eval("return {caller, args};")}
        }
        pass {pass(@args) pass(@args) pass(@args) pass() pass(1) {pass(2, @args)} pass(args)}
        ending {
            {return {TAG, <seen>};} {return {TAG, <seen>, <seen>};} {return {TAG, <seen>, <seen>};}
            {return {TAG, <seen>, <seen>};} {return {TAG, <pass>};} {return args;} {return <pass>;}
            {return {TAG, <seen>, player, dobj, argstr};}
        }

        change {
            {$reparent(<target>, <class>)} {$reparent(<target>, <class>)} {$reparent(<class>)}
            {$reparent(<target>, <class>, <class>)}
            {$define(<target>, {<owner>, <flags>, <names>}, <body>)}
            {$define(<class>, {<owner>, <flags>, <names>}, <body>)} {delete_verb(<target>, <nth>)}
            {add_verb(<class>, {<owner>, <flags>, <names>}, {"this", "none", "this"})}
            {$recode(<target>, <nth>, <body>)} {$recode(<class>, 1, <body>)}
            {set_verb_info(<target>, <nth>, {<owner>, <flags>, <names>})}
            {set_verb_info(<class>, 1, {<owner>, <flags>, verbs(<class>)[1]})}
            {set_verb_args(<class>, 1, {"any", "at", "any"})}
            {add_property(<target>, <slot>, <value>, {<owner>, <access>})}
            {add_property(<class>, <slot>, <value>, {<owner>, <access>})}
            {delete_property(<target>, <slot>)} {delete_property(x = <class>, properties(x)[1])}
            {set_property_info(x = <class>, properties(x)[1], {<owner>, <access>, <slot>})}
            {set_property_info(<target>, <slot>, {<owner>, <access>})}
            {set_property_info(o, "<property>", {<owner>, <access>})}
            {clear_property(<target>, <slot>)} {clear_property(o, "<property>")}
            {<class>.(<slot>) = $step} {<class>.(<slot>) = {$step}}
            {$writing(<target>).<property> = <value>}
            {<class>.q[1] = $step} {<target>.owner = <owner>} {#5.wizard = !#5.wizard}
            {#6.wizard = <bit>} {$recycle(<target>)} {recreate(<class>, <class>)}
            {{$recycle(x = <class>), recreate(x, <class>)}}
            {{$recycle(<class>), renumber(max_object())}} {renumber(<target>)}
            {{$recycle(<class>), $call_all(), renumber(<class>), $call_all()}}
            {{$call_all(), $reparent(parent(<class>), <class>), $call_all()}}
            {{$call_all(), $reparent(<class>), $call_all()}}
            {{$recycle(#13), reset_max_object(), create(<class>)}}
            {$set(#0, "<type>_proto", <class>)} {$set(#0, "<type>_proto", <class>)}
            {$set(#4, "protect_<function>", $step % 24 < 12)} {$set(#4, "protect_<attribute>", 1)}
            {{$set(#4, "protect_" + (x = "<function>"), 1),
                $define(#0, {<owner>, <flags>, "bf_" + x}, "return {TAG, args, caller};")}}
        }

        definition {
            {$define(<class>, {<owner>, <flags>, <names>}, <body>)}
            {$define(<class>, {<owner>, "rxd", "foo bar :foo :bar"}, <body>)}
            {add_property(<class>, <slot>, <value>, {<owner>, <access>})}
            {<class>.(<slot>) = <value>} {$set(#0, "<type>_proto", <class>)}
        }
        loops {
            {for round in [1..12] for o in (receivers) <visit> endfor
                $change(receivers[round % $ + 1]); endfor}
            {for round in [1..12] for o in (receivers) <visit> endfor
                $change(receivers[round % $ + 1]); endfor}
            {for o in (receivers) for round in [1..6] <visit> round % 2 && $change(o);
                endfor endfor}
            {for round in [1..5] for o in (receivers) <visit> $change(o); endfor endfor}
        }
        visit {{<attempt> <attempt>} {<attempt> <attempt> <attempt>}}
        attempt {
            {try <site> except e (ANY) x = e[1] == E_VERBNF && e[4][2..$] || e[1..3]; endtry
                log = {@log, x};}
            {try <site> except e (ANY) x = {e[1], e[4][1..$ - 1]}; endtry log = {@log, x};}
            {try <site> except e (ANY) x = e[1]; endtry log = {@log, x, start - ticks_left()};}
        }
    }

    proc make {kind} {
        variable choices
        expand [pick [dict get $choices $kind]]
    }

    proc several {count template separator} {
        join [lmap - [lrepeat $count -] {expand $template}] $separator
    }

    # Gives a new world what the programs expect of it.
    proc prepare {world} {
        variable tools
        $world eval {
            add_property(#0, "server_options", create(#-1), {#3, "r"});
            for i in [1..2]
                o = create(#-1, #-1);
                o.programmer = 1;
                set_player_flag(o, 1);
            endfor
            create(#-1);
            for name in ({"run", "change"})
                add_verb(#7, {#3, "rxd", name}, {"this", "none", "this"});
            endfor
            for name in (explode("bodies log mistakes waifs written serial step calls is_running"))
                add_property(#0, name, 0, {#3, "rw"});
            endfor
        }
        dict for {name code} $tools {
            $world eval -vars [list name $name] {
                add_verb(#0, {#3, "rxd", name}, {"this", "none", "this"});
            }
            $world program #0:$name $code
        }
    }

    proc classes {} {
        set code {create(#-1, #3);}
        for {set class 9} {$class <= 13} {incr class} {
            set parents #[expr {8 + [roll [expr {$class - 8}]]}]
            set other #[expr {8 + [roll [expr {$class - 8}]]}]
            if {$other ne $parents && [roll 3] == 0} {
                set parents "{$parents, $other}"
            }
            append code " create($parents, [make owner]);"
        }
        append code [expand {
            for o in [#8..#13] o.f = o.r = 1; endfor
            $define(#8, {<owner>, "rxd", "f*ood bar :f*ood :bar"}, <body>);
            for name in ({"p", "q", ":p", ":q"})
                add_property(name == "p" ? #8 | <class>, name, {name}, {<owner>, <access>});
            endfor
        }] [several [pick {4 8 12}] {`<definition> ! ANY';} " "]
    }

    proc program {} {
        set bodies [lmap - {1 2 3 4 5 6} {quote [expand {<opening> <middle> <ending>}]}]
        set changes [lmap step {0 1 2 3 4 5 6 7 8 9 10 11} {
            string cat "if (n == $step) return " [make change] "; endif"
        }]
        set run [expand {
            $is_running = 1; receivers = args; start = ticks_left(); log = {}; l = {1};
            <loops>
            return {log, start - ticks_left()};
        }]
        string map {\n " " "    " ""} [string cat \
            "\$reset(); \$bodies = {[join $bodies {, }]}; [classes]" \
            "\$recode(#7, \"change\", [quote "{o, n} = args; [join $changes]"]);" \
            "\$recode(#7, \"run\", [quote $run]);" \
            [expand {set_verb_info(#7, "run", {<owner>, "rxd", "run"});}] \
            "log = #7:run([several 7 {`<receiver> ! ANY => #8'} {, }]);" \
            {$mistakes && raise(E_INVARG, $mistakes[1]); return {log, $log};}]
    }
}
