# Fuzzes each target in turn, from inputs made here; `make fuzz` runs it in the build folder.
#     tclsh run.tcl fuzzer targets ?libFuzzer option ...?
# What it finds stays in fuzz/ there, and so does each corpus, to go on from next time.

package require moo
set here [file dirname [file normalize [info script]]]
source $here/generate.tcl
source $here/../support/bytes.tcl
source $here/../support/database_samples.tcl

proc programs {} {
    set calls [lmap info [moo eval function_info()] {
        lassign $info name least most types
        set samples {0 2 1 #2 2 {"a%(b%)"} 4 {{1, "a"}} 9 0.5 10 {[1 -> 2]} -1 #1 -2 1}
        string cat "return $name\(" [join [lmap type $types {dict get $samples $type}] ,] ");"
    }]
    concat $calls [lmap seed {1 2 3 4 5 6 7 8 9 10 11 12} {
        generate::seed $seed
        generate::body
    }] {
        {fork t (1) notify(player, "a"); endfork suspend(2); /* c */ kill_task(t);}
        {w = #1:new(); w.p[1] = [w:new -> 1]; o = create({#1, #2}); move(o, #2); recycle(#1);}
        {add_property(#1, "n", 0, {#3, "r"}); a = create(#1, 1); a.n = [a -> {a}]; #2.n = a.n;}
        {q = {1, "a", {2}}; q = q[2..$]; q = {q, @q}; {h, @q} = q; return setadd(q, "A" + h[1]);}
        {
            add_property(#1, "on_a", {1, 2}, {#3, "rc"});
            for o in ({#1, #2})
                set_verb_code(o, add_verb(o, {#3, "x", "on_*"}, {"this", "none", "this"}),
                              {"{n} = args; x[n] = pass(n); this.(verb) = this.on_a[n..$];"});
            endfor
            for n in ({"a", "A", "b"}) #2:("on_" + n)(2); clear_property(#2, "on_a"); endfor
        }
        {a = create({#1}, #3, 1); chparent(a, #2); fork (0) recycle(a); endfork recycle(#2);}
        {
            add_property(#1, "n", 0, {#3, "r"});
            set_verb_code(#1, add_verb(#1, {#3, "xd", "recycle :recycle"}, {"any", "at", "any"}),
                          {"#1.n = {this, callers()};"});
            a = create(#1, 1); a.n = {a, create(#1, 1)}; a = 0; run_gc(); suspend(0); gc_stats();
        }
    }
}

proc savedDatabases {} {
    set world [moo world new -clock virtual -seed 1]
    lmap {format code} {
        4 {add_property(#1, "p", {1, 2.5, "a", E_PERM}, {#3, "r"}); fork (1) x = 1; endfork}
        17 {
            add_property(#1, ":p", [1 -> true], {#3, "r"});
            set_verb_code(#1, add_verb(#1, {#3, "x", "new"}, {"any", "at", "none"}),
                          {"return new_waif();"});
            w = #1:new(); w.p = 1; #2.p = {w, w}; recycle(create(#1)); create({#2, #3});
        }
    } {
        $world eval $code
        $world save sample.db -format $format
        getBytes sample.db
    }
}

proc databases {} {
    set fixtures [list $::lambda $::toast $::anonymous]
    for {set format 5} {$format <= 16} {incr format} {
        lappend fixtures [stunt $format]
    }
    concat [savedDatabases] [lmap fixture $fixtures {bytesOf $fixture}]
}

proc objectFiles {} {
    list {
        define N = {1_0, -2.5e3, "a\n\x41\u20ac", [E_PERM -> true], BOX}; // c
        object BOX name: "box" parent: {#1, #2} location: #2 fertile: true contents: {#3}
          property "a b" (owner: #3, flags: "rc") = N;
          override aliases (owner: #2, flags: "");
          verb "t*ake get" (this in front of any) owner: #3 flags: "rxd"
            /* c */ return {"\t\n", TYPE_STR}; // d
          endverb
        endobject
    } {
        world version: 1 endworld
        object #2 override ":p" = {#waif_1, #anon_a-1, #anon_invalid};
          verb huh (any any any) syntax: 4 code: {"if ("}
          endverb
        endobject
        object #anon_a-1 parent: #1 override aliases = #waif_1; endobject
        waif #waif_1 class: #1 owner: #3 override p = #anon_a-1; endwaif
    }
}

proc samples {target} {
    switch -- $target {
        run programs
        database databases
        objects objectFiles
        literal {list {{1, -2.5e3, "a\"", #-1, E_PERM, [true -> {}]}} "map:int:list\n1 {a b}"}
        pattern {list "^%(\[a-z\]+%) *%b%w%|x$\nfoo bar\n%1-%0" "s/(?<n>a+)b/\$1/gi\naab\n"}
        json {
            list {{"a": [1, -2.5e3, true, null], "#1|obj": {"E_PERM|err": "1.5|float"}}} \
                {/* c */ ["\n\t\u00e9\ud83d\ude00", "~0A%C3%A9", [[]], 99999999999999999999]}
        }
        command {
            list "take \"a b\" from me\n.program here:take\nreturn 1;\n." \
                "PREFIX x\n#$#a\n;1\n.flush"
        }
        place {
            list "lindex \[dict get \$d k\] end\na ?b {?c = {\$a + 1}} @d {{e f}}" \
                "string range \[lindex \[thing \$i\] 1\] 0 end-1\n{?a 1} @" \
                "lrange \$a(x) 1 0\na(x)" "lindex \[set l\] 1\na" "dict get \$new a b\na" \
                "string index \$b 1\na" "widget itemcget \$i -fill\na" "widget tag cget x -font\na"
        }
    }
}

set options [lassign $argv fuzzer targets]
set fuzzer [file normalize $fuzzer]
set env(MOO_FUZZ_SCRIPT) $here/targets.tcl
file mkdir fuzz
cd fuzz
set failed 0
foreach target $targets {
    file mkdir $target
    set count 0
    foreach sample [samples $target] {
        putBytes $target/sample-[incr count] $sample
    }
    set env(MOO_FUZZ_TARGET) $target
    set status [catch {
        exec $fuzzer -timeout=20 -max_len=4096 -artifact_prefix=$target- {*}$options $target \
            >& $target.log
    }]
    set log [split [string trim [getBytes $target.log]] \n]
    puts "$target: [join [lrange $log [expr {$status == 0 ? "end" : "end-60"}] end] \n]"
    incr failed $status
}
puts "[expr {[llength $targets] - $failed}] passed, $failed failed"
exit [expr {$failed > 0}]
