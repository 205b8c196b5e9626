let word = "plain"

external tick : unit -> unit = "half_clock"

let clock () = tick ()
