let name = Label.text ^ " at " ^ string_of_int Price.each
