type t = { re : float; im : float }

let zero = { re = 0.; im = 0. }
let one = { re = 1.; im = 0. }
let i = { re = 0.; im = 1. }
let neg z = { re = -.z.re; im = -.z.im }
let conj z = { z with im = -.z.im }
let add a b = { re = a.re +. b.re; im = a.im +. b.im }
let sub a b = { re = a.re -. b.re; im = a.im -. b.im }
let mul a b = { re = (a.re *. b.re) -. (a.im *. b.im); im = (a.re *. b.im) +. (a.im *. b.re) }

(* Smith's method scales by the larger part of the divisor, so that no square overflows. *)
let div a b =
  if abs_float b.re >= abs_float b.im then
    let ratio = b.im /. b.re in
    let scale = b.re +. (ratio *. b.im) in
    { re = (a.re +. (ratio *. a.im)) /. scale; im = (a.im -. (ratio *. a.re)) /. scale }
  else
    let ratio = b.re /. b.im in
    let scale = b.im +. (ratio *. b.re) in
    { re = ((ratio *. a.re) +. a.im) /. scale; im = ((ratio *. a.im) -. a.re) /. scale }

let inv z = div one z
let norm2 z = (z.re *. z.re) +. (z.im *. z.im)

(* The norm divided by its larger part. *)
let stretch smaller larger = let ratio = smaller /. larger in sqrt (1. +. (ratio *. ratio))

(*$ until 4.13 *)
let norm z =
  let x = abs_float z.re and y = abs_float z.im in
  if x = 0. || y = 0. then x +. y else if x >= y then x *. stretch y x else y *. stretch x y
(*$ since 5.0 *)
let norm z = hypot z.re z.im
(*$ end *)

let arg z = atan2 z.im z.re
let polar radius angle = { re = cos angle *. radius; im = sin angle *. radius }

(* The larger part of the root comes first, free of cancellation; a division gives the other. *)
let sqrt z =
  let x = abs_float z.re and y = abs_float z.im in
  if x = 0. && y = 0. then zero
  else
    let larger =
      if x >= y then sqrt x *. sqrt (0.5 *. (1. +. stretch y x))
      else sqrt y *. sqrt (0.5 *. ((x /. y) +. stretch x y))
    in
    if z.re >= 0. then { re = larger; im = 0.5 *. z.im /. larger }
    else { re = 0.5 *. y /. larger; im = (if z.im >= 0. then larger else -.larger) }

let exp z = polar (exp z.re) z.im
let log z = { re = log (norm z); im = arg z }
let pow base power = exp (mul power (log base))
