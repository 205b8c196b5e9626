type name = int

(* Views are told apart by their addresses. *)
type view = unit ref

(* A method's internal name is the number of methods that were allocated before it. *)
type internal = int
type dictionary = (name * internal) list

(* The debugger reads the first two fields. *)
type 'body t = {
  main : dictionary;
  bodies : (internal * 'body option) list;
  views : (view * dictionary) list;
  allocated : int;
}

let fresh_view () = ref ()
let empty = { main = []; bodies = []; views = []; allocated = 0 }
let rebind key value pairs = (key, value) :: List.remove_assq key pairs

let extend p name =
  let internal = p.allocated in
  { p with main = (name, internal) :: p.main; bodies = (internal, None) :: p.bodies; allocated = internal + 1 }

let restrict p name = { p with main = List.remove_assq name p.main }
let capture p view = { p with views = rebind view p.main p.views }
let replace p view = { p with main = List.assq view p.views }

let find_in dictionary p name = Option.get (List.assq (List.assq name dictionary) p.bodies)
let find p name = find_in p.main p name
let find_through p view name = find_in (List.assq view p.views) p name

let define_in dictionary p name body = { p with bodies = rebind (List.assq name dictionary) (Some body) p.bodies }
let define p name body = define_in p.main p name body
let define_through p view name body = define_in (List.assq view p.views) p name body
