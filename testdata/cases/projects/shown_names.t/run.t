Exceptions and globals have the names that users give their modules.

  $ omlvm debug -x commands 2>&1 | grep 'exn\|Error'
  Error: the program has not yet defined Shop.Cart:items
  - : exn list = [Till.Empty; Shop.Cart.Full 1]
  $ omlvm disasm | grep -o '(.*:items)\|(.*:takings)' | sort -u
  (Shop.Cart:items)
  (Till:takings)

The debugger takes those names.

  $ echo 'let () = try raise Till.Empty with _ -> (new Shop.Cart.trolley)#push' >bin/main.ml
  $ printf 'catch Till.Empty\nbreak Shop.Cart.trolley#push\nbreak Till.trolley#push\nrun\ncontinue\ncalls Cart.trolley#push\n' >commands
  $ omlvm debug -x commands 2>&1 | grep '^Catch 1,\|^Breakpoint 2$\|^Error\|^1:' | cut -c1-44
  Error: the program has no class Till.trolley
  Catch 1, exception Till.Empty
  Breakpoint 2
  1: @2#push is still running

A loose file may really have such a name.

  $ echo 'let r = ref 0' >a__b.ml && omlvm disasm a__b.ml | grep -o '(.*:r)'
  (A__b:r)

So it is in errors.

  $ echo 'let x = Main.x' >bin/main.ml && omlvm check 2>&1 | grep Error
  Error: The module Main cannot be named in its own file.
  $ echo 'val x : int' >bin/spec.mli && echo 'let x = Spec.x' >bin/main.ml && omlvm run 2>&1 | grep Error
  Error: The module Spec has an interface but no implementation.

An unbound module is looked for in the project's libraries.

  $ echo 'let x = Tools.Saw.teeth' >bin/main.ml && omlvm run 2>&1 | grep Hint
  Hint: To use Tools, add tools to the libraries in the dune file.
  $ echo 'let x = Saw.teeth' >bin/main.ml && omlvm check 2>&1 | grep Hint
  Hint: Outside the library tools, its module Saw is called Tools.Saw.
  $ echo 'let x = Secret.key' >bin/main.ml && omlvm run 2>&1 | grep Hint
  Hint: The library shop has a module Secret, but others see only what its module Shop offers.
  $ echo 'let x = Tll.takings' >bin/main.ml && omlvm run 2>&1 | grep Hint
  Hint: Did you mean Till?
  $ echo 'let x = Saw' >bin/main.ml && omlvm run 2>&1 | grep -A9 Error
  Error: Unbound constructor Saw
  $ echo 'let x = Shop.Cart.items' >lib/shop.ml && omlvm check 2>&1 | grep -A9 Error
  Error: Unbound module Shop

Only other people's code is excused.

  $ omlvm check 2>&1 | grep -c 'This file is in the library'
  0
  [1]
