let named : (string * Obj.t) list ref = ref []
let register name v = named := (name, Obj.repr v) :: List.remove_assoc name !named
let register_exception name (exn : exn) = register name (Obj.Extension_constructor.of_val exn)
