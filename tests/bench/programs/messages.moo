total = 0;
for i in [1..100000]
  text = strsub(strsub("%N gives %t to the keeper.", "%N", "Ada"), "%t", tostr(i, " coins"));
  total = total + index(text, " to ") + length(tostr("[", #12, "] ", text));
endfor
return total;
