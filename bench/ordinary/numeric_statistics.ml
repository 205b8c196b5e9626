(* Sorts samples, and takes their quantiles, histogram and clusters. *)
let nearest centres x =
  let distance c = abs_float (c -. x) in
  List.fold_left (fun best c -> if distance c < distance best then c else best) infinity centres

let improve samples centres =
  let members = Hashtbl.create 8 in
  ArrayLabels.iter samples ~f:(fun x ->
      let centre = nearest centres x in
      let sum, count = try Hashtbl.find members centre with Not_found -> (0., 0) in
      Hashtbl.replace members centre (sum +. x, count + 1));
  ListLabels.map centres ~f:(fun c -> let sum, count = Hashtbl.find members c in sum /. float count)

let () =
  Random.init 9;
  let samples = Array.init 250_000 (fun i -> float (i mod 4 * 10) +. Random.float 6. +. Random.float 6.) in
  let sorted = Array.copy samples and bins = Array.make 11 0 in
  Array.sort compare sorted;
  List.iter (fun q -> Printf.printf "%.4f " sorted.(int_of_float (floor (q *. 249_999.)))) [ 0.1; 0.5; 0.9 ];
  Array.iter (fun x -> let bin = int_of_float (ceil (x /. 4.2)) in bins.(bin) <- bins.(bin) + 1) samples;
  Array.iter (Printf.printf "%d ") bins;
  let centres = ref [ 1.; 8.; 20.; 40. ] in
  for _ = 1 to 10 do
    centres := improve samples !centres
  done;
  print_endline (String.concat " " (List.map string_of_float !centres))
