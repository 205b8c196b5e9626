(* Random calls on bigarrays of every kind and both layouts. An argument sets the rounds. *)
open Bigarray

let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 2

(* The draws of Random differ between the editions. *)
let state = ref 12345
let below n = state := (!state * 2862933555777941757 + 3037000493) land max_int; (!state lsr 20) mod n
let pick choices = choices.(below (Array.length choices))
let integer () = match below 3 with 0 -> below 600 - 300 | 1 -> below 140000 - 70000 | _ -> (below (1 lsl 40) lsl 23) + below 9
let wide () = Int64.(add (shift_left (of_int (integer ())) 1) 1L)

let real () =
  match below 4 with
  | 0 -> pick [| 0.; -0.; nan; infinity; neg_infinity; 1e300; 1e-300; 65520.; 0x1p-25; 0x1.8p-24 |]
  | 1 -> ldexp (float (below 8192 - 4096)) (below 48 - 38)
  | _ -> ldexp (float (integer ()) /. 7.) (below 60 - 50)

let show_real x = if x <> x then "nan" else Printf.sprintf "%h" x
let complex () = let re = real () in { Complex.re; im = real () }
let show_complex (z : Complex.t) = show_real z.re ^ "+" ^ show_real z.im

type subject = Subject : ('a, 'b) kind * (unit -> 'a) * ('a -> string) -> subject

let subjects = [
  Subject (float32, real, show_real);
  Subject (float64, real, show_real);
  Subject (complex32, complex, show_complex);
  Subject (complex64, complex, show_complex);
  Subject (int8_signed, integer, string_of_int);
  Subject (int8_unsigned, integer, string_of_int);
  Subject (int16_signed, integer, string_of_int);
  Subject (int16_unsigned, integer, string_of_int);
  Subject (int, integer, string_of_int);
  Subject (int32, (fun () -> Int64.to_int32 (wide ())), Int32.to_string);
  Subject (int64, wide, Int64.to_string);
  Subject (nativeint, (fun () -> Int64.to_nativeint (wide ())), Nativeint.to_string);
  Subject (char, (fun () -> Char.chr (below 256)), Char.escaped);
]

(* Accesses at a type that tells the kind and the layout, which the compiler puts in line. *)
let typed_get : type a b. (a, b, c_layout) Array1.t -> int -> a = fun v i ->
  match Array1.kind v with
  | Float32 -> v.{i} | Float64 -> v.{i} | Complex32 -> v.{i} | Complex64 -> v.{i}
  | Int8_signed -> v.{i} | Int8_unsigned -> v.{i} | Int16_signed -> v.{i} | Int16_unsigned -> v.{i}
  | Int -> v.{i} | Int32 -> v.{i} | Int64 -> v.{i} | Nativeint -> v.{i} | _ -> v.{i}

let typed_set : type a b. (a, b, fortran_layout) Array1.t -> int -> a -> unit = fun v i x ->
  match Array1.kind v with
  | Float32 -> v.{i} <- x | Float64 -> v.{i} <- x | Complex32 -> v.{i} <- x | Complex64 -> v.{i} <- x
  | Int8_signed -> v.{i} <- x | Int8_unsigned -> v.{i} <- x | Int16_signed -> v.{i} <- x
  | Int16_unsigned -> v.{i} <- x | Int -> v.{i} <- x | Int32 -> v.{i} <- x | Int64 -> v.{i} <- x
  | Nativeint -> v.{i} <- x | _ -> v.{i} <- x

let count a = Array.fold_left ( * ) 1 (Genarray.dims a)
let flat a = reshape_1 a (count a)
let join f items = String.concat "," (List.map f (Array.to_list items))
let shape () = Array.init (pick [| 1; 1; 2; 2; 3; 3; 4 |]) (fun _ -> if below 12 = 0 then 0 else 1 + below 4)

