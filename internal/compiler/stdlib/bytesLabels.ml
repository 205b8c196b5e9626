include Bytes

let init a ~f = init a f
let sub a ~pos ~len = sub a pos len
let sub_string a ~pos ~len = sub_string a pos len
let extend a ~left ~right = extend a left right
let fill a ~pos ~len b = fill a pos len b
let blit ~src ~src_pos ~dst ~dst_pos ~len = blit src src_pos dst dst_pos len
let blit_string ~src ~src_pos ~dst ~dst_pos ~len = blit_string src src_pos dst dst_pos len
let concat ~sep a = concat sep a
let iter ~f a = iter f a
let iteri ~f a = iteri f a
let map ~f a = map f a
let mapi ~f a = mapi f a
let fold_left ~f ~init a = fold_left f init a
let fold_right ~f a ~init = fold_right f a init
let for_all ~f a = for_all f a
let exists ~f a = exists f a
let split_on_char ~sep a = split_on_char sep a
external unsafe_blit :
  src:bytes -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit = "bytes_blit"

external unsafe_blit_string :
  src:string -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit = "bytes_blit"

external unsafe_fill : bytes -> pos:int -> len:int -> char -> unit = "bytes_fill"
