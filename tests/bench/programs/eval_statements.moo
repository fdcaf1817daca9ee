rest = "if (x % 2 == 0 && typeof(x) == INT) y = max(x, 3);";
rest = rest + " else y = length(tostr(x, #0)); endif return y + 1;";
total = 0;
for i in [1..20000]
  total = total + eval(tostr("x = ", i, "; ", rest))[2];
endfor
return total;
