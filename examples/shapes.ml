(* Classes, inheritance and late binding. No type is declared for [largest]: it takes any
   objects that have a method [area]. *)
class virtual shape (name : string) = object (self)
  method virtual area : float
  method describe = Printf.sprintf "%s of area %.2f" name self#area
end

class circle (radius : float) = object
  inherit shape "circle"
  method area = Float.pi *. radius *. radius
end

class rectangle (width : float) (height : float) = object
  inherit shape "rectangle" as super
  method area = width *. height
  method! describe = super#describe ^ if width = height then " (a square)" else ""
end

let largest first others =
  List.fold_left (fun best s -> if s#area > best#area then s else best) first others

let () =
  let shapes = [ new circle 1.5; new rectangle 2. 3.; new rectangle 2. 2. ] in
  List.iter (fun s -> print_endline s#describe) shapes;
  print_endline ("largest: " ^ (largest (List.hd shapes) shapes)#describe)
