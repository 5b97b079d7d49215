// Watch a value cross from the input to the output.
// whilst: --lang l --input 21
read (x);
write (x * 2)
