object KEEPER
  name: "Keeper"
  parent: VISITOR
  location: KITCHEN
  owner: #3
  player: true
  readable: true

  override description = "Mostly beard and oilskin.";
endobject
