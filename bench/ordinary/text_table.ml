(* ocaml: 5.3 *)
(* Reads a table of comma-separated values into typed columns, and sums them by group. *)
type column = Column : 'a Type.Id.t * (string -> 'a) * 'a Dynarray.t -> column

let names : string Type.Id.t = Type.Id.make ()
let prices : float Type.Id.t = Type.Id.make ()
let counts : int Type.Id.t = Type.Id.make ()

let rec find : type a. a Type.Id.t -> column list -> a Dynarray.t =
 fun wanted -> function
  | [] -> raise Not_found
  | Column (id, _, cells) :: rest -> (
      match Type.Id.provably_equal id wanted with Some Equal -> cells | None -> find wanted rest)

let () =
  let path = Filename.temp_file "table" ".csv" in
  Out_channel.with_open_text path (fun out ->
      for i = 1 to 400_000 do
        let cells = [ " item" ^ Int.to_string (i mod 500); Float.to_string (float (i mod 977) /. 4.); Int.to_string (i mod 9) ] in
        Out_channel.output_string out (String.concat "," cells ^ "\n")
      done);
  let column id read = Column (id, read, Dynarray.create ()) in
  let columns = [ column names String.trim; column prices Float.of_string; column counts int_of_string ] in
  let add_row () line =
    List.iter2 (fun (Column (_, read, cells)) text -> Dynarray.add_last cells (read text)) columns (String.split_on_char ',' line)
  in
  In_channel.with_open_text path (In_channel.fold_lines add_row ());
  Sys.remove path;
  let cells id = Dynarray.to_seq (find id columns) in
  Seq.zip (cells names) (Seq.map2 (fun price n -> price *. float n) (cells prices) (cells counts))
  |> Seq.filter (fun (name, _) -> String.ends_with ~suffix:"7" name)
  |> Seq.fold_left (fun sum (_, x) -> sum +. x) 0.
  |> Printf.printf "%.2f\n"
