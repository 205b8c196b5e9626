(* The rules that every grammar may use, as the table in Menhir's manual describes them. Which of
   them are inlined, and which way the lists recurse, decides a grammar's conflicts. *)

%%

let endrule(item) == item
let midrule(item) := item

(* The older names of those two. *)
let anonymous(item) == item
let embedded(item) := item

let option(item) := { None } | ~ = item; <Some>
let ioption(item) == { None } | ~ = item; <Some>
let boption(item) := { false } | item; { true }
let loption(items) := { [] } | items

let pair(left, right) == ~ = left; ~ = right; <>
let separated_pair(left, separator, right) == ~ = left; separator; ~ = right; <>
let preceded(before, item) == before; item
let terminated(item, after) == ~ = item; after; <>
let delimited(before, item, after) == before; ~ = item; after; <>

let list(item) := { [] } | ~ = item; rest = list(item); { item :: rest }

let nonempty_list(item) :=
  | ~ = item; { [ item ] }
  | ~ = item; rest = nonempty_list(item); { item :: rest }

let separated_list(separator, item) == loption(separated_nonempty_list(separator, item))

let separated_nonempty_list(separator, item) :=
  | ~ = item; { [ item ] }
  | ~ = item; separator; rest = separated_nonempty_list(separator, item); { item :: rest }

let rev(items) == ~ = items; <Stdlib.List.rev>
let flatten(lists) == ~ = lists; <Stdlib.List.flatten>
let append(left, right) == ~ = left; ~ = right; { Stdlib.List.append left right }
