(* Lays out a report from objects that are made on the spot, and reports their failures. *)
exception Bad_row of int * string

let () = Callback.register_exception "bad row" (Bad_row (0, ""))

class virtual cell = object (self)
  method virtual text : string
  method padded width = Printf.sprintf "%*s" width self#text
end

let number x = object inherit cell method text = Printf.sprintf "%.1f" x end

let label prefix s =
  let module M = struct
    class titled = object inherit cell method text = prefix ^ String.capitalize_ascii s end
  end in
  (new M.titled :> cell)

let row i =
  if i mod 10 = 0 then raise (Bad_row (i, "missing"));
  let cells = [ label "- " "item"; number (float i *. 0.3); Oo.copy (number 7.) ] in
  String.concat " |" (List.map (fun c -> c#padded 10) cells)

let () =
  let page = Buffer.create 16 and attempts = ref 0 in
  for i = 1 to 200_000 do
    let text = try Fun.protect ~finally:(fun () -> incr attempts) (fun () -> row i) with Bad_row _ as e ->
      string_of_int (String.length (Printexc.to_string (Failure (Unit.to_string ()))) + Obj.size (Obj.repr e)) in
    Buffer.add_substitute page (function "row" -> text | _ -> "?") "<li>$row</li>\n"
  done;
  Printf.printf "%d %s\n" !attempts (Digest.to_hex (Digest.string (Buffer.contents page)))
