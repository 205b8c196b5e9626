let counter = object method tick = () end
let step () = counter#tick
let () = step ()
let step () = counter#tick; counter#tick
let both () = List.iter (fun () -> counter#tick) [ () ]; List.iter (fun () -> counter#tick) [ () ]
let () = step (); both (); Other.step ()
let () = counter#tick
let () = counter#tick
