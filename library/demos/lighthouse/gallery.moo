object GALLERY
  name: "The Gallery"
  parent: ROOM
  owner: #3
  readable: true

  override description = "Glass all round, and the sea beyond. Stairs wind down.";
  override exits = ["down" -> KITCHEN];
endobject
