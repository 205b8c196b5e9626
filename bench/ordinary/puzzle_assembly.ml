(* Interprets a register machine whose instructions are lists of words. *)
module Registers = Map.Make (String)

let program =
  "set a 1\nset n 330000\nmul a 31\nadd a n\nmod a 1000003\nadd sum a\nadd n -1\njgz n -5"
  |> String.split_on_char '\n' |> List.map (String.split_on_char ' ') |> Array.of_list

let value registers word =
  match int_of_string_opt word with
  | Some n -> n
  | None -> Option.value (Registers.find_opt word registers) ~default:0

let rec run pc registers =
  let apply f r x = run (pc + 1) (Registers.add r (f (value registers r) (value registers x)) registers) in
  if pc >= Array.length program then registers
  else
    match program.(pc) with
    | [ "set"; r; x ] -> apply (fun _ x -> x) r x
    | [ "add"; r; x ] -> apply ( + ) r x
    | [ "mul"; r; x ] -> apply ( * ) r x
    | [ "mod"; r; x ] -> apply ( mod ) r x
    | [ "jgz"; r; x ] -> run (pc + if value registers r > 0 then value registers x else 1) registers
    | _ -> failwith "unknown instruction"

let () = Registers.iter (Printf.printf "%s = %d\n") (run 0 Registers.empty)
