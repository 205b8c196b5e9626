(* Uses a forged value at a type that it does not have. The arguments choose the use, the
   forgery, and how many honest uses come first. With none, it lists the first two. *)

let opaque x = Obj.repr (Sys.opaque_identity x)

(* The word two bytes further for each unit of [n]. A block's offset stays a block's. *)
let moved x n = Obj.repr ((Obj.obj (opaque x) : int) + n)

(* A block, inside a string, with the greatest length. *)
let endless tag =
  let header = Bytes.make 24 '\255' in
  Bytes.set_uint16_le header 0 tag;
  moved header 4

(* The bits of a float, taken for a value. *)
let word bits = (Obj.obj (opaque (Int64.float_of_bits bits)) : Obj.t ref).contents

let forgeries = [
  "a small integer", (fun () -> opaque 3);
  "a negative integer", (fun () -> opaque (-100_000));
  "max_int", (fun () -> opaque max_int);
  "the word 0", (fun () -> word 0L);
  "an address of the host", (fun () -> word 0xc0_0000_0000L);
  "a negative offset", (fun () -> word (-8L));
  "a misaligned block", (fun () -> moved (ref 1) 1);
  "free space", (fun () -> moved (ref 1) 4096);
  "a string", (fun () -> opaque (String.concat "" [ "%s%"; "a%(%Ld" ]));
  "a float", (fun () -> opaque (sqrt (Sys.opaque_identity 2.)));
  "an empty array", (fun () -> opaque [||]);
  "a tuple of integers", (fun () -> opaque (Array.init 8 (fun i -> (i - 4) * 1000)));
  "a closure", (fun () -> let r = ref 0 in opaque (fun a b c -> !r + a + b + c));
  "an object", (fun () -> opaque (object val x = 1 method other = x end));
  "a cycle", (fun () -> let a = Array.make 4 (opaque 0) in Array.fill a 0 4 (opaque a); opaque a);
  "an endless array", (fun () -> endless 0);
  "an endless string", (fun () -> endless Obj.string_tag);
  "an endless float array", (fun () -> endless Obj.double_array_tag);
  "an endless object", (fun () -> endless Obj.object_tag);
]

