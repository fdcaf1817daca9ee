local inside = 0
for py = 0, 199 do
  for px = 0, 199 do
    local cx, cy = px / 100.0 - 1.5, py / 100.0 - 1.0
    local x, y, n = 0.0, 0.0, 0
    while n < 100 and x * x + y * y <= 4.0 do
      x, y, n = x * x - y * y + cx, 2.0 * x * y + cy, n + 1
    end
    inside = inside + (n == 100 and 1 or 0)
  end
end
print(inside)
