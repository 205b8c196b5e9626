val go : unit -> unit
