(* The server's /host.mli shows the module Host. *)
open Host

exception Refused of string

let cost (item, quantity) =
  if quantity < 1 then raise (Refused ("no " ^ item ^ " is ordered"));
  match price item with
  | each -> each *. float quantity
  | exception Not_found -> raise (Refused ("we do not sell " ^ item))

let with_coupon code total =
  match Coupon.find code with
  | Some coupon -> Coupon.apply coupon total
  | None -> raise (Refused "the coupon is not valid")

let total (customer : customer) order =
  let sum = List.fold_left (fun sum line -> sum +. cost line) 0. order.items in
  match order.coupon, customer#tier with
  | Some code, _ -> with_coupon code sum
  | None, Gold when customer#has_bought "pot" -> sum *. 0.9
  | None, (Newcomer | Regular | Gold) -> sum

let decide customer order =
  match total customer order with
  | sum when sum > review_above && customer#tier = Newcomer -> Review
  | sum -> Accept sum
  | exception Refused why -> Reject why
