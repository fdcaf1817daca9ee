local s = 0
for _ = 1, 200 do
  local l = {}
  for i = 1, 2000 do
    l[#l + 1] = i
  end
  s = s + #l
end
print(s)
