total = 0;
for i in [1..100000]
  record = ["name" -> "lamp", "weight" -> i, "lit" -> 0];
  record["lit"] = i % 2;
  total = total + record["weight"] * record["lit"] + length(record["name"]);
endfor
return total;
