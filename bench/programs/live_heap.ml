(* A table of a million records that stay alive while they are updated and replaced. *)
type account = { name : string; mutable balance : int; mutable history : int list }

let count = 1_000_000
let accounts : (int, account) Hashtbl.t = Hashtbl.create 1024
let fresh (id : int) : account = { name = "account " ^ string_of_int id; balance = id mod 1000; history = [] }

let () =
  for id = 0 to count - 1 do
    Hashtbl.replace accounts id (fresh id)
  done;
  let seed = ref 12345 in
  for step = 1 to 1_500_000 do
    seed := (!seed * 1103515245 + 12345) land 0x3FFFFFFF;
    let id = (!seed lsr 8) mod count in
    let account = Hashtbl.find accounts id in
    account.balance <- account.balance + step mod 7;
    account.history <- step :: account.history;
    if step mod 4 = 0 then Hashtbl.replace accounts id (fresh step)
  done;
  let add _ account sum = sum + account.balance + List.length account.history + String.length account.name in
  Printf.printf "%d\n" (Hashtbl.fold add accounts 0)
