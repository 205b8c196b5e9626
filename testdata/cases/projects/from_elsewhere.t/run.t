A program sees its files named from the top of the project, wherever it is built from.

  $ omlvm run app
  bin/main.ml lib/cart.ml lib/cart.ml
  $ omlvm run "$PWD/app"
  bin/main.ml lib/cart.ml lib/cart.ml
  $ cd app/bin && omlvm run
  bin/main.ml lib/cart.ml lib/cart.ml

A link may lead into the project.

  $ ln -s app/bin link && omlvm run link
  bin/main.ml lib/cart.ml lib/cart.ml
  $ omlvm run link/main.ml
  bin/main.ml lib/cart.ml lib/cart.ml

A link in the project is a folder of it, wherever it leads.

  $ mkdir other && echo '(lang dune 3.0)' >other/dune-project && mv app/bin other && ln -s ../other/bin app/bin
  $ omlvm run app/bin
  bin/main.ml lib/cart.ml lib/cart.ml
