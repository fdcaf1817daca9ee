class = create(#-1);
add_property(class, ":count", 0, {player, "rc"});
add_verb(class, {player, "rxd", "new"}, {"this", "none", "this"});
set_verb_code(class, "new", {"return new_waif();"});
add_verb(class, {player, "rxd", ":add"}, {"this", "none", "this"});
set_verb_code(class, ":add", {"return this.count = this.count + args[1];"});
total = 0;
for i in [1..10000]
  counter = class:new();
  for j in [1..10]
    total = total + counter:add(j);
  endfor
endfor
return total;
