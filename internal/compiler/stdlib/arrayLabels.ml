include Array

let init a ~f = init a f
let make_matrix ~dimx ~dimy a = make_matrix dimx dimy a
let create_matrix ~dimx ~dimy a = create_matrix dimx dimy a
let sub a ~pos ~len = sub a pos len
let fill a ~pos ~len b = fill a pos len b
let blit ~src ~src_pos ~dst ~dst_pos ~len = blit src src_pos dst dst_pos len
let iter ~f a = iter f a
let iteri ~f a = iteri f a
let map ~f a = map f a
let mapi ~f a = mapi f a
let fold_left ~f ~init a = fold_left f init a
let fold_left_map ~f ~init a = fold_left_map f init a
let fold_right ~f a ~init = fold_right f a init
let iter2 ~f a b = iter2 f a b
let map2 ~f a b = map2 f a b
let for_all ~f a = for_all f a
let exists ~f a = exists f a
let for_all2 ~f a b = for_all2 f a b
let exists2 ~f a b = exists2 f a b
let mem a ~set = mem a set
let memq a ~set = memq a set
let find_opt ~f a = find_opt f a
let find_map ~f a = find_map f a
let sort ~cmp a = sort cmp a
let stable_sort ~cmp a = stable_sort cmp a
let fast_sort ~cmp a = fast_sort cmp a

(*$ since 5.1 *)
let map_inplace ~f a = map_inplace f a
let mapi_inplace ~f a = mapi_inplace f a
let find_index ~f a = find_index f a
let find_mapi ~f a = find_mapi f a
(*$ since 5.2 *)
let init_matrix ~dimx ~dimy ~f = init_matrix dimx dimy f
(*$ end *)
