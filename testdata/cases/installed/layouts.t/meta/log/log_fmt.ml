let sample = Log.line (string_of_int (Shop.Cart.total (Shop.Cart.Cart 1)))
