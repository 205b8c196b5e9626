module Cart = Cart
module Aisle = Aisle
