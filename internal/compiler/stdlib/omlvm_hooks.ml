type 'a hook = { mutable current : 'a }

let exit_actions : (unit -> unit) list hook = { current = [] }
let before_open : (string -> unit) hook = { current = (fun _ -> ()) }

type awaited = Ready | Timed_out | Interrupted | Closed
type threads = { await : int array -> awaited; before_close : int -> unit }

let threads : threads option hook = { current = None }
let await terms = match threads.current with Some { await; _ } -> await terms | None -> Ready
let await_retry () = match await [| -1; 1 |] with _ -> ()
