object #3
  name: "Wizard"
  parent: #1
  location: KITCHEN
  owner: #3
  player: true
  wizard: true
  programmer: true
endobject
