class = create(#-1);
add_property(class, "weight", 2, {player, "rc"});
room = create(#-1);
total = 0;
for i in [1..40000]
  thing = create(class);
  move(thing, room);
  total = total + length(room.contents) + thing.weight;
  recycle(thing);
endfor
return total;
