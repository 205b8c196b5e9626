type 'a t = { mutable value : 'a }
type variable = Variable : 'a t * ('a -> 'a) -> variable
type kept = Kept : { variable : 'a t; mutable other : 'a } -> kept
type values = kept list

let variables = ref []

let create value ~for_child =
  let variable = { value } in
  variables := Variable (variable, for_child) :: !variables;
  variable

let nothing = []

let for_child () =
  let keep (Variable (variable, derive)) = Kept { variable; other = derive variable.value } in
  List.map keep !variables

let rec exchange = function
  | [] -> ()
  | Kept kept :: rest ->
    let value = kept.variable.value in
    kept.variable.value <- kept.other;
    kept.other <- value;
    exchange rest
