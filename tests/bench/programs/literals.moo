total = 0;
for i in [1..20000]
  text = toliteral({i, "a \"quoted\" word", #12, E_PERM, {1, 2}});
  total = total + length(text) + eval("return " + text + "[1] + 1;")[2];
endfor
return total;
