A main file that has no use for its project is the program that it is with no dune file, but
for its warnings.

  $ omlvm run bin/main.ml 2>&1
  zebra
  ant
  Main.Oops

Named as an executable, it is the program that dune builds.

  $ omlvm run bin/main.exe
  ant
  zebra
  Dune__exe__Main.Oops

A library counts only if it is used.

  $ echo '(executables (names main plain) (libraries tools))' >one/dune
  $ omlvm run one/plain.ml
  Plain
  asserted
  $ omlvm run one/main.ml
  Dune__exe__Main 42

So do flags that change a meaning, and sources from elsewhere.

  $ echo '(executable (name plain) (flags -noassert))' >one/dune && omlvm run one/plain.ml
  Dune__exe__Plain
  $ echo '(executable (name plain) (flags -open Printf))' >one/dune && omlvm run one/plain.ml
  Dune__exe__Plain
  asserted
  $ echo '(executable (name main)) (copy_files ../lib/queue.ml)' >one/dune && omlvm run one/main.ml
  Dune__exe__Main 42
  $ echo '(executable (name main)) (rule (write-file queue.ml "let length _ = 7"))' >one/dune && omlvm run one/main.ml
  Dune__exe__Main 7
