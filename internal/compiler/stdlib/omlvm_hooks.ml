type 'a hook = { mutable current : 'a }

let exit_actions : (unit -> unit) list hook = { current = [] }
let before_open : (string -> unit) hook = { current = (fun _ -> ()) }
