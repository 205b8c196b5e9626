let () = print_int (Shop.Cart.total (Shop.Cart.Cart 2))