let exercise (type a b c) (kind : (a, b) kind) (layout : c layout) (draw : unit -> a) show =
  let first = match layout with C_layout -> 0 | Fortran_layout -> 1 in
  let fresh dims =
    if dims = [||] then genarray_of_array0 (Array0.of_value kind layout (draw ()))
    else Genarray.init kind layout dims (fun _ -> draw ()) in
  let views = ref [| fresh (shape ()) |] in
  let keep view = views := Array.append !views [| view |]; join string_of_int (Genarray.dims view) in
  let index n = if below 12 = 0 then pick [| first - 1; first + n; min_int; max_int |] else first + below (max n 1) in
  let sub (a : (a, b, c) Genarray.t) start n : (a, b, c) Genarray.t =
    match layout with C_layout -> Genarray.sub_left a start n | Fortran_layout -> Genarray.sub_right a start n in
  let call (a : (a, b, c) Genarray.t) =
    let dims = Genarray.dims a in
    let rank = Array.length dims and at = Array.map index dims in
    let slowest = if first = 0 then 0 else rank - 1 in
    match below 16, at with
    | 0, _ -> show (Genarray.get a at)
    | 1, _ -> Genarray.set a at (draw ()); "set"
    | 2, [||] -> show (Array0.get (array0_of_genarray a))
    | 2, [| i |] -> show (array1_of_genarray a).{i}
    | 2, [| i; j |] -> show (array2_of_genarray a).{i, j}
    | 2, [| i; j; k |] -> show (array3_of_genarray a).{i, j, k}
    | 2, [| i; j; k; l |] -> show a.{i, j, k, l}
    | 3, [||] -> Array0.set (array0_of_genarray a) (draw ()); "set0"
    | 3, [| i |] -> (array1_of_genarray a).{i} <- draw (); "set1"
    | 3, [| i; j |] -> (array2_of_genarray a).{i, j} <- draw (); "set2"
    | 3, [| i; j; k |] -> (array3_of_genarray a).{i, j, k} <- draw (); "set3"
    | 3, [| i; j; k; l |] -> a.{i, j, k, l} <- draw (); "set4"
    | 4, _ -> show (typed_get (Array1.change_layout (flat a) c_layout) (index (count a) - first))
    | 5, _ ->
      let i = index (count a) - first + 1 in
      typed_set (Array1.change_layout (flat a) fortran_layout) i (draw ()); "typed"
    | (6 | 7), _ when rank > 0 -> let n = below 4 - below 2 in keep (sub a at.(slowest) n)
    | 8, _ ->
      let n = below (rank + 1) in
      keep ((match layout with
        | C_layout -> Genarray.slice_left a (Array.sub at 0 n)
        | Fortran_layout -> Genarray.slice_right a (Array.sub at (rank - n) n)) : (a, b, c) Genarray.t)
    | 9, _ -> keep (reshape a (pick [| [| count a |]; [| 2; count a / 2 |]; [| count a / 3; 1; 3 |] |]))
    | 10, _ -> if below 3 = 0 then Genarray.fill a (draw ()); string_of_int (Genarray.size_in_bytes a)
    | 11, _ -> Genarray.blit (pick !views) a; "blit"
    | 12, _ ->
      let all = flat a and n = below (count a + 1) in
      let part () = Array1.sub all (first + below (count a - n + 1)) n in
      let source = part () in
      Array1.blit source (part ()); "overlap"
    | 13, _ ->
      let b = fresh dims in
      if below 2 = 0 then Genarray.blit a b;
      Printf.sprintf "%d %b %b %b" (compare a b) (a = b) (a < b) (a >= b)
    | 14, _ -> let b = pick !views in Printf.sprintf "%d %b %b" (compare (a, 1) (b, 2)) (a <> b) (a > b)
    | _ -> string_of_int (Hashtbl.hash (a, 0))
  in
  for _ = 1 to 24 do
    print_string (try call (pick !views) with Invalid_argument text -> text);
    print_char ';'
  done;
  let root = flat !views.(0) in
  print_endline (join show (Array.init (Array1.dim root) (fun i -> root.{first + i})))

let () =
  for _ = 1 to rounds do
    subjects |> List.iter (fun (Subject (kind, draw, show)) ->
      exercise kind c_layout draw show;
      exercise kind fortran_layout draw show)
  done
