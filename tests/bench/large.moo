/* Fills a world for large.tcl, which gives count, properties, filled, kinds and verbed. */
words = {"old", "brass", "lamp", "wooden", "door", "small", "red", "key", "with", "a", "heavy", "stone", "table", "under", "the", "window", "dusty", "book", "of", "maps"};
/* Three levels of classes each define a third of the properties. */
classes = {#1};
names = {};
seed = 1;
for level in [1..3]
  added = {};
  for i in [1..properties / 3]
    added = {@added, tostr(words[i % 20 + 1], "_", level, "_", i)};
  endfor
  names = {@names, @added};
  below = {};
  for parent in (classes)
    for branch in [1..3]
      class = create(parent);
      for name in (added)
        add_property(class, name, 0, {player, length(name) % 3 ? "rc" | "r"});
      endfor
      below = {@below, class};
    endfor
  endfor
  classes = below;
endfor
for n in [1..count]
  if (n % 1000 == 1)
    owner = create(#1);
    set_player_flag(owner, 1);
  endif
  thing = create(classes[n % length(classes) + 1], owner);
  thing.name = tostr(words[n % 19 + 1], " ", words[n % 17 + 1], n % 2 ? "" | tostr(" ", n));
  if (n % 20 == 1)
    room = thing;
  elseif (n % 5)
    move(thing, room);
  endif
  for i in [1..filled]
    kind = kinds[i % length(kinds) + 1];
    if (kind == "aliases")
      value = {thing.name, words[n % 17 + 1]};
    elseif (kind == "prose")
      value = tostr("Number ", n, ".", i, " is");
      for j in [0..(n + i) % 30]
        seed = seed * 48271 % 2147483647;
        value = value + " " + words[seed % 20 + 1];
      endfor
    elseif (kind == "word")
      value = tostr(words[i % 20 + 1], n);
    elseif (kind == "stock")
      value = tostr("You can't pick up the ", words[n % 20 + 1], ".");
    elseif (kind == "objects")
      value = {room, owner, thing}[1..n % 4];
    else
      value = kind == "object" ? room | n * 1009 % 2147483647;
    endif
    thing.(names[(n + i - 1) % properties + 1]) = value;
  endfor
  for i in [1..verbed && n % verbed == 0 ? 3 | 0]
    add_verb(thing, {owner, "rxd", words[(n + i) % 20 + 1]}, {"this", "none", "this"});
    code = {"{who, ?quietly = 0} = args;"};
    for j in [0..(n + i) % 4]
      code = {@code, tostr("if (who.location == ", room, " && !quietly)"), tostr("who:tell(\"The ", words[j + i], " moves.\", ", n, ");"), "endif"};
    endfor
    set_verb_code(thing, i, code);
  endfor
endfor
