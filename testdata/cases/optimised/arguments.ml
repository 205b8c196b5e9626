(* More arguments than there are registers, given all at once, in parts, and in excess. *)
let twenty a b c d e f g h i j k l m n o p q r s t =
  List.fold_left (fun sum x -> (sum * 3) + String.length x) 0 [ a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t ]

let rec rotate n a b c d e f g h i j k l m =
  if n = 0 then String.concat "" [ a; b; c; d; e; f; g; h; i; j; k; l; m ] else rotate (n - 1) b c d e f g h i j k l m a

let rec spin n a b c d e f g h i j k l m o p q r =
  if n = 0 then a +. (2. *. b) +. (3. *. r) else spin (n - 1) b c d e f g h i j k l m o p q r (a +. 1.)

let staged a = Sys.opaque_identity (fun b c -> Sys.opaque_identity (twenty a b c))
let widget = object method m a b c d e f g h i j = twenty a b c d e f g h i j end

let () =
  let unknown = ref twenty and total = ref 0 in
  for round = 1 to 1500 do
    let s n = String.make ((round + n) mod 4) 'a' in
    let a = s 0 and b = s 1 and c = s 2 in
    let half = !unknown a b c a b c a b c a in
    let most = half b c a b c a b c a in
    let sent = (Sys.opaque_identity widget)#m c b a in
    total := !total + most b + half a a a b b b c c c a + staged a b c a b c a b c a b c a b c a b c a b;
    total := (!total + sent a a a a a a a b b b b b c c c c c + widget#m a b c a b c a b c a a b c a b c a b c a) land 0xffffff;
    if round mod 500 = 0 then
      Printf.printf "%d %s %g\n" !total (rotate round "a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" a)
        (spin round 1. 2. 3. 4. 5. 6. 7. 8. 9. 10. 11. 12. 13. 14. 15. 16. 17.)
  done
