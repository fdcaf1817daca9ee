total = 0;
for turn in [1..150]
  queue = seen = {1};
  while (queue)
    node = queue[1];
    queue = listdelete(queue, 1);
    for next in ({node * 2 % 401, (node + 7) % 401})
      if (!(next in seen))
        seen = {@seen, next};
        queue = {@queue, next};
      endif
    endfor
  endwhile
  total = total + length(seen);
endfor
return total;
