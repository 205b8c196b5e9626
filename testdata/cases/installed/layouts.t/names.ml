let cart = Shop.Cart.Cart 1
let total = Shop.Cart.total
