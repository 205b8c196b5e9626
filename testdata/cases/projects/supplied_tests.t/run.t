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

A test that needs nothing runs in the project itself.

  $ echo 'let () = close_out (open_out "written")' >test/deep/reader.ml
  $ echo '(test (name reader) (deps reader.exe)) (copy_files (files ../../data/*) (enabled_if false))' >test/deep/dune
  $ omlvm test && test -e test/deep/written

If one fails, the report names the dependencies that are missing.

  $ echo 'let () = exit 1' >test/deep/reader.ml
  $ echo '(test (name reader) (deps own made ../../../far) (action (run %{test} word)))' >test/deep/dune
  $ omlvm test 2>&1 | grep -o 'it depends on.*, which'
  it depends on test/deep/made, ../far, which
