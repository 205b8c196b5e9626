#load takes the source beside a compiled file, and opam's preamble is passed over.

  $ omlvm load.ml
  Stack starts
  my stack
  lib/where.ml
  $ omlvm run load.ml
  Stack starts
  my stack
  lib/where.ml

A loaded unit takes the place of the library's for those loaded after it.

  $ echo 'let () = print_endline Stack.mine' >lib/client.ml && echo '#load "lib/stack.cmo";; #load "lib/client.cmo";;' | omlvm -
  Stack starts
  my stack

A unit starts where it is loaded, whether or not it is named.

  $ echo 'print_endline "first";; #load "lib/stack.cmo";;' >late.ml && omlvm late.ml
  first
  Stack starts

A unit is loaded once, even from the cache.

  $ echo 'type t = T let () = print_endline "once"' >base.ml && echo 'let t = Base.T' >user.ml
  $ echo '#load "base.cmo";; #load "base.cmo";; #load "user.cmo";; #load "base.cmo";; assert (User.t = Base.T)' >twice.ml && omlvm run twice.ml && omlvm run twice.ml
  once
  once

A let rec knows the functions of earlier phrases.

  $ echo 'let f ~a ~b ~c = a () + b + c;; let rec g = f ~a:(fun () -> !r) ~c:1 and r = ref 2;; print_int (g ~b:3)' | omlvm -
  6

Settings hold for the phrases after them.

  $ omlvm run settings.ml 2>&1
  2 inside data, a line
  $ omlvm repl settings.ml </dev/null | grep -c 'Warning\|Error'
  0
  [1]

Names may be defined again and weak types may stay, but not in a module.

  $ omlvm again.ml -x -- b.ml
  M.E F false again.ml,-x,--,b.ml
  $ omlvm run again.ml 2>err
  [1]
  $ omlvm run - a <again.ml
  M.E F false -,a
  $ cp again.ml again.txt && omlvm run again.txt
  M.E F false again.txt
  $ echo '!Sys.interactive;;' | omlvm repl
  - : bool = true

Directives that print do so, except under run.

  $ omlvm traced.ml
  before
  count is now traced.
  count <-- 1
  count <-- 0
  count --> 0
  count --> 1
  1
  [4]
  $ omlvm run traced.ml
  before
  1
  [4]

A script gets the edition that it needs, and may be saved in any way.

  $ printf '\357\273\277#!/usr/bin/env omlvm\r\n#load "str.cma";;\r\nprint_int (List.length (List.take 1 [ 1; 2 ]));;\r\n' >newer && omlvm newer
  1

A command's name wins over a file's, and a script does not hide the library of its name.

  $ echo 'print_endline "script"' | tee version >buld && omlvm version | cut -c1-5 && omlvm ./version && omlvm buld
  omlvm
  script
  script
  $ mkdir -p site/greet && echo 'let it = "hello"' >site/greet/greet.ml && echo 'archive(byte) = "greet.cma"' >site/greet/META
  $ echo '#require "greet";; print_endline Greet.it' >greet.ml && OCAMLPATH=site omlvm run greet.ml
  hello
