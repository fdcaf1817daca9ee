# What the tests of tasks and connections start from: language.tcl, and a world to play in.

source [file join [file dirname [info script]] language.tcl]

# Makes the world `w`, on a seeded virtual clock. Beside the usual objects it has $server_options
# (#4), the programmer Pat (#5) and the player Sam (#6). Typing an object's number logs in as it,
# `;code` prints what the code returns, and the log goes to ::logged.
proc stage {args} {
    set ::logged {}
    set ::heard {}
    moo world create ::w -clock virtual -seed 1 -log {lappend ::logged} {*}$args
    w eval {
        add_property(#0, "server_options", create(#1), {#3, "r"});
        add_property(#0, "notes", {}, {#3, "rw"});
        for name in ({"Pat", "Sam"})
            who = create(#1, #-1);
            who.name = name;
            set_player_flag(who, 1);
            move(who, #2);
        endfor
        #5.programmer = 1;
        for o in ({#0, #2})
            while (verbs(o))
                delete_verb(o, 1);
            endwhile
        endfor
    }
    verb #0 note {$notes = {@$notes, @args};}
    verb #0 do_login_command {return args && toobj(args[1]);}
    verb #2 eval {set_task_perms(player); notify(player, toliteral(eval(argstr)[2]));} {any any any}
}

proc verb {object names code {specifiers {this none this}}} {
    w eval -vars [list o:obj $object names $names code $code specifiers:list $specifiers] {
        problems = set_verb_code(o, add_verb(o, {#3, "rxd", names}, specifiers), {code});
        problems && raise(E_INVARG, problems[1]);
    }
    return
}

proc serverOption {name literal} {
    w eval -vars [list name $name value:literal $literal] {
        `delete_property($server_options, name) ! E_PROPNF';
        add_property($server_options, name, value, {#3, "r"});
    }
    return
}

# The literal of what `$note(...)` has been given since this was last called.
proc notes {} {
    w eval -literal {notes = $notes; $notes = {}; notes}
}

# A connection for a player, with its greeting read.
proc login {player args} {
    set connection [w connect -player $player {*}$args]
    $connection read
    return $connection
}

proc strike {} {
    if {[namespace which ::w] ne ""} {
        w destroy
    }
    interp bgerror {} $::usualBgerror
}

set usualBgerror [interp bgerror {}]

# Collects the messages of background errors in ::heard.
proc hearBackgroundErrors {} {
    interp bgerror {} {apply {{message options} {lappend ::heard $message}}}
}

# A test on a fresh stage. The body has its own variables, and `see` adds to its result. The
# expected result has a line for each `see`.
proc scene {name description body expected} {
    set lines [lmap line [split [string trim $expected] \n] {string trim $line}]
    test $name $description -setup stage -cleanup strike -result [join $lines \n] -body [list \
        apply [list {} "set ::seen {}\n$body\njoin \$::seen \\n"]]
}

proc see {value} {
    lappend ::seen $value
}

# Sees each line that a connection gives back for some typed lines.
proc type {connection args} {
    foreach line $args {
        lappend ::seen {*}[$connection send $line]
    }
}
