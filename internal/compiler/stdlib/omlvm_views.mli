(** What an object of a [.views] program holds if it was built from a prototype: its methods,
    and the dictionaries that lead to them (Vouillon's thesis, figure 5.2). The compiler has
    checked that each name and view that is looked for is there. *)

type name = int
(** The number that the compiler gives to a method's name. *)

type view

type 'body t
(** Nothing changes it: each operation returns a new one. *)

val fresh_view : unit -> view
val empty : 'body t

val extend : 'body t -> name -> 'body t
(** Gives the name a new method, which is abstract. *)

val restrict : 'body t -> name -> 'body t
(** Takes the name out of the main dictionary. Views still reach its method. *)

val capture : 'body t -> view -> 'body t
(** Gives the view the main dictionary. *)

val replace : 'body t -> view -> 'body t
(** Makes the view's dictionary the main one. *)

val find : 'body t -> name -> 'body
val find_through : 'body t -> view -> name -> 'body
val define : 'body t -> name -> 'body -> 'body t
val define_through : 'body t -> view -> name -> 'body -> 'body t
