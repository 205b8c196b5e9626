let sum : Typed.t = !Used.four + !Upper.three + !Base.Omega.two + !Base.Alpha.one
let dot = Base.Shape.Dot

module A = Aliased

let () = print_endline "main"
