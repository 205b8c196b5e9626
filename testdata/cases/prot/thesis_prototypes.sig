val cl_point : 'a -> Prot((déplace : 'a -> 'b; position : 'a; x : 'a), 'b, {déplace, position, x})
val cl_point_coloré : 'a -> 'b -> Prot((couleur : 'b; déplace : 'a -> 'c; position : 'a; x : 'a), 'c, {couleur, déplace, position, x})
val rouge : < couleur : string; déplace : int -> 'a; position : int > as 'a
val cl_comparable : Prot((compare : < position : 'a; .. > -> bool; position : 'a), 'b, {compare})
val cl_point_comparable :
  'a -> Prot((compare : < position : 'a; .. > -> bool; déplace : 'a -> 'b; position : 'a; x : 'a), 'b, {compare, déplace, position, x})
val sept : < compare : < position : int; .. > -> bool; déplace : int -> 'a; position : int > as 'a
val à_refaire :
  'a -> Prot((ancien_déplace : 'a -> 'b; déplace : 'a -> 'b; position : 'a; x : 'a), 'b, {ancien_déplace, position, x})
val double : < déplace : int -> 'a; position : int > as 'a
