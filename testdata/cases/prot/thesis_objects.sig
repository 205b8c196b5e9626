val point : < get_x : int; x : int >
val comparable : 'a -> < compare : < x : 'a; .. > -> bool; x : 'a >
val point_comparable : < compare : < x : int; .. > -> bool; x : int >
val reflexive : (< compare : 'a -> bool; .. > as 'a) -> 'a
val récursif : < compare : 'a -> bool; x : int > as 'a
val coloré : < couleur : string; x : int >
val incolore : < x : int >
val plus_grand : (< x : 'b; .. > as 'a) -> 'a -> 'a
val mobile : < déplace : int -> 'a; position : int > as 'a
val discret : < déplace : int -> 'a; position : int > as 'a
val show : int -> unit
