(* Casts rays at spheres, with vectors as records. *)
type vector = { x : float; y : float; z : float }

let ( +| ) a b = { x = a.x +. b.x; y = a.y +. b.y; z = a.z +. b.z }
let ( *| ) k a = { x = k *. a.x; y = k *. a.y; z = k *. a.z }
let ( -| ) a b = a +| (-1. *| b)
let dot a b = (a.x *. b.x) +. (a.y *. b.y) +. (a.z *. b.z)
let unit a = 1. /. sqrt (dot a a) *| a
let spheres = List.init 24 (fun i -> ({ x = float (i mod 6) -. 2.5; y = float (i / 6) -. 1.5; z = 5. +. float (i mod 3) }, 0.48))

let hit origin direction (centre, radius) =
  let v = centre -| origin in
  let b = dot v direction in
  let square = (b *. b) -. dot v v +. (radius *. radius) in
  if square < 0. || b -. sqrt square < 1e-6 then None else Some (b -. sqrt square, centre)

let rec shade depth origin direction =
  match List.sort compare (List.filter_map (hit origin direction) spheres) with
  | [] -> max 0. direction.y ** 1.5
  | (t, centre) :: _ ->
      let point = origin +| (t *| direction) in
      let normal = unit (point -| centre) in
      let own = 0.5 *. max 0. (dot normal (unit { x = 1.; y = 2.; z = -2. })) in
      if depth = 0 then own else own +. (0.5 *. shade (depth - 1) point (direction -| (2. *. dot direction normal *| normal)))

let () =
  let n = 900 and image = Buffer.create 16 in
  for row = 0 to n - 1 do
    for col = 0 to n - 1 do
      let direction = unit { x = float (col - (n / 2)); y = float (row - (n / 2)); z = float n } in
      Buffer.add_uint8 image (min 255 (truncate (255. *. shade 3 { x = 0.; y = 0.; z = 0. } direction)))
    done
  done;
  print_endline (Digest.to_hex (Digest.string (Buffer.contents image)))
