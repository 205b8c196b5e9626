let () =
  incr Cart.items;
  Printf.printf "%d %b\n" !Shop.Cart.items (Cart.Empty = Shop.Cart.Empty)
