The phrases before one that is refused are run, as in OCaml. With run, none is.

  $ printf '#load "str.cma";;\nlet () = at_exit (fun () -> print_endline "end"); print_endline "start"\nlet x = 1 + ""\nlet () = print_endline "no"\n' >a.ml
  $ omlvm a.ml 2>err
  start
  end
  [2]
  $ head -1 err
  File "./a.ml", line 3, characters 12-14:
  $ omlvm run a.ml 2>err
  [1]

They run in the edition that gets further.

  $ echo 'print_int (List.hd (List.take 1 [ 7 ]));; unknown' >b.ml && omlvm b.ml 2>err
  7
  [2]

After a syntax error nothing runs.

  $ echo 'print_int 1;; let = 2' >c.ml && omlvm c.ml 2>err
  [2]

What is missing is a warning for a script, and an error for the other commands.

  $ echo '#load "nums.cma";; #require "nowhere";; #use "none.ml";; print_int 1' >d.ml && omlvm d.ml 2>err
  1
  $ grep -c '^Warning' err
  3
  $ omlvm check d.ml 2>&1 | grep Error
  Error: Cannot load nums.cma: omlvm compiles from sources, and finds no nums.ml for it.

A directive that cannot be carried out says why.

  $ for d in '#lod "a.cmo"' '#load a' '#load "a.ml"' '#labels 1' '#ppx "x"' '#warnings "?"' '#use "e"'; do echo "$d" >e; omlvm check e 2>&1 | grep Error | cut -c1-60; done
  Error: Unknown directive #lod. #help;; lists them.
  Error: This directive is written #load "FILE";;
  Error: #load takes a .cma or a .cmo file.
  Error: This directive is written #labels BOOL;;
  Error: #ppx needs a preprocessor, and omlvm runs none.
  Error: "?" is not a warning specification (examples: -a, +a-
  Error: e uses itself, so it would never end.

Files cannot use each other without bound.

  $ for i in $(seq 120); do echo "#use \"f$((i + 1))\" #use \"f$((i + 1))\"" >f$i; done; : >f121
  $ omlvm check f1 2>&1 | grep Error; omlvm check f80 2>&1 | grep Error
  Error: Files use each other too deeply: the limit is 100.
  Error: This script uses files too often: the limit is 10000 times.
  $ omlvm f80 2>&1 | grep Error
  Error: This script uses files too often: the limit is 10000 times.
  $ omlvm build -export f121 2>&1
  Error: f121 is a script, which exports nothing.
  [1]
