(* Bigarray's failures, its order of initialisation, and comparison and hashing. *)
open Bigarray

let attempt name f = Printf.printf "%s: %s\n" name (try ignore (f ()); "ok" with e -> Printexc.to_string e)
let zeros layout dims = let a = Genarray.create int layout dims in Genarray.fill a 0; a
let c = zeros c_layout and fortran = zeros fortran_layout

let () =
  attempt "negative" (fun () -> c [| max_int; max_int; -1 |]);
  attempt "16 dimensions" (fun () -> c (Array.make 16 1));
  attempt "17 dimensions" (fun () -> c (Array.make 17 1));
  attempt "too many bytes" (fun () -> c [| 1 lsl 61 |]);
  attempt "too many for a string" (fun () -> c [| 1 lsl 56 |]);
  attempt "a product that wraps" (fun () -> c [| 1 lsl 32; 1 lsl 32 |]);
  attempt "huge but empty" (fun () -> c [| 0; max_int; max_int |]);
  attempt "nth_dim" (fun () -> Genarray.nth_dim (c [| 1 |]) 1);
  attempt "nth_dim -1" (fun () -> Genarray.nth_dim (c [| 1 |]) (-1));
  attempt "get" (fun () -> Genarray.get (c [| 1; 1 |]) [| 0 |]);
  attempt "set" (fun () -> Genarray.set (c [| 1 |]) [| 0; 0 |] 0);
  attempt "sub" (fun () -> Genarray.sub_left (c [| 1; 1 |]) max_int max_int);
  attempt "empty sub at the end" (fun () -> Genarray.sub_right (fortran [| 1; 2 |]) 3 0);
  attempt "slice" (fun () -> Genarray.slice_left (c [| 1 |]) [| 0; 0 |]);
  attempt "empty slice" (fun () -> Genarray.slice_right (fortran [| 0; 1 |]) [| 1 |]);
  attempt "blit" (fun () -> Genarray.blit (c [| 1 |]) (c [| 1; 1 |]));
  attempt "reshape" (fun () -> reshape (c [| 2 |]) [| -1; -2 |]);
  attempt "reshape to 17" (fun () -> reshape (c [| 1 |]) (Array.make 17 1));
  attempt "rank 0" (fun () -> array0_of_genarray (c [| 1 |]));
  attempt "rank 1" (fun () -> array1_of_genarray (c [||]));
  attempt "rank 2" (fun () -> array2_of_genarray (c [||]));
  attempt "rank 3" (fun () -> array3_of_genarray (c [||]));
  attempt "ragged rows" (fun () -> Array2.of_array int c_layout [| [| 1 |]; [||] |]);
  attempt "ragged planes" (fun () -> Array3.of_array int c_layout [| [| [| 1 |] |]; [||] |]);
  attempt "ragged rows of a plane" (fun () -> Array3.of_array int c_layout [| [| [| 1 |] |]; [| [||] |] |]);
  attempt "no planes" (fun () -> Array3.of_array int c_layout [||])

let visit indices = List.iter print_int indices; print_char ' '; 0

let initialise layout =
  ignore (Genarray.init int layout [| 2; 2 |] (fun i -> visit (Array.to_list i)));
  ignore (Genarray.init int layout [||] (fun _ -> visit [ 9 ]));
  ignore (Array1.init int layout 2 (fun i -> visit [ i ]));
  ignore (Array2.init int layout 2 2 (fun i j -> visit [ i; j ]));
  ignore (Array3.init int layout 2 2 2 (fun i j k -> visit [ i; j; k ]));
  print_newline ()

let () = initialise c_layout; initialise fortran_layout

let () =
  let cube = Array3.of_array int fortran_layout [| [| [| 1; 2; 3 |]; [| 4; 5; 6 |] |] |] in
  let turned = Array3.change_layout cube c_layout in
  Printf.printf "%d %d %d, %d %d\n" (Array3.dim1 turned) (Array3.dim2 turned) (Array3.dim3 turned)
    turned.{2, 0, 0} (Array3.size_in_bytes cube);
  Printf.printf "%d %d %d %d\n" (Array3.slice_right_1 cube 2 3).{1} (Array3.slice_right_2 cube 2).{1, 2}
    (Array3.slice_left_1 turned 1 0).{0} (Array3.slice_left_2 turned 2).{1, 0};
  let grid = Array2.of_array int fortran_layout [| [| 1; 2 |]; [| 3; 4 |] |] in
  Printf.printf "%d %b\n" (Array0.get (Array1.slice (Array2.slice_right grid 2) 1))
    (Array2.change_layout grid fortran_layout == grid)

let () =
  let mixed a b = compare (Obj.repr a) (Obj.repr b) in
  Printf.printf "%d %d %d %d %d\n" (compare (c [| 1 |]) (c [| 1; 1 |])) (compare (c [| 2; 1 |]) (c [| 1; 3 |]))
    (mixed (c [| 0 |]) (fortran [| 0 |])) (mixed (c [| 0 |]) (Genarray.create float64 c_layout [| 0 |]))
    (Obj.tag (Obj.repr (c [||])))

(* The hash looks at so many elements. *)
let hashed kind zero one =
  let a = Array1.create kind c_layout 300 in
  let hash_with i = Array1.fill a zero; a.{i} <- one; Hashtbl.hash a in
  let plain = hash_with 299 in
  Printf.printf "%d " (List.length (List.filter (fun i -> hash_with i <> plain) (List.init 300 Fun.id)))

let () =
  hashed float32 0. 1.; hashed float64 0. 1.; hashed int8_signed 0 1; hashed int16_unsigned 0 1;
  hashed int32 0l 1l; hashed int64 0L 1L; hashed int 0 1; hashed nativeint 0n 1n;
  hashed complex32 Complex.zero Complex.i; hashed complex64 Complex.zero Complex.i;
  print_newline ()
