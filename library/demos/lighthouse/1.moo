object #1
  name: "Root Class"
  owner: #3
  readable: true

  property description (owner: #3, flags: "r") = "";

  verb tell (this none this) owner: #3 flags: "rxd"
    notify(this, tostr(@args));
  endverb
endobject
