type 'a t = { mutable value : 'a }
type variable = Variable : 'a t * ('a -> 'a) -> variable
type kept = Kept : { variable : 'a t; mutable other : 'a; mutable is_in : bool } -> kept
type values = kept list

let variables = ref []

let create value ~for_child =
  let variable = { value } in
  variables := Variable (variable, for_child) :: !variables;
  variable

let nothing = []

let for_child () =
  let keep (Variable (variable, derive)) = Kept { variable; other = derive variable.value; is_in = false } in
  List.map keep !variables

let rec move ~is_in = function
  | [] -> ()
  | Kept kept :: rest ->
    if kept.is_in <> is_in then begin
      let value = kept.variable.value in
      kept.variable.value <- kept.other;
      kept.other <- value;
      kept.is_in <- is_in
    end;
    move ~is_in rest

let put_in values = move ~is_in:true values
let take_out values = move ~is_in:false values
