open Omlvm_format

external length : string -> int = "%string_length"
external char_at : string -> int -> char = "%string_unsafe_get"
external create : int -> bytes = "bytes_create"
external set : bytes -> int -> char -> unit = "%bytes_safe_set"
external freeze : bytes -> string = "%identity"

(* In a list of arguments, the value of a [%a] is a closure that gives it to its printer. The
   debugger follows both through variables, and not through a list, to find the value's type. *)
let hold print (value : any) = any (fun (sink : any) : any -> cast print sink value)

(* The roles of a format's arguments are a character for each: 'v' for the value of a [%a]. *)
let keep roles i ~after argument = if char_at roles i = 'v' then hold after argument else argument

(* Takes the arguments from number [i] on. [last] is the one before. *)
let rec gather_from i ~last roles (finish : any -> any -> any list -> any) sink steps =
  match length roles - i with
  | 0 -> finish sink steps []
  | 1 -> any (fun a -> finish sink steps [ keep roles i ~after:last a ])
  | 2 -> any (fun a b -> finish sink steps [ keep roles i ~after:last a; keep roles (i + 1) ~after:a b ])
  | 3 ->
    any (fun a b c ->
        finish sink steps
          [ keep roles i ~after:last a; keep roles (i + 1) ~after:a b; keep roles (i + 2) ~after:b c ])
  | _ ->
    any (fun a b c d ->
        let after_four sink steps later =
          finish sink steps
            (keep roles i ~after:last a :: keep roles (i + 1) ~after:a b
             :: keep roles (i + 2) ~after:b c :: keep roles (i + 3) ~after:c d :: later)
        in
        gather_from (i + 4) ~last:d roles after_four sink steps)

let nothing = any ()

let gather n k =
  gather_from 0 ~last:nothing (freeze (create n)) (fun _ _ arguments -> k arguments) nothing nothing

(* Plans *)

(* The first two hold the steps. The first spares the commonest formats any test of a role. *)
type plan =
  | Without_values of int * any (* with its number of arguments, which is at most 4 *)
  | With_roles of string * any
  | Substitution of int * string * int (* the arguments and text before it, and where it ends *)
  | Refusal of int * exn (* the arguments before it *)

type 'steps plans = plan Omlvm_memo.t

(* [taken] arguments come before [start], and [values] has the numbers of those that are held. *)
let rec plan_from read format start taken values =
  if start < length format then
    match span format start ~merge:true with
    | exception (Invalid_argument _ as e) -> Refusal (taken, e)
    | here when kind here = Substitutes -> Substitution (taken, between format 0 start, stop here)
    | here ->
      let values = if kind here = Calls_with_value then (taken + 1) :: values else values in
      plan_from read format (stop here) (taken + arity here) values
  else if values == [] && taken <= 4 then Without_values (taken, any (read format))
  else begin
    let roles = create taken in
    let rec mark = function [] -> () | i :: rest -> set roles i 'v'; mark rest in
    mark values;
    With_roles (freeze roles, any (read format))
  end

let plans read = Omlvm_memo.create (fun format -> plan_from read format 0 0 [])
let rec apply_all f = function [] -> f | argument :: rest -> apply_all (cast f argument) rest

let rec collect :
    'steps 'sink 'result 'a 'b 'c 'd 'e 'f.
    'steps plans -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('sink -> 'steps -> any list -> 'result) ->
    'sink -> 'a =
 fun plans format finish sink ->
  let finish : any -> any -> any list -> any = cast (any finish) and sink = any sink in
  cast
    (match Omlvm_memo.find plans (text format) with
     | Without_values (0, steps) -> finish sink steps []
     | Without_values (1, steps) -> any (fun a -> finish sink steps [ a ])
     | Without_values (2, steps) -> any (fun a b -> finish sink steps [ a; b ])
     | Without_values (3, steps) -> any (fun a b c -> finish sink steps [ a; b; c ])
     | Without_values (_, steps) -> any (fun a b c d -> finish sink steps [ a; b; c; d ])
     | With_roles (roles, steps) -> gather_from 0 ~last:nothing roles finish sink steps
     | Refusal (taken, e) -> gather taken (fun _ -> raise e)
     | Substitution (taken, before, stop) ->
       (* The arguments so far go to the format in which the substitution is made. *)
       let continue arguments inner =
         let substituted = before ^ "%," ^ substitute inner (text format) stop in
         apply_all (collect plans (cast (any substituted)) finish sink) arguments
       in
       gather taken (fun arguments -> any (continue arguments)))

let arities = plans ignore
let discard k sink format = collect arities format (fun sink () _ -> k sink) sink
