(* Each match reads one place twice, and finds None only the second time. OCaml 4.13
   takes the contents of that None and crashes; no case applies, so the match fails. *)
type pair = { flag : bool; mutable held : string option }

let attempt f = print_endline (try f () with Match_failure (_, line, _) -> "no case at line " ^ string_of_int line)

let () = attempt (fun () ->
  let p = { flag = true; held = Some "text" } in
  match p with
  | { flag = false; _ } -> "unset"
  | { held = None; _ } -> "none"
  | _ when (p.held <- None; false) -> "guard"
  | { flag = true; held = Some s } -> s)

let () = attempt (fun () ->
  let r = ref (Some "text") in
  match Some r, lazy (r := None; true) with
  | Some { contents = None }, _ -> "none"
  | _, lazy false -> "false"
  | Some { contents = Some s }, _ -> s
  | None, _ -> "absent")
