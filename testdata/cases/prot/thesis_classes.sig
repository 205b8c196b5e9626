val point : int -> Cl((déplace : int -> 'a; position : int; x : int), 'a, {déplace, position, x}, {position})
val point_imprimable : int -> Cl((affiche : unit; déplace : int -> 'a; position : int; x : int), 'a,
  {affiche, déplace, position, x}, {affiche, déplace, position})
val point_coloré_imprimable : int -> string -> Cl((affiche : unit; couleur : string; déplace : int -> 'a; position : int; x : int), 'a,
  {affiche, couleur, déplace, position, x}, {affiche, déplace, position})
val point_restreint : int -> Cl((déplace : int -> 'a; position : int; pousse : 'a; x : int), 'a,
  {déplace, position, pousse, x}, {position, pousse})
val point_plus_restreint : int -> Cl((position : int; pousse : 'a), 'a, {position, pousse}, {position, pousse})
val comparable : Cl((égale : 'a), 'b, {}, {égale})
val point_comparable : int -> Cl((déplace : int -> 'a; position : int; x : int; égale : < position : int; .. > -> bool), 'a,
  {déplace, position, x, égale}, {position, égale})
