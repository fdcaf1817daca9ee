local o = {}
function o:fib(n)
  return n < 2 and n or self:fib(n - 1) + self:fib(n - 2)
end
print(o:fib(28))
