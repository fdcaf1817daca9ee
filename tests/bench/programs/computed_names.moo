o = create(#-1);
events = {"enter", "leave", "speak", "drop", "take"};
for event in (events)
  add_property(o, event + "_count", 1, {player, "rc"});
  add_verb(o, {player, "rxd", "on_" + event}, {"this", "none", "this"});
  set_verb_code(o, "on_" + event, {"return args[1] + 1;"});
endfor
counts = properties(o);
total = 0;
for i in [1..200000]
  total = o:("on_" + events[i % 5 + 1])(total) + o.(counts[i % 5 + 1]);
endfor
return total;
