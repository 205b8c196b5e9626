A test finds the copies and the executables that dune would make for it, and all of the project.

  $ find . | sort >../before
  $ omlvm test
  one
  two
  own
  three
  main says hello
  $ cd test && omlvm test | tail -1
  main says hello

None of that is put in the project.

  $ find . | sort | cmp - ../before

An argument may name an executable too.

  $ echo 'let () = exit (Sys.command (Sys.argv.(1) ^ " " ^ Sys.argv.(2)))' >test/deep/reader.ml
  $ echo '(test (name reader) (action (run %{test} %{exe:../../bin/main.exe} again)))' >test/deep/dune
  $ omlvm test
  main says again

The test fails if that cannot be built.

  $ echo 'let x = y' >bin/main.ml && omlvm test 2>&1 | grep 'Error\|FAIL'
  Error: Unbound value y
  FAIL  test/deep/reader.exe ../../bin/main.exe again: it cannot be built

A test has the name that dune gives it.

  $ echo '(test (name reader))' >test/deep/dune && echo 'let () = print_string Sys.argv.(0)' >test/deep/reader.ml && omlvm test
  ./reader.exe
