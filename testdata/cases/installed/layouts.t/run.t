One wrapped library, as dune 2 and dune 3 describe it, and with only a META file.

  $ for site in dune2 dune3 meta; do OCAMLPATH=$site omlvm run -package shop main.ml; echo; done
  14
  14
  14

Its modules have the names that users know, and its warnings are not shown.

  $ OCAMLPATH=dune3 omlvm check -i -package shop names.ml 2>&1
  val cart : Shop.Cart.t
  val total : Shop.Cart.t -> int

Its main module hides the others.

  $ echo 'let _ = Shop.Price.each' >peek.ml; OCAMLPATH=dune2 omlvm check -package shop peek.ml 2>&1 | grep Error
  Error: Unbound module Shop.Price

Dune 3 wraps folders too.

  $ echo 'let () = print_string Shop.Aisle.Tea.name' >tea.ml; OCAMLPATH=dune3 omlvm run -package shop tea.ml
  tea at 7

A sub-package has a folder of its own, or shares its package's and has requirements of its own.

  $ echo 'let () = print_string Log_fmt.sample' >fmt.ml; OCAMLPATH=meta omlvm run -package log.fmt fmt.ml
  log: 7
  $ echo 'let () = print_string Till.bell' >ring.ml; OCAMLPATH=dune2 omlvm run -package shop.till ring.ml
  ring

A module that relabels another is compiled as it must have been.

  $ echo 'let () = print_string (LogLabels.line ~text:"x")' >labels.ml; OCAMLPATH=meta omlvm run -package log labels.ml
  log: x

So is one whose interface, which hid a weak type, was not installed.

  $ echo 'let last = ref None' >>meta/log/log_fmt.ml; OCAMLPATH=meta omlvm run -package log.fmt fmt.ml
  log: 7

The debugger finds types in a built program, once the library is gone.

  $ OCAMLPATH=dune3 omlvm build -package shop main.ml && rm -r dune3
  $ printf 'break Shop.Cart.total\nrun\nprint Cart Price.each\n' | omlvm debug main.omlb | grep -o 'Cart 7'
  Cart 7
