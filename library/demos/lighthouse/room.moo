object ROOM
  name: "generic room"
  parent: #1
  owner: #3
  readable: true

  property exits (owner: #3, flags: "r") = [];

  override description = "";

  verb announce (this none this) owner: #3 flags: "rxd"
    for listener in (this.contents)
      is_player(listener) && listener:tell(@args);
    endfor
  endverb

  verb describe (this none this) owner: #3 flags: "rxd"
    lines = {this.name, this.description};
    for thing in (setremove(this.contents, player))
      if (!is_player(thing))
        lines = {@lines, tostr("There is a ", thing.name, " here.")};
      elseif (thing in connected_players())
        lines = {@lines, tostr(thing.name, " is here.")};
      endif
    endfor
    return lines;
  endverb

  verb "l*ook" (any any any) owner: #3 flags: "rd"
    target = prepstr ? iobj | dobj;
    if (argstr && !valid(target))
      return player:tell("You see no such thing.");
    endif
    for line in (argstr ? {target.description} | this:describe())
      player:tell(line);
    endfor
  endverb

  verb say (any any any) owner: #3 flags: "rd"
    this:announce(player.name, " says: ", argstr);
  endverb

  verb "up down" (none none none) owner: #3 flags: "rd"
    if (!maphaskey(this.exits, verb))
      return player:tell("The stairs go no further ", verb, ".");
    endif
    move(player, this.exits[verb]);
    this:announce(player.name, " goes ", verb, ".");
    for line in (player.location:describe())
      player:tell(line);
    endfor
  endverb

  verb help (none none none) owner: #3 flags: "rd"
    player:tell("Try: look, look at kettle, say hello, up, down, quit.");
  endverb

  verb quit (none none none) owner: #3 flags: "rd"
    boot_player(player);
  endverb
endobject
