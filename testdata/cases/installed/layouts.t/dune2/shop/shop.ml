module Cart = Cart
