words = {};
for i in [1..80]
  words = {@words, tostr({"red", "green", "blue", "grey"}[i % 4 + 1], " ", i * 7)};
endfor
set = {};
total = 0;
for i in [1..150000]
  word = words[i * 13 % 80 + 1];
  set = i % 3 ? setadd(set, word) | setremove(set, word);
  total = total + (word in words) + length(set);
endfor
return total;
