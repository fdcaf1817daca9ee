rules = {"return #0.name != \"\" && valid(player);",
         "total = 0; for n in ({3, 4, 5}) total = total + n * n; endfor return total;",
         "return length(tostr(\"You see \", max(2, 7), \" coins.\"));",
         "return {#1, \"lamp\", {1.5, 2}}[3][2];"};
total = 0;
for i in [1..10000]
  for rule in (rules)
    total = total + toint(eval(rule)[2]);
  endfor
endfor
return total;
