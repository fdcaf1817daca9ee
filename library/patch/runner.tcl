# The MOO program around a patch's steps, in LambdaMOO's syntax. A word in capitals on a line of its
# own stands for a fragment.
#
# A step is {kind, object, key, old state, new state}. The program goes through the steps three
# times, and makes them anew each time because they mention objects that it finds or creates.

namespace eval ::moo::patching {
    variable fragments {}

    dict set fragments PAUSE {
        (ticks_left() < 4000 || seconds_left() < 2) && suspend(0);
    }

    dict set fragments PROGRAM {
        "A patch made by moo. A wizard runs it. It returns the conflicts, or {} if all is well.";
        known = births = o = conflicts = {};
        KNOWN
        FIND
        for round in ({"recognize", "check", "apply"})
            if (round == "apply")
                CREATE
            endif
            steps = {};
            STEPS
            if (round == "apply")
                APPLY
            else
                CHECK
            endif
        endfor
        notify(player, "The patch is applied.");
        return {};
    }

    # An object yet to be made has a number that no object has, unless one may be it from an
    # earlier run.
    dict set fragments FIND {
        if (!(wizard = eval("return caller_perms();")[2]).wizard)
            raise(E_PERM, "Only a wizard can apply a patch.");
        endif
        heir = #-1;
        for entry in (known)
            {name, it, role} = entry;
            named = name ? `#0.(name) ! E_PROPNF' | it;
            if (role == "new")
                it = name && typeof(named) == OBJ && valid(named) ? named | #-1;
            elseif (typeof(named) == OBJ)
                it = named;
            endif
            if (role == "needed" && (typeof(named) != OBJ || !valid(it)))
                conflicts = {@conflicts, tostr(name ? "$" + name | it, " is not an object")};
            elseif (role == "doomed")
                heir = it;
            endif
            o = {@o, it};
            PAUSE
        endfor
        parts = {0};
        while (length(parts) < part_count)
            parts = {@parts, @parts};
        endwhile
        it = max_object();
        for i in [1..length(births)]
            {place, number, @marks} = births[length(births) + 1 - i];
            while (!known[place][1] && o[place] == #-1 && it > last_old)
                if (valid(it) && equal(marks, {it.name, length(verbs(it)), length(properties(it))})
                    && !(it in o))
                    o[place] = it;
                endif
                it = toobj(toint(it) - 1);
                PAUSE
            endwhile
            o[place] = valid(o[place]) ? o[place] | toobj(-1000000 - place);
            PAUSE
        endfor
    }

    # Sets `now` to the state that a step is about.
    dict set fragments READ {
        now = {};
        if (!valid(it))
        elseif (kind == "attribute")
            now = {it.(key)};
        elseif (kind == "parents")
            now = `call_function("parents", it) ! E_INVARG => setremove({parent(it)}, #-1)';
        elseif (kind == "flags")
            now = is_player(it) ? {"player"} | {};
            for flag in (flags)
                now = it.(flag) ? {@now, flag} | now;
            endfor
        elseif (kind == "members")
            now = {length(verbs(it)), length(properties(it)), length(children(it)),
                length(it.contents)};
        elseif (kind == "order")
            now = verbs(it);
        elseif (kind == "verb")
            places = {};
            names = verbs(it);
            while (i = is_member(key, names))
                names[i] = 0;
                places = {@places, i};
                call = {"verb_code", it, i, 0, 1};
                UNFILTERED
                now = {@now, {verb_info(it, i)[1..2], verb_args(it, i), answer}};
                PAUSE
            endwhile
        elseif (kind == "family" || kind == "lineage")
            now = `property_info(it, key) ! E_PROPNF => {}';
            kin = kind == "family" ? children(it) | {};
            while (kin && !now)
                now = key in properties(kin[1]) ? {kin[1]} | {};
                kin = {@children(kin[1]), @listdelete(kin, 1)};
                PAUSE
            endwhile
            now = kind == "family" && key in properties(it) ? {} | now;
        elseif (kind == "definition")
            now = is_member(key, properties(it)) ? {property_info(it, key), it.(key)} | {};
        elseif (!(info = `property_info(it, key) ! E_PROPNF => {}'))
            now = {"no", "such", "property"};
        elseif (kind == "permissions")
            now = info;
        elseif (!is_clear_property(it, key))
            now = {it.(key)};
        endif
    }

    dict set fragments DESCRIBE {
        what = tostr(it, kind == "verb" ? ":" | (key ? "." | "'s "), key
            || (kind == "order" ? "list of verbs"
            | "number of verbs, properties, children or contents"));
    }

    # equal() does not tell 1 from true, or 0.0 from -0.0.
    dict set fragments CHECK {
        flags = {"programmer", "wizard", "r", "w", "f", @`function_info("parents") ! E_INVARG => 0'
            ? {"a"} | {}};
        is_applied = !conflicts;
        for birth in (births)
            is_applied = is_applied && valid(o[birth[1]]);
            PAUSE
        endfor
        for step in (steps)
            {kind, it, key, old, new} = step;
            PAUSE
            READ
            is_new = equal(now, new) && equal(toliteral(now), toliteral(new));
            if (round == "recognize")
                if (!(is_applied = is_applied && (new == 0 || is_new)))
                    break;
                endif
                continue;
            endif
            DESCRIBE
            is_old = equal(now, old) && equal(toliteral(now), toliteral(old));
            if (!(old == 0 || is_old || is_new || (new == 0 && !valid(it))))
                conflicts = setadd(conflicts, what + (old
                    || kind == "value" ? " is not as it was in the old world" | " is in use"));
            endif
            for verb_state in (kind == "verb" ? new | {})
                "This compiles the code, and returns before it.";
                text = "return;";
                for line in (verb_state[3])
                    text = text + " " + line;
                    PAUSE
                endfor
                if (!(result = eval(text))[1])
                    conflicts = {@conflicts, tostr(what, " does not compile here: ", result[2][1])};
                endif
                PAUSE
            endfor
        endfor
        if (round == "recognize" && is_applied)
            notify(player, "The patch is already applied.");
            return {};
        elseif (round == "recognize")
            for birth in (births)
                o[birth[1]] = toobj(-1000000 - birth[1]);
                PAUSE
            endfor
        elseif (conflicts)
            for what in (conflicts)
                notify(player, "Conflict: " + what);
                PAUSE
            endfor
            notify(player, "The patch changed nothing.");
            return conflicts;
        endif
    }

    # With no parent and itself for an owner, an object meets no quota and no `initialize` verb. On
    # a server that has made no others, skipping the same numbers gives each the one it had.
    dict set fragments CREATE {
        keeps_numbers = max_object() == last_old;
        for birth in (births)
            while (typeof(it = create(#-1, #-1)) == OBJ && keeps_numbers && it < birth[2])
                recycle(it);
                PAUSE
            endwhile
            o[birth[1]] = typeof(it) == OBJ ? it | raise(it);
            PAUSE
        endfor
    }

    # A core's stand-in for a protected function may return its error instead of raising it.
    dict set fragments APPLY {
        saved = {};
        is_saved = 0;
        for step in (steps)
            {kind, it, key, old, new} = step;
            PAUSE
            if (new == 0 || !valid(it))
                continue;
            endif
            try
                result = 0;
                KEEP
                READ
                WRITE
                typeof(result) == ERR && raise(result);
            except error (ANY)
                DESCRIBE
                what = tostr(what, " could not be changed: ", error[2]);
                notify(player, "The patch stopped part of the way, because " + what);
                return {what};
            endtry
        endfor
        kind = "";
        RESTORE
    }

    # Between two changes of parents, an object may be without an ancestor that it has both before
    # and after. What it held of that ancestor's properties is put back.
    dict set fragments KEEP {
        if (kind == "parents" && !is_saved)
            is_saved = 1;
            kin = {};
            for other in (steps)
                kin = other[1] == "parents" && other[4] != 0
                    && other[5] != 0 ? {@kin, other[2]} | kin;
                PAUSE
            endfor
            kin = length(kin) > 1 ? kin | {};
            while (kin)
                {one, @kin} = kin;
                kin = {@children(one), @kin};
                ANCESTORS
                for definer in (above)
                    for name in (properties(definer))
                        saved = {@saved, {one, definer, name, property_info(one, name),
                            is_clear_property(one, name) ? {} | {one.(name)}}};
                        PAUSE
                    endfor
                endfor
            endwhile
        endif
        RESTORE
    }

    dict set fragments RESTORE {
        for slot in (kind == "parents" ? {} | saved)
            {one, definer, name, info, held} = slot;
            ANCESTORS
            if (definer in above)
                info == property_info(one, name)
                    || set_property_info(one, name, {valid(info[1]) ? info[1] | heir, info[2]});
                held && (one.(name) = held[1]);
            endif
            saved = {};
            PAUSE
        endfor
    }

    dict set fragments ANCESTORS {
        if ((above = `call_function("ancestors", one) ! E_INVARG => 0') == 0)
            above = {};
            next = one;
            while (valid(next = parent(next)))
                above = {@above, next};
            endwhile
        endif
    }

    dict set fragments WRITE {
        if (kind == "attribute" && key == "location")
            "An error from enterfunc or exitfunc comes after the move.";
            result = now == new || `move(it, new[1]) ! ANY';
            result = it.location == new[1] || (typeof(result) == ERR ? result | E_NACC);
        elseif (kind == "attribute")
            it.(key) = new[1];
        elseif (kind == "parents")
            result = now == new || (length(new) > 1 ? call_function("chparents", it, new)
                | chparent(it, {@new, #-1}[1]));
        elseif (kind == "flags")
            is_player(it) == !!("player" in new) || set_player_flag(it, "player" in new);
            for flag in ({@setremove(flags, "wizard"), "wizard"})
                it.(flag) == !!(flag in new) || (it.(flag) = !!(flag in new));
            endfor
        elseif (kind == "members")
            "Like its making, this calls none of the core's verbs and touches no quota.";
            valid(it.location) && `move(it, #-1) ! ANY';
            chparent(it, #-1);
            it.owner = it;
            result = recycle(it);
        elseif (kind == "definition" && !new)
            result = now && delete_property(it, key);
        elseif (kind == "definition")
            "With the flag c, LambdaMOO gives a new property to the object's owner.";
            info = {valid(new[1][1]) ? new[1][1] | heir, new[1][2]};
            !now && typeof(result = add_property(it, key, new[2], info)) == ERR && raise(result);
            result = property_info(it, key) == info || set_property_info(it, key, info);
        elseif (kind == "permissions")
            result = now == new || set_property_info(it, key, {valid(new[1]) ? new[1] | heir,
                new[2]});
        elseif (kind == "value" && new)
            it.(key) = new[1];
        elseif (kind == "value")
            result = clear_property(it, key);
        elseif (kind == "verb")
            while (length(places) > length(new))
                typeof(result = delete_verb(it, places[$])) == ERR && raise(result);
                places = listdelete(places, length(places));
            endwhile
            for i in [1..length(new)]
                {info, arguments, code} = new[i];
                if (i > length(places))
                    name = key;
                    APPEND
                else
                    result = info == now[i][1] || set_verb_info(it, places[i],
                        {valid(info[1]) ? info[1] | heir, info[2], key});
                    typeof(result) == ERR && raise(result);
                    typeof(result = set_verb_args(it, places[i], arguments)) == ERR
                        && raise(result);
                    call = {"set_verb_code", it, places[i], code};
                    UNFILTERED
                    answer == {} || raise(E_INVARG, toliteral(answer));
                endif
                PAUSE
            endfor
        elseif (kind == "order")
            "A verb can only be added last, so all from the first misplaced one are added again.";
            first = 1;
            while (first <= length(new) && equal(now[first], new[first]))
                first = first + 1;
                PAUSE
            endwhile
            for name in (new[first..$])
                i = first - 1 + is_member(name, verbs(it)[first..$]);
                call = {"verb_code", it, i};
                UNFILTERED
                {info, arguments, code} = {verb_info(it, i), verb_args(it, i), answer};
                APPEND
                result = delete_verb(it, i);
                PAUSE
            endfor
        endif
    }

    dict set fragments APPEND {
        typeof(result = add_verb(it, {valid(info[1]) ? info[1] | heir, info[2], name},
            arguments)) == ERR && raise(result);
        if (code)
            call = {"set_verb_code", it, length(verbs(it)), code};
            UNFILTERED
            answer == {} || raise(E_INVARG, toliteral(answer));
        endif
    }

    # Sets `answer` to the result of `call`. A core's stand-ins may hide lines of code or add some,
    # as JHCore's do. Only a verb of #0 reaches the server's own function, so one is made for the
    # length of the call.
    dict set fragments UNFILTERED {
        if (`#0.server_options.("protect_" + call[1]) ! ANY => 0')
            `verb_info(#0, "moo_patch_call") ! E_VERBNF'
                && raise(E_INVARG, "A verb of #0 already answers to moo_patch_call.");
            typeof(answer = add_verb(#0, {wizard, "xd", "moo_patch_call"},
                {"this", "none", "this"})) == ERR && raise(answer);
            try
                set_verb_code(#0, "moo_patch_call",
                    {"return caller_perms().wizard ? call_function(@args) | raise(E_PERM);"});
                answer = #0:moo_patch_call(@call);
            finally
                delete_verb(#0, "moo_patch_call");
            endtry
        else
            answer = call_function(@call);
        endif
    }
}

# `known` and `steps` are lists of statements and PAUSEs.
proc ::moo::patching::Runner {known steps last partCount} {
    lappend known "last_old = $last;" "part_count = $partCount;"
    join [Expand PROGRAM "" [dict create KNOWN $known STEPS $steps]] \n
}

proc ::moo::patching::Expand {name indent given} {
    variable fragments
    if {[dict exists $given $name]} {
        set lines [dict get $given $name]
    } else {
        set lines [lmap line [lrange [split [dict get $fragments $name] \n] 1 end-1] {
            string range $line 8 end
        }]
    }
    set expanded {}
    foreach line $lines {
        if {[regexp {^( *)([A-Z]+)$} $line -> deeper inner]} {
            lappend expanded {*}[Expand $inner $indent$deeper $given]
        } else {
            lappend expanded $indent$line
        }
    }
    return $expanded
}
