open Effect
open Effect.Shallow

type _ Effect.t += Send : int -> unit Effect.t | Receive : int Effect.t | Log : string -> unit Effect.t

(* Two handlers take turns, so that sends and receives must alternate. *)
let rec sending : type a. (a, unit) continuation -> a -> unit = fun k v ->
  continue_with k v
    { retc = (fun () -> print_endline "done");
      exnc = (fun e -> print_endline (Printexc.to_string e));
      effc = (fun (type b) (e : b Effect.t) ->
        match e with
        | Send n -> Some (fun (k : (b, _) continuation) -> receiving n k ())
        | Receive -> Some (fun (k : (b, _) continuation) -> refuse k)
        | _ -> None) }

and receiving : type a. int -> (a, unit) continuation -> a -> unit = fun n k v ->
  continue_with k v
    { retc = (fun () -> print_endline "unread");
      exnc = raise;
      effc = (fun (type b) (e : b Effect.t) ->
        match e with Receive -> Some (fun (k : (b, _) continuation) -> sending k (2 * n)) | _ -> None) }

and refuse : type a. (a, unit) continuation -> unit = fun k ->
  discontinue_with k Exit { retc = ignore; exnc = (fun _ -> print_endline "refused"); effc = (fun _ -> None) }

let round n =
  perform (Send n);
  perform (Log "between");
  Printf.printf "%d\n" (perform Receive)

let logged f = try f () with effect Log text, k -> print_endline text; Deep.continue k ()
let () = logged (fun () -> sending (fiber (List.iter round)) [ 1; 2; 3 ])
let () = sending (fiber (fun () -> ignore (perform Receive))) ()
let () = sending (fiber (fun n -> perform (Send n))) 1

(* A fiber that has not started can be discontinued, and only once. *)
let () =
  let k = fiber (fun () -> print_endline "never") in
  refuse k;
  try sending k () with Continuation_already_resumed -> print_endline "used"
