Needs: test "$(uname)" = Linux

The executable is named after its source, and replaces a file that could not be run.

  $ echo old >main && omlvm build -exe main.ml && ./main
  ./main in main

Sys.executable_name is the file itself, however it is reached.

  $ mkdir bin && ln -s ../main bin/link && PATH=$PWD/bin link
  link in main
  $ ./main help 2>err
  ./main in main
  [2]
  $ head -1 err
  Fatal error: exception Stdlib.Exit

A build that fails leaves the old file, and none writes over its source.

  $ echo 'let x = y' >bad.ml && omlvm build -exe -o main bad.ml 2>err; ./main
  ./main in main
  $ omlvm build -exe -o main.ml main.ml 2>&1
  Error: cannot write main.ml: it is a source file
  [1]

A damaged executable says so, and never acts as omlvm.

  $ spoil() { cp main spoilt && printf '\377' | dd of=spoilt bs=1 seek=$(($(wc -c <main) - $1)) conv=notrunc 2>err; }; for back in 40 17 1; do spoil $back; ./spoilt version 2>&1 | sed 's/.*spoilt//'; done
   is damaged or cut short: its checksum is wrong
   is damaged: its program has an impossible length
   is damaged: its end is missing, as after an incomplete copy or strip
