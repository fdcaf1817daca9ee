"Verbs that JHCore and ToastCore both have, on the kind of data that commands give them.";
total = 0;
line = "put the dented brass lamp in the old oak chest, then close it";
numbers = {31, 4, 15, 9, 26, 5, 35, 8, 97, 93, 23, 84};
pairs = {{"north", 1}, {"south", 2}, {"east", 3}, {"west", 4}};
for round in [1..1500]
  words = $string_utils:words(line);
  total = total + length($string_utils:english_list(words));
  total = total + length($string_utils:explode(line, " "));
  total = total + length($string_utils:from_list(words, "-"));
  total = total + length($string_utils:left($string_utils:trim("  " + line), 70));
  total = total + length($string_utils:capitalize($string_utils:lowercase(line)));
  total = total + length($string_utils:pronoun_sub("%N rubs %p lamp.", player));
  total = total + $list_utils:sort(numbers)[1] + $list_utils:reverse(numbers)[1];
  total = total + $list_utils:assoc("west", pairs)[2];
  total = total + length($set_utils:union(numbers, {1, 4, 9, 16}));
  total = total + length($list_utils:remove_duplicates(words));
  total = total + $object_utils:isa(player, $room) + length($object_utils:ancestors(player));
  total = total + $object_utils:has_property(player, "description");
  total = total + $math_utils:gcd(round, 360) + $perm_utils:controls(player, $room);
endfor
return total;
