(* A stream is a queue of what has been looked at, followed by the sources of the rest. *)

type 'a t = { mutable taken : int; mutable ahead : 'a list; mutable sources : 'a source list }

and 'a source =
  | Items of 'a list
  | Producer of (int -> 'a option)
  | Postponed of (unit -> 'a t)

external any_type : unit t -> 'a = "%identity"

exception Failure
exception Error of string

let of_source source = { taken = 0; ahead = []; sources = [ source ] }
let from produce = of_source (Producer produce)
let of_list items = { taken = 0; ahead = items; sources = [] }

let of_string s =
  let next = ref 0 in
  from (fun _ -> if !next < String.length s then (incr next; Some s.[!next - 1]) else None)

let of_bytes b = of_string (Bytes.unsafe_to_string b)

let of_channel ic =
  from (fun _ -> match input_char ic with c -> Some c | exception End_of_file -> None)

let contents s = Items s.ahead :: s.sources

let rec peek s =
  match s.ahead, s.sources with
  | item :: _, _ -> Some item
  | [], [] -> None
  | [], source :: later ->
    (match source with
     | Items items -> s.ahead <- items; s.sources <- later
     | Postponed make -> s.sources <- contents (make ()) @ later
     | Producer produce ->
       match produce s.taken with Some item -> s.ahead <- [ item ] | None -> s.sources <- later);
    peek s

let junk s =
  if peek s != None then begin
    s.ahead <- List.tl s.ahead;
    s.taken <- s.taken + 1
  end

let next s = match peek s with Some item -> junk s; item | None -> raise Failure
let empty s = if peek s != None then raise Failure
let count s = s.taken
let rec iter f s = match peek s with Some item -> junk s; f item; iter f s | None -> ()

let npeek n s =
  let rec take n seen = if n <= 0 || peek s == None then seen else take (n - 1) (next s :: seen) in
  let taken = s.taken in
  let seen = take n [] in
  if seen != [] then begin
    s.ahead <- List.rev_append seen s.ahead;
    s.taken <- taken
  end;
  List.rev seen

(* Without elements or sources nothing is ever assigned, so one stream serves every type. *)
let sempty = any_type (of_list ([] : unit list))
let iapp a b = { taken = 0; ahead = a.ahead; sources = a.sources @ contents b }
let ising item = of_list [ item ]
let icons item s = iapp (ising item) s

let slazy make =
  let made = lazy (make ()) in
  of_source (Postponed (fun () -> Lazy.force made))

let lapp make s = iapp (slazy make) s
let lsing make = slazy (fun () -> ising (make ()))
let lcons make s = iapp (lsing make) s

let dump print s =
  print_string ("{count = " ^ string_of_int s.taken ^ "; data = ");
  List.iter (fun item -> print_string "Scons ("; print item; print_string ", ") s.ahead;
  print_string (match s.sources with [] -> "Sempty" | Producer _ :: _ -> "Sgen" | _ -> "Slazy");
  List.iter (fun _ -> print_char ')') s.ahead;
  print_string "}";
  print_newline ()
