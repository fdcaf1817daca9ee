# What the fuzzer does with an input. A refusal with a MOO error code is as good as a result; any
# other error, like a crash, is a finding.

source [file join [file dirname [info script]] .. support bytes.tcl]

namespace eval target {}

proc fuzz {bytes} {
    target::$::env(MOO_FUZZ_TARGET) $bytes
}

# Whether a script succeeded, and its result in `variable`.
proc accepts {script {variable ""}} {
    try {
        set result [uplevel 1 $script]
    } trap MOO {} {
        return 0
    }
    if {$variable ne ""} {
        uplevel 1 [list set $variable $result]
    }
    return 1
}

proc same {what one other} {
    if {$one ne $other} {
        error "$what differ:\n$one\n$other"
    }
}

proc decode {bytes} {
    encoding convertfrom utf-8 $bytes
}

set base [moo world new -clock virtual -seed 1 -ticks 5000 -seconds 0.5 -memory 4000000]
$base eval {
    add_property(#0, "server_options", create(#1), {#3, "r"});
    add_property($server_options, "queued_task_limit", 5, {#3, "r"});
    add_property(#1, "aliases", {"thing"}, {#3, "rc"});
    add_property(#1, ":p", {1}, {#3, "rc"});
    set_verb_code(#1, add_verb(#1, {#3, "rxd", "new"}, {"this", "none", "this"}),
                  {"return new_waif();"});
    set_verb_code(#2, add_verb(#2, {#3, "rxd", "t*ake huh"}, {"any", "any", "any"}),
                  {"notify(player, toliteral({args, dobj, prepstr, iobj, read(player, 1)}));"});
}
# One password hash may take a second, and cannot be stopped.
foreach function {crypt argon2 argon2_verify} {
    $base function $function {str str} str {string cat}
}

proc withClone {variable script} {
    upvar 1 $variable world
    set world [$::base clone]
    try {
        uplevel 1 $script
    } finally {
        $world destroy
    }
}

proc target::run {bytes} {
    set code [decode $bytes]
    moo tokens $code
    moo check $code
    if {[accepts {moo format $code} formatted]} {
        same "two formattings" $formatted [moo format $formatted]
    }
    withClone world {
        $world connect -player #3
        accepts {$world eval -seconds 0.05 $code}
        # As a verb without the `d` flag, the same code goes on past its errors.
        accepts {
            $world eval {add_verb(#0, {#3, "rx", "again"}, {"this", "none", "this"});}
            $world program #0:again $code
            $world eval -seconds 0.05 -literal {$again(1, "a", {#2})}
        }
        accepts {[$world clone] destroy}
    }
}

proc target::literal {bytes} {
    set text [decode $bytes]
    accepts {moo parse $text}
    catch {moo quote {*}[split $text \n]}
    # The first printing rounds floats, so only later ones must agree.
    if {[accepts {moo quote literal [moo quote literal $text]} again]} {
        accepts {same "two literals" $again [moo quote literal $again]}
    }
}

proc target::database {bytes} {
    set path [putBytes input-[pid].db $bytes]
    set options {-clock virtual -ticks 2000 -seconds 0.1 -memory 20000000}
    if {![accepts {moo world new -load $path {*}$options} world]} {
        return
    }
    foreach format {4 17} {
        if {[accepts {$world save $path -format $format}]} {
            set saved [getBytes $path]
            set again [moo world new -load $path -encoding [$world cget -encoding]]
            $again save $path
            $again destroy
            same "two saves" $saved [getBytes $path]
        }
    }
    accepts {
        $world eval {
            for o in [#0..max_object()]
                for a in (`ancestors(o, 1) ! ANY => {}')
                    for p in (properties(a)) `toliteral(o.(p)) ! ANY'; endfor
                endfor
            endfor
            recycle(#1);
        }
    }
    accepts {[$world clone] destroy}
    $world start
    $world destroy
}

set survey {
    all = {};
    for o in [#0..max_object()]
        all = {@all, o.name, o.owner, o.location, parents(o), properties(o), verbs(o)};
    endfor
    toliteral(all)
}

proc target::objects {bytes} {
    ::moo::Definitions [decode $bytes]
    set path [putBytes input-[pid].moo $bytes]
    withClone world {
        if {![accepts {$world import $path}]} {
            same "the objects before and after a failure" [$::base eval $::survey] \
                [$world eval $::survey]
        } elseif {[accepts {$world import $path}]} {
            accepts {[$world clone] destroy}
        }
    }
}

proc target::pattern {bytes} {
    lassign [split [decode $bytes] \n] pattern subject template
    accepts {
        $::base eval -seconds 0.05 -vars [list p $pattern s $subject t $template] {
            {`substitute(t, match(s, p)) ! ANY', `substitute(t, rmatch(s, p, 1)) ! ANY',
             `pcre_match(s, p) ! ANY', `pcre_replace(s, p) ! ANY'}
        }
    }
}

proc target::json {bytes} {
    foreach mode {common-subset embedded-types} {
        set variables [list text [decode $bytes] mode $mode]
        accepts {$::base eval -vars $variables {generate_json([text -> url_decode(text)], mode)}}
        accepts {$::base eval -vars $variables {generate_json(parse_json(text, mode), mode)}}
    }
    set text [string map {\0 ""} [decode $bytes]]
    same "a text and its URL form" [encoding convertto utf-8 $text] [encoding convertto utf-8 \
        [$::base eval -vars [list text $text] {url_decode(url_encode(text))}]]
}

proc target::command {bytes} {
    withClone world {
        set connection [$world connect]
        accepts {$connection send [decode $bytes]}
    }
}

# Places and targets hold Tcl code, so they get an interpreter that can do next to nothing.
proc newSandbox {} {
    set sandbox [interp create -safe]
    load {} Moo $sandbox
    $sandbox eval {
        # In a safe interpreter, Tcl 8.6.13 itself crashes on `list [dict a x y] [dict]`.
        foreach ensemble {dict string} {
            namespace ensemble configure $ensemble -prefixes 0
        }
        proc thing-setter {value args} {set ::kept $value}
        proc thing {args} {return {a {b c}}}
        proc meddle {name} {
            upvar 1 $name part l l d d
            lappend part $l
            lappend l $part
            unset d
        }
        proc widget {args} {return {1 2}}
        proc attempt {place targets bytes} {
            mset l {1 {2 3} abc} d {k {a 1} j 2} s h\u00e9llo a(x) {1 2} i 1
            catch {moo assign $place {x y}}
            catch {moo each e &list $place {lappend e z}}
            set b $bytes
            catch {moo update $place lappend z}
            catch {moo update $place meddle}
            catch {moo update $place unset}
            catch {scatter $l {*}$targets}
            catch {moo proc made $targets {}; made 1 {2 3} 4}
        }
    }
    set kept {set unset list lindex lrange string dict expr catch lappend proc return
        mset scatter moo thing thing-setter attempt upvar meddle widget}
    foreach command [$sandbox eval {info commands}] {
        if {$command ni $kept} {
            $sandbox hide $command
        }
    }
    return $sandbox
}

proc target::place {bytes} {
    if {![info exists ::sandbox]} {
        set ::sandbox [newSandbox]
    }
    # Tcl itself would use up all memory or time on these.
    set text [string map {repeat "" ** "" << "" moo "" proc "" attempt ""} [decode $bytes]]
    $::sandbox eval [list attempt {*}[lrange [split $text\n \n] 0 1] [binary format c* {0 128 255}]]
    # A place may be a global, which would otherwise grow from one input to the next.
    $::sandbox eval [list unset -nocomplain -- {*}[$::sandbox invokehidden info globals]]
}
