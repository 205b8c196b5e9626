let one = Shop.Cart.make 1
