(* Reads JSON by recursive descent, and writes it back. *)
type json = Null | Number of float | Text of string | Items of json list | Fields of (string * json) list

let rec write out = function
  | Null -> Buffer.add_string out "null"
  | Number x -> Printf.bprintf out "%.12g" x
  | Text s -> Printf.bprintf out "%S" s
  | Items items -> Printf.bprintf out "[%a]" (separated write) items
  | Fields fields -> Printf.bprintf out "{%a}" (separated (fun out (k, v) -> Printf.bprintf out "%S:%a" k write v)) fields

and separated : 'a. (Buffer.t -> 'a -> unit) -> Buffer.t -> 'a list -> unit =
 fun item out -> List.iteri (fun i x -> if i > 0 then Buffer.add_char out ','; item out x)

let parse text =
  let at = ref 0 in
  let take keep =
    let start = !at in
    while keep text.[!at] do incr at done;
    String.sub text start (!at - start)
  in
  let quoted () = incr at; let s = take (( <> ) '"') in incr at; s in
  let rec sequence : 'a. (unit -> 'a) -> 'a list =
   fun item ->
    incr at;
    let first = item () in
    if text.[!at] = ',' then first :: sequence item else (incr at; [ first ])
  in
  let rec value () =
    match text.[!at] with
    | 'n' -> at := !at + 4; Null
    | '"' -> Text (quoted ())
    | '[' -> Items (sequence value)
    | '{' -> Fields (sequence (fun () -> let key = quoted () in incr at; (key, value ())))
    | _ -> Number (float_of_string (take (String.contains "0123456789+-.e")))
  in
  value ()

let () =
  let record i = Fields [ ("id", Number (float i)); ("name", Text ("user" ^ string_of_int i)); ("at", Items [ Number (float i /. 8.); Null ]) ] in
  let document = Items (List.init 2000 record) and same = ref 0 in
  for _ = 1 to 100 do
    let out = Buffer.create 256 in
    write out document;
    if parse (Buffer.contents out) = document then incr same
  done;
  Printf.printf "%d\n" !same
