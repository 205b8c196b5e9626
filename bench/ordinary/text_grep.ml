(* packages: str *)
(* Searches, splits and rewrites the lines of a log with Str. *)
let line i =
  Printf.sprintf "2024-%02d-%02d 10.0.%d.%d GET /shop/item%d.html?ref=mail  %d" (1 + (i mod 12)) (1 + (i mod 28)) (i mod 7)
    (i mod 251) i (if i mod 13 = 0 then 404 else 200)

let date = Str.regexp {|\([0-9]+\)-\([0-9]+\)-\([0-9]+\)|}
let page = Str.regexp {|/\([a-z]+[0-9]*\)\.\(html\|php\)|}
let blanks = Str.regexp "[ \t]+"

let () =
  let total = ref 0 in
  for i = 1 to 100_000 do
    let text = line i in
    if Str.string_match date text 0 then total := !total + int_of_string (Str.matched_group 2 text);
    total := !total + Str.search_forward page text 0 + List.length (Str.split blanks text);
    total := !total + String.length (Str.global_replace date {|\3/\2/\1|} text);
    try total := !total + Str.search_forward (Str.regexp_string " 404") text 0 with Not_found -> ()
  done;
  Printf.printf "%d\n" !total
