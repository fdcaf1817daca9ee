local total = 0
for _ = 1, 2000 do
  local s = ""
  for i = 1, 300 do
    s = s .. (i .. ",")
  end
  total = total + #s
end
print(total)
