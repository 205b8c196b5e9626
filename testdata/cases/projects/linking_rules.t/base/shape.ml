type t = Dot

let () = print_endline "base.shape"
