object SYSOBJ
  name: "System Object"
  parent: #1
  owner: #3
  readable: true

  property room (owner: #3, flags: "r") = ROOM;
  property visitor (owner: #3, flags: "r") = VISITOR;
  property kitchen (owner: #3, flags: "r") = KITCHEN;
  property gallery (owner: #3, flags: "r") = GALLERY;
  property kettle (owner: #3, flags: "r") = KETTLE;
  property logbook (owner: #3, flags: "r") = LOGBOOK;
  property lamp (owner: #3, flags: "r") = LAMP;
  property keeper (owner: #3, flags: "r") = KEEPER;

  verb do_login_command (this none this) owner: #3 flags: "rxd"
    // There are no passwords: a name is enough, and a new one makes a new visitor.
    callers() && raise(E_PERM);
    if (length(args) != 2 || args[1] != "connect")
      return notify(player, "Gannet Rock Light. Knock with: connect <your name>") && 0;
    endif
    for known in (players())
      if (known.name == args[2] && !known.wizard)
        return known;
      endif
    endfor
    newcomer = create($visitor, #-1);
    newcomer.name = args[2];
    newcomer.description = $visitor.description;
    set_player_flag(newcomer, 1);
    move(newcomer, $kitchen);
    return newcomer;
  endverb

  verb "user_connected user_created" (this none this) owner: #3 flags: "rxd"
    player.location:announce(player.name, " comes in out of the rain.");
    player:tell("Type look to look round, or help.");
  endverb
endobject
