type 'a t = 'a option = None | Some of 'a

let none = None
let some v = Some v
let value o ~default = match o with Some v -> v | None -> default
let get = function Some v -> v | None -> invalid_arg "option is None"
let bind o f = match o with Some v -> f v | None -> None
let join o = value o ~default:None
let map f = function Some v -> Some (f v) | None -> None
let fold ~none ~some = function Some v -> some v | None -> none
let iter f o = fold ~none:() ~some:f o
let is_none o = o == None
let is_some o = o != None
let equal eq a b = match a, b with Some a, Some b -> eq a b | _ -> a == b

let compare cmp a b =
  match a, b with Some a, Some b -> cmp a b | _ -> compare (is_some a) (is_some b)

let to_result ~none = function Some v -> Ok v | None -> Error none
let to_list = function Some v -> [ v ] | None -> []
let to_seq o = fold ~none:Seq.empty ~some:Seq.return o
