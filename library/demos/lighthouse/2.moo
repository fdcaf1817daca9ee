object #2
  name: "The First Room"
  parent: #1
  owner: #3

  verb eval (any any any) owner: #3 flags: "d" programmed: false
  endverb
endobject