(* A use has an honest value, and a function of its type. *)
let use name (honest : 'a) (f : 'a -> 'b) =
  name, (Obj.repr honest, fun v -> ignore (Sys.opaque_identity (f (Obj.obj v))))

type record = { a : int; mutable b : string; c : float }
type flat = { mutable x : float; y : float }
type variant = A | B | C of int | D of string * variant
exception E of string

class counter = object (self)
  val mutable n = 0
  method add k = n <- n + k; self#get
  method get = n
  method copy = {< n = 1 >}
end

module type S = sig val f : int -> int class c : counter end
module Strings = Map.Make (String)

let rec lengths (s, n) = if n = 0 then 0 else String.length s + lengths (s, n - 1)
let cell grid x y = try grid.(x).(y) with Invalid_argument _ -> 0

let uses = [
  use "record" { a = 1; b = "b"; c = 2. } (fun r -> r.b <- string_of_int r.a; { r with a = 2 }, r.c +. 1.);
  use "flat record" { x = 1.; y = 2. } (fun r -> r.x <- r.y +. 1.; { r with y = 0. });
  use "match" (D ("s", C 1)) (function A -> 0 | B -> 1 | C n -> n | D (s, C n) -> String.length s + n | D _ -> 2);
  use "polymorphic variant" (`B 1) (function `A -> 0 | `B n -> n | `C s -> String.length s);
  use "match on a string" "b" (function "a" -> 1 | "b" -> 2 | _ -> 3);
  use "array" [| "a"; "b" |] (fun a -> a.(Array.length a - 1) <- a.(0); Array.append a a);
  use "float array" [| 1.; 2. |] (fun a -> a.(Array.length a - 1) <- a.(0) +. 1.; Array.copy a);
  use "array in a loop" (Array.make 20 1) (fun a -> for i = 0 to 19 do a.(i * (Array.length a / 20)) <- i done);
  use "bytes in a loop" (Bytes.make 20 'a') (fun b -> for i = 0 to 19 do Bytes.set b (i * (Bytes.length b / 20)) 'b' done);
  use "matrix in a loop" [| Array.make 20 1. |] (fun m -> for i = 0 to 19 do m.(0).(i) <- m.(0).(19 - i) +. 1. done);
  use "index in a loop" 1 (fun i -> let a = Sys.opaque_identity (Array.make 2 0) in for j = 0 to 19 do a.(i) <- j done);
  use "tuple that is merged" (1, 2) (fun p -> let a, b = if Sys.opaque_identity true then p else 3, Sys.opaque_identity 4 in a + b);
  use "tuple that is passed" ("s", 3) (fun p -> lengths (fst p, 3) + lengths p);
  use "matrix under a handler" [| [| 1 |] |] (fun m -> cell m 0 0 + cell m (Array.length m - 1) 0);
  use "unchecked index" 1 (fun i -> let a = Array.make 2 "a" in Array.unsafe_set a i (Array.unsafe_get a i ^ "b"); a);
  use "unchecked position" 1 (fun i -> let b = Bytes.make 4 'a' in Bytes.unsafe_set b i 'b'; Bytes.unsafe_blit b 0 b i 2);
  use "Obj.set_field" (Obj.repr (ref 0)) (fun o -> Obj.set_field o (Obj.size o - 1) (Obj.dup o); Obj.tag o);
  use "bytes" (Bytes.make 9 'a') (fun b -> Bytes.set_int64_le b (Bytes.length b - 8) 1L; Bytes.sub b 1 2);
  use "string" "a b" (fun s -> String.index_opt s 'b', String.escaped s, Digest.string s);
  use "boxed numbers" (1L, 2.) (fun (n, x) -> Int64.to_string (Int64.succ n), string_of_float x);
  use "bigarray" Bigarray.(Array1.of_array float32 c_layout [| 1.; 2. |])
    (fun a -> Bigarray.Array1.(a.{dim a - 1} <- a.{0}; fill (sub a 0 1) 3.; blit a a));
  use "call" (fun a b -> a + b) (fun f -> let g = f 1 in g 2 + f 3 4);
  use "send" (new counter) (fun o -> o#add 1 + o#copy#get);
  use "copy of an object" (new counter) (fun o -> (Oo.copy o)#get + Oo.id o);
  use "module" (module struct let f = succ class c = counter end : S) (fun (module M : S) -> M.f (new M.c)#get);
  use "inherited class" (module struct let f = succ class c = counter end : S)
    (fun (module M : S) -> (object inherit M.c as super method! get = super#get + 1 end)#add 1);
  use "lazy" (lazy (Sys.opaque_identity 1)) (fun l -> Lazy.force l + 1);
  use "handler" (E "e") (fun e -> try raise e with E s -> String.length s);
  use "exception's text" (E "e") (fun e -> Printexc.to_string e);
  use "backtrace" (Printexc.get_callstack 2) Printexc.raw_backtrace_to_string;
  use "comparison" (D ("s", A)) (fun v -> v = v, compare v (D ("s", B)), Hashtbl.hash v);
  use "list" [ "a"; "b" ] (fun l -> String.concat "," l, Array.of_list l);
  use "table" (Hashtbl.create 1) (fun t -> Hashtbl.replace t "key" 1; Hashtbl.find t "key");
  use "map" (Strings.singleton "a" 1) (fun m -> Strings.add "b" 2 m);
  use "buffer" (Buffer.create 4) (fun b -> Buffer.add_string b "some text"; Buffer.add_char b '!'; Buffer.contents b);
  use "format" (format_of_string "%d %s") (fun format -> Printf.sprintf format 1 "s");
  use "argument of a format" "s" (fun s -> Printf.sprintf "%5s %S" s s, Format.asprintf "@[%s@]" s);
  use "format of Scanf" (format_of_string "%d") (fun format -> Scanf.sscanf "12" format succ);
  use "output channel" stderr (fun c -> output_string c "text"; output_char c '!'; flush c);
  use "input channel" stdin (fun c -> input c (Bytes.create 4) 0 4, try input_line c with End_of_file -> "");
]

let () =
  match Sys.argv with
  | [| _; use; forgery; warm_ups |] ->
    let honest, f = List.assoc use uses in
    for _ = 1 to int_of_string warm_ups do f honest done;
    print_string "forging"; flush stdout;
    f (List.assoc forgery forgeries ());
    Gc.full_major ()
  | _ ->
    print_endline (String.concat "," (List.map fst uses));
    print_string (String.concat "," (List.map fst forgeries))
