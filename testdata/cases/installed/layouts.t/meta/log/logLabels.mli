val line : text:string -> string
