(* One account ends up overdrawn. The tutorial in docs/debugger.md finds out why. *)
class account (owner : string) = object
  val mutable balance = 100
  method owner = owner
  method balance = balance
  method withdraw amount =
    balance <- balance - amount
end

class premium owner = object (self)
  inherit account owner as plain
  method private fee amount = amount / 10
  method! withdraw amount =
    let total = amount + self#fee amount in
    plain#withdraw total
end

let accounts = [ new account "Ada"; new premium "Bob" ]

let pay amount account =
  if account#balance >= amount then
    account#withdraw amount

let () =
  List.iter (pay 50) accounts;
  List.iter (pay 45) accounts;
  List.iter (fun a -> assert (a#balance >= 0)) accounts
