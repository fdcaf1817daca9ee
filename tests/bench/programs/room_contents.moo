base = create(#-1);
add_property(base, "weight", 2, {player, "rc"});
add_verb(base, {player, "rxd", "heft"}, {"this", "none", "this"});
set_verb_code(base, "heft", {"return this.weight + args[1];"});
room = create(#-1);
for kind in [1..4]
  class = create(create(base));
  add_verb(class, {player, "rxd", "heft"}, {"this", "none", "this"});
  set_verb_code(class, "heft", {"return pass(@args) + 1;"});
  for i in [1..10]
    move(create(class), room);
  endfor
endfor
total = 0;
for i in [1..6000]
  for thing in (room.contents)
    total = total + thing:heft(1) + thing.weight;
  endfor
endfor
return total;
