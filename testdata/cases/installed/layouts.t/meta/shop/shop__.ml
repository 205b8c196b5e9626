module Cart = Shop__Cart

module Price = Shop__Price
