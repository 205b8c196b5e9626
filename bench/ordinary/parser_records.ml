(* Writes records to a file, and reads them back with Scanf. *)
let with_file opener closer path f =
  let channel = opener path in
  Fun.protect ~finally:(fun () -> closer channel) (fun () -> f channel)

let () =
  let path = Filename.temp_file "records" ".txt" in
  with_file open_out close_out path (fun out ->
      for i = 1 to 200_000 do
        Printf.fprintf out "#%d @ %d,%d: %.2f kg of %s\n" i (i mod 997) (-i mod 89) (float i /. 7.) (if i mod 3 = 0 then "tin" else "copper")
      done);
  let area = ref 0 and tin = ref 0. in
  with_file Scanf.Scanning.open_in Scanf.Scanning.close_in path (fun input ->
      while not (Scanf.Scanning.end_of_input input) do
        Scanf.bscanf input "#%_d %@ %d,%d: %f kg of %[a-z] " (fun x y weight metal ->
            area := !area + abs (x * y);
            if metal = "tin" then tin := !tin +. weight)
      done);
  Sys.remove path;
  Printf.printf "%d %.2f\n" !area !tin
