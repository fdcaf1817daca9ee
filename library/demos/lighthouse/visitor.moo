object VISITOR
  name: "generic visitor"
  parent: #1
  owner: #3
  readable: true

  override description = "Damp, but in good spirits.";
endobject
