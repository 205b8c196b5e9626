After --, a word is an argument of the project's executable, unless it names a program.

  $ cd app && omlvm run -- -v file
  main: bin/main.exe -v file
  $ cd app && omlvm run -- docs/notes
  main: bin/main.exe docs/notes
  $ cd app && omlvm run -- loose.ml a
  loose: loose.ml a
  $ cd app && omlvm run -- bin/main.exe a
  main: bin/main.exe a
  $ cd app && omlvm build -o built loose.ml && omlvm run -- built a
  loose: built a
  $ echo 'print_string "script"' >script && omlvm run -- script
  script

Sources after a main file are units if they compile with it, and otherwise its arguments.

  $ cd app && omlvm run bin/main.ml loose.ml
  main: loose.ml
  loose: loose.ml
  $ cd app && omlvm run bin/main.ml wrong.ml
  main: bin/main.ml wrong.ml
  $ cd app && omlvm run loose.ml wrong.ml 2>&1 | grep Error
  Error: Unbound value y

A bare name is an executable's public name or its own, unless it is a file's.

  $ cd app && omlvm run tool a && omlvm run main b
  main: bin/main.exe a
  main: bin/main.exe b
  $ cd app && omlvm run absent 2>&1
  Error: cannot read absent: no such file or directory
  [1]
  $ cd app && cp built tool && omlvm run tool
  loose: tool

With no target, the current folder comes first, and then the whole project. A folder that is named must have one.

  $ cd app/docs && omlvm run
  main: ../bin/main.exe
  $ omlvm run app/docs 2>&1
  Error: there is no executable in app/docs
  [1]
  $ mkdir app/more && cd app/more && echo '(executable (name other))' >dune && cp ../loose.ml other.ml && omlvm run
  loose: other.exe
  $ echo '(executable' >app/more/dune && omlvm run app/more 2>&1 | grep -o '^File "app/more/dune"'
  File "app/more/dune"
  $ omlvm run 2>&1
  Error: no file or folder is given, and the current folder is not in a dune project (see: omlvm help)
  [1]
