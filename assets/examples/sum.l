// Adds up its input. Watch the input shrink.
// whilst: --lang l --input '3 10 -4 7'
read (n);
s := 0;
while n do
  read (v);
  s := s + v;
  n := n - 1
od;
write (s)
