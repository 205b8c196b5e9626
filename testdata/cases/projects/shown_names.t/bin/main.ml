let faults = [ Till.Empty; Shop.Cart.Full 1 ]
let () = Till.takings := !Shop.Cart.items
