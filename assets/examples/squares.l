// Writes n squares. Watch the for loop run as a while.
// whilst: --lang l --input 3
read (n);
for i := 1, i <= n, i := i + 1 do
  write (i * i)
od
