// L evaluates both sides of &&. Watch it stick.
// whilst: --lang l --input 0
read (x);
if x != 0 && 10 / x > 1 then write (1) else write (0) fi
