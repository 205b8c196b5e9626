The toplevel sees the libraries of the project around it, whatever is wrong with the others.

  $ cd shop && echo '#require "shop";; Other.one, Shop.Cart.make 2;;' | omlvm repl
  - : Shop.Cart.t * Shop.Cart.t = (Shop.Cart.Item 1, Shop.Cart.Item 2)

Given a folder, it sees those in it, and says why any is left out.

  $ echo 'Shop.Cart.make 2;; Other.one;;' | omlvm repl shop | grep '^-\|^Error'
  - : Shop.Cart.t = Shop.Cart.Item 2
  Error: Unbound module Other
  $ omlvm repl broken </dev/null 2>&1 | grep -c '^Error.*nowhere'
  1
