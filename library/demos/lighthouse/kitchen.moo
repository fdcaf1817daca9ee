object KITCHEN
  name: "The Kitchen"
  parent: ROOM
  owner: #3
  readable: true
  contents: {KETTLE, LOGBOOK, KEEPER}

  override description = "A round room that smells of toast. Stairs wind up.";
  override exits = ["up" -> GALLERY];
endobject
