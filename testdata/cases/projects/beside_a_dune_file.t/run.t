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

A file runs though its stanza cannot be built, or its dune file cannot be read.

  $ echo '(executable (name plain) (libraries absent))' >one/dune && omlvm run one/plain.ml
  Plain
  asserted
  $ echo '(executable (name plain' >one/dune && omlvm run one/plain.ml
  Plain
  asserted

If it does not compile alone either, the project says why.

  $ echo 'let x = Absent.x' >one/needy.ml && omlvm run one/needy.ml 2>&1 | grep -o '^File "one/dune"'
  File "one/dune"

A module that is not a main one comes first alone, and then with its stanza's libraries.

  $ echo '(executable (name plain) (libraries tools))' >one/dune && omlvm run one/main.ml
  Main 0
  $ echo 'let n = 5' >lib/count.ml && echo 'let () = print_int Count.n' >one/needy.ml && omlvm run one/needy.ml
  5

An executable must be in a stanza of a project.

  $ omlvm run one/absent.exe 2>&1
  Error: the project has no executable one/absent.exe (omlvm run lists them)
  [1]
  $ rm dune-project one/dune && omlvm run one/plain.exe 2>&1
  Error: one/plain.exe is not a file of bytecode, and its folder is not in a dune project
  [1]
