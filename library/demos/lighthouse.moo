#!/usr/bin/env moosh
/* Gannet Rock: a lighthouse, a kettle, and a ship that is waiting for the light.

       moosh -save lighthouse.db lighthouse.moo
       moosh serve -db lighthouse.db

   It builds on the four objects of a fresh world: the system #0, the root #1, a room #2 and the
   wizard #3. lighthouse.test shows how to test it. */

/* Each of these becomes a $name. A parent comes before its children. */
objects = {
    {"room", "", "generic room", ""},
    {"visitor", "", "generic visitor", "Damp, but in good spirits."},
    {"kitchen", "room", "The Kitchen", "A round room that smells of toast. Stairs wind up."},
    {"gallery", "room", "The Gallery", "Glass all round, and the sea beyond. Stairs wind down."},
    {"kettle", "", "kettle", "A dented copper kettle. You could boil it."},
    {"logbook", "", "logbook", "The keeper's log, swollen with salt. You could read it."},
    {"lamp", "", "lamp", "A lens as tall as you are, round one small wick. You could light it."},
    {"keeper", "visitor", "Keeper", "Mostly beard and oilskin."}};
add_property(#1, "description", "", {player, "r"});
for row in (objects)
    {key, kind, name, description} = row;
    object = create(kind ? #0.(kind) | #1);
    object.name = name;
    object.description = description;
    object.r = 1;
    add_property(#0, key, object, {player, "r"});
endfor
for thing in ({$kettle, $logbook, $keeper})
    move(thing, $kitchen);
endfor
move($lamp, $gallery);
move(player, $kitchen);
set_player_flag($keeper, 1);

/* Anyone may read these. Only the wizard, and so the verbs below, may change them. */
properties = {
    {$room, "exits", []},
    {$kettle, "boiling", 0},
    {$kettle, "whistle_msg", "The kettle whistles like a bosun. Tea!"},
    {$lamp, "lit", 0},
    {$lamp, "burn_seconds", 3600},
    {$lamp, "lit_msg", "The beam sweeps out. Far away, a ship toots its thanks."},
    {$lamp, "out_msg", "The lamp gutters and goes out."},
    {$logbook, "entries", {"Fog. Ate the last biscuit."}}};
for row in (properties)
    add_property(@row, {player, "r"});
endfor
$kitchen.exits = ["up" -> $gallery];
$gallery.exits = ["down" -> $kitchen];

/* A method is called from code. The others are typed: alone, with an object, or with any words. */
method = {"this", "none", "this"};
alone = {"none", "none", "none"};
on_it = {"this", "none", "none"};
words = {"any", "any", "any"};

verbs = {
    {#1, "tell", method, {
        "notify(this, tostr(@args));"}},

    {$room, "announce", method, {
        "for listener in (this.contents)",
        "  is_player(listener) && listener:tell(@args);",
        "endfor"}},

    {$room, "describe", method, {
        "lines = {this.name, this.description};",
        "for thing in (setremove(this.contents, player))",
        "  if (!is_player(thing))",
        "    lines = {@lines, tostr(\"There is a \", thing.name, \" here.\")};",
        "  elseif (thing in connected_players())",
        "    lines = {@lines, tostr(thing.name, \" is here.\")};",
        "  endif",
        "endfor",
        "return lines;"}},

    {$room, "l*ook", words, {
        "target = prepstr ? iobj | dobj;",
        "if (argstr && !valid(target))",
        "  return player:tell(\"You see no such thing.\");",
        "endif",
        "for line in (argstr ? {target.description} | this:describe())",
        "  player:tell(line);",
        "endfor"}},

    {$room, "say", words, {
        "this:announce(player.name, \" says: \", argstr);"}},

    {$room, "up down", alone, {
        "if (!maphaskey(this.exits, verb))",
        "  return player:tell(\"The stairs go no further \", verb, \".\");",
        "endif",
        "move(player, this.exits[verb]);",
        "this:announce(player.name, \" goes \", verb, \".\");",
        "for line in (player.location:describe())",
        "  player:tell(line);",
        "endfor"}},

    {$room, "help", alone, {
        "player:tell(\"Try: look, look at kettle, say hello, up, down, quit.\");"}},

    {$room, "quit", alone, {
        "boot_player(player);"}},

    {$kettle, "boil", on_it, {
        "if (this.boiling)",
        "  return player:tell(\"A watched kettle never boils.\");",
        "endif",
        "this.boiling = 1;",
        "player:tell(\"You put the kettle on.\");",
        "suspend(20);",
        "this.boiling = 0;",
        "this.location:announce(this.whistle_msg);"}},

    {$lamp, "light", on_it, {
        "if (this.lit)",
        "  return player:tell(\"It is already lit.\");",
        "endif",
        "this.lit = 1;",
        "this.location:announce(this.lit_msg);",
        "$logbook:record(tostr(player.name, \" lit the lamp.\"));",
        "fork (this.burn_seconds)",
        "  this.lit = 0;",
        "  this.location:announce(this.out_msg);",
        "endfork"}},

    {$logbook, "read", on_it, {
        "for entry in (this.entries)",
        "  player:tell(entry);",
        "endfor"}},

    {$logbook, "record", method, {
        "{entry} = args;",
        "if (caller_perms() != $keeper && !caller_perms().wizard)",
        "  raise(E_PERM, \"Only the keeper writes in the log.\");",
        "endif",
        "this.entries = {@this.entries, entry};",
        "return length(this.entries);"}},

    /* There are no passwords: a name is enough, and a new one makes a new visitor. */
    {#0, "do_login_command", method, {
        "callers() && raise(E_PERM);",
        "if (length(args) != 2 || args[1] != \"connect\")",
        "  return notify(player, \"Gannet Rock Light. Knock with: connect <your name>\") && 0;",
        "endif",
        "for known in (players())",
        "  if (known.name == args[2] && !known.wizard)",
        "    return known;",
        "  endif",
        "endfor",
        "newcomer = create($visitor, #-1);",
        "newcomer.name = args[2];",
        "newcomer.description = $visitor.description;",
        "set_player_flag(newcomer, 1);",
        "move(newcomer, $kitchen);",
        "return newcomer;"}},

    {#0, "user_connected user_created", method, {
        "player.location:announce(player.name, \" comes in out of the rain.\");",
        "player:tell(\"Type look to look round, or help.\");"}}};

delete_verb(#0, "do_login_command");
for row in (verbs)
    {object, names, grammar, code} = row;
    index = add_verb(object, {player, grammar == method ? "rxd" | "rd", names}, grammar);
    if (errors = set_verb_code(object, index, code))
        raise(E_INVARG, tostr(object.name, ":", names, ": ", errors[1]));
    endif
endfor
