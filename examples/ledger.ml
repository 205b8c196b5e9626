(* A bank that posts a day's transfers. docs/profiling.md finds its slow method. *)
class account (name : string) = object (self)
  val mutable entries = []
  method name = name
  method balance = 1000 + List.fold_left ( + ) 0 entries
  method post amount = entries <- amount :: entries
  method covers amount = self#balance >= amount
end

class savings name = object (self)
  inherit account name
  method! covers amount = self#balance - 500 >= amount
end

class bank (accounts : account array) = object (self)
  val journal = Buffer.create 1024
  method note (a : account) (b : account) amount =
    Printf.bprintf journal "%s -> %s: %d\n" a#name b#name amount
  method transfer i j amount =
    let a = accounts.(i) and b = accounts.(j) in
    if a#covers amount then begin
      a#post (-amount);
      b#post amount;
      self#note a b amount
    end
  method report = Printf.printf "%s\n" (Digest.to_hex (Digest.string (Buffer.contents journal)))
end

let open_account i =
  let name = "account " ^ string_of_int i in
  if i mod 4 = 0 then new savings name else new account name

let () =
  let bank = new bank (Array.init 500 open_account) in
  for _ = 1 to 200_000 do
    bank#transfer (Random.int 500) (Random.int 500) (Random.int 100)
  done;
  bank#report
