type 'a t = 'a CamlinternalLazy.t

exception Undefined = CamlinternalLazy.Undefined

external force : 'a t -> 'a = "%lazy_force"

let force_val = Omlvm_lazy.force_val
let is_val = Omlvm_lazy.is_forced
let from_fun f = lazy (f ())

let from_val = Omlvm_lazy.of_value
let map f x = lazy (f (force x))
let map_val f x = if is_val x then from_val (f (force x)) else map f x
let lazy_from_fun = from_fun
let lazy_from_val = from_val
let lazy_is_val = is_val
