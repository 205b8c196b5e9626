(* Marshals random values with sharing and cycles. It prints a digest of the messages, and checks
   that the value read from each gives the same message again. *)

let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 40
let state = ref 12

let draw n =
  state := (!state * 0x2545F4914F6CDD1D) + 1442695040888963407;
  (!state lsr 24) mod n

(* Mostly next to a power of two, where the codes change. *)
let integer () =
  let magnitude = (1 lsl draw 63) + draw 3 - 1 in
  if draw 2 = 0 then magnitude else -magnitude

let size () = [| 0; 1; 2; 7; 8; 31; 32; 255; 256; draw 600 |].(draw 10)
let wide () = Int64.(add (shift_left (of_int (integer ())) (draw 2)) (of_int (draw 2)))
let real () = if draw 9 = 0 then infinity else float (integer ()) /. float (1 + draw 99)

module Ints = Set.Make (Int)
module Names = Map.Make (String)

type point = { x : float; y : float }

type value =
  | Nothing
  | Int of int
  | Float of float
  | Floats of float array
  | Point of point
  | Text of string
  | Int32 of int32
  | Int64 of int64
  | Nativeint of nativeint
  | List of value list
  | Array of value array
  | Variant of [ `A | `Long_name of value ]
  | Lazy of value Lazy.t
  | Lazy_float of float Lazy.t
  | Set of Ints.t
  | Map of value Names.t
  | Table of (int, value) Hashtbl.t
  | Queue of value Queue.t
  | Stack of value Stack.t
  | Cell of { mutable next : value }
  | Bigarray : ('a, 'b, 'c) Bigarray.Genarray.t -> value

let bigarray kind element =
  let dims = Array.init (1 + draw 3) (fun _ -> draw 4) in
  let make layout = Bigarray (Bigarray.Genarray.init kind layout dims (fun _ -> element ())) in
  if draw 2 = 0 then make Bigarray.c_layout else make Bigarray.fortran_layout

let complex () =
  let re = real () in
  { Complex.re; im = real () }

let any_bigarray () =
  let open Bigarray in
  let shift = draw 50 in
  match draw 13 with
  | 0 -> bigarray float32 real
  | 1 -> bigarray float64 real
  | 2 -> bigarray int8_signed integer
  | 3 -> bigarray int8_unsigned integer
  | 4 -> bigarray int16_signed integer
  | 5 -> bigarray int16_unsigned integer
  | 6 -> bigarray int32 (fun () -> Int64.to_int32 (wide ()))
  | 7 -> bigarray int64 wide
  | 8 -> bigarray int (fun () -> integer () asr shift)
  | 9 -> bigarray nativeint (fun () -> Nativeint.of_int (integer () asr shift))
  | 10 -> bigarray complex32 complex
  | 11 -> bigarray complex64 complex
  | _ -> bigarray char (fun () -> Char.chr (draw 256))

let text () = String.init (size ()) (fun _ -> Char.chr (draw 256))
let forced l = ignore (Lazy.force l); l
let made = ref [||]

let rec value depth =
  let v = fresh depth in
  if draw 4 = 0 then made := Array.append !made [| v |];
  v

and fresh depth =
  let each add = for i = 1 to draw 6 do add i (value (depth - 1)) done in
  match draw (if depth <= 0 then 13 else 22) with
  | 0 -> Nothing
  | 1 -> Int (integer ())
  | 2 -> Float (real () +. 1.)
  | 3 -> Floats (Array.init (size ()) (fun _ -> real ()))
  | 4 -> let x = real () in Point { x; y = real () }
  | 5 -> Text (text ())
  | 6 -> Int32 (Int64.to_int32 (wide ()))
  | 7 -> Int64 (wide ())
  | 8 -> Nativeint (Int64.to_nativeint (wide ()))
  | 9 -> any_bigarray ()
  | 10 -> Set (Ints.of_seq (Array.to_seq (Array.init (1 + draw 20) (fun _ -> integer ()))))
  | 11 -> Lazy_float (forced (lazy (real () +. 1.)))
  | 12 -> if Array.length !made = 0 then Nothing else !made.(draw (Array.length !made))
  | 13 -> List (Array.to_list (Array.init (draw 5) (fun _ -> value (depth - 1))))
  | 14 -> Array (Array.init (if depth = 1 then size () / 4 else draw 10) (fun _ -> value (depth - 1)))
  | 15 -> Variant (`Long_name (value (depth - 1)))
  | 16 -> Lazy (forced (lazy (value (depth - 1))))
  | 17 ->
    let map = ref Names.empty in
    each (fun i v -> map := Names.add (string_of_int (i * 7 mod 5)) v !map);
    Map !map
  | 18 ->
    let table = Hashtbl.create (draw 40) in
    each (fun i v -> Hashtbl.add table (i mod 4) v);
    Hashtbl.iter (fun _ _ -> ()) table;
    Table table
  | 19 -> let queue = Queue.create () in each (fun _ v -> Queue.add v queue); Queue queue
  | 20 -> let stack = Stack.create () in each (fun _ v -> Stack.push v stack); Stack stack
  | _ -> Cell { next = value (depth - 1) }

let describe v flags =
  match Marshal.to_string v flags with
  | exception Failure reason -> reason
  | message ->
    let again = Marshal.to_string (Marshal.from_string message 0 : value) flags in
    if again <> message then "read back differently"
    else Printf.sprintf "%d %s" (String.length message) (Digest.to_hex (Digest.string message))

let () =
  for _ = 1 to rounds do
    made := [||];
    let root = Array (Array.init 3 (fun _ -> value 2)) in
    print_endline (describe root [ Marshal.No_sharing ]);
    Array.iter (function Cell c -> c.next <- root | _ -> ()) !made;
    print_endline (describe root (if draw 8 = 0 then [ Marshal.Compat_32 ] else []))
  done
