open Effect
open Effect.Deep

type _ Effect.t += Ask : int Effect.t | Tell : string -> unit Effect.t | Other : unit Effect.t

let say format = Printf.printf (format ^^ "\n")
let failure f = match f () with _ -> say "no exception" | exception e -> say "%s" (Printexc.to_string e)

(* The cases for values and exceptions lie outside the handler. *)
let () =
  let inner () =
    match perform Ask with
    | n -> n + perform Ask
    | effect Ask, k -> continue k 1
  in
  say "%d" (try inner () with effect Ask, k -> continue k 10)

(* An effect passes handlers that have no case for it, or whose guards fail. *)
let () =
  let rec nest n =
    if n = 0 then perform Ask
    else try nest (n - 1) with effect Other, k -> continue k () | effect Ask, k when n = 40 -> 1000 + continue k n
  in
  say "%d" (nest 50)

(* What follows a continue runs after the rest of the computation. *)
let () =
  try List.iter (fun s -> perform (Tell s)) [ "a"; "b"; "c" ]
  with effect Tell s, k -> continue k (); say "%s" s

(* discontinue raises at the perform, even through other handlers. *)
let () =
  let body () = Fun.protect ~finally:(fun () -> say "finally") (fun () -> perform Ask) in
  let middle () = try body () with effect Other, k -> continue k () | Not_found -> 7 in
  say "%d" (try middle () with effect Ask, k -> discontinue k Not_found)

(* Unhandled is raised at the perform too. *)
let () =
  failure (fun () -> perform (Tell "lost"));
  say "%d" (try (try perform Ask with Unhandled Ask -> 3) with effect Other, k -> continue k ())

let () =
  failure (fun () -> try perform Ask with effect Ask, k -> continue k 1 + continue k 2);
  failure (fun () -> try perform Ask with effect Ask, k -> ignore (continue k 1); discontinue k Exit)

(* A handler's own exception does not reach its exception cases. *)
let () = failure (fun () -> try perform Ask with Exit -> 0 | effect Ask, _ -> raise Exit)

(* The functions of Deep. *)
let () =
  let handler =
    { retc = string_of_int;
      exnc = Printexc.to_string;
      effc = (fun (type a) (e : a Effect.t) ->
        match e with Ask -> Some (fun (k : (a, _) continuation) -> "<" ^ continue k 2 ^ ">") | _ -> None) }
  in
  say "%s" (match_with (fun n -> n * perform Ask * perform Ask) 5 handler);
  say "%s" (match_with (fun () -> perform Other; 0) () handler);
  say "%d" (try_with perform Ask { effc = (fun _ -> Some (fun _ -> 9)) })

(* A continuation is opaque. *)
let () =
  try perform Other
  with effect Other, k ->
    failure (fun () -> k = k);
    failure (fun () -> Marshal.to_string k []);
    say "%b" (Hashtbl.hash k = Hashtbl.hash k)

(* Floats and objects are kept across a switch. *)
class counter = object
  val mutable total = 0.5
  method add = try total <- total +. float (perform Ask) with effect Ask, k -> total <- 100.; continue k 2
  method total = total
end

let () =
  let c = new counter in
  c#add;
  say "%g" c#total
