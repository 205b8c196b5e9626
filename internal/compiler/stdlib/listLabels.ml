include List

let compare_length_with a ~len = compare_length_with a len
let init ~len ~f = init len f
let equal ~eq a b = equal eq a b
let compare ~cmp a b = compare cmp a b
let iter ~f a = iter f a
let iteri ~f a = iteri f a
let map ~f a = map f a
let mapi ~f a = mapi f a
let rev_map ~f a = rev_map f a
let filter_map ~f a = filter_map f a
let concat_map ~f a = concat_map f a
let fold_left_map ~f ~init a = fold_left_map f init a
let fold_left ~f ~init a = fold_left f init a
let fold_right ~f a ~init = fold_right f a init
let iter2 ~f a b = iter2 f a b
let map2 ~f a b = map2 f a b
let rev_map2 ~f a b = rev_map2 f a b
let fold_left2 ~f ~init a b = fold_left2 f init a b
let fold_right2 ~f a b ~init = fold_right2 f a b init
let for_all ~f a = for_all f a
let exists ~f a = exists f a
let for_all2 ~f a b = for_all2 f a b
let exists2 ~f a b = exists2 f a b
let mem a ~set = mem a set
let memq a ~set = memq a set
let find ~f a = find f a
let find_opt ~f a = find_opt f a
let find_map ~f a = find_map f a
let filter ~f a = filter f a
let find_all ~f a = find_all f a
let filteri ~f a = filteri f a
let partition ~f a = partition f a
let partition_map ~f a = partition_map f a
let mem_assoc a ~map = mem_assoc a map
let mem_assq a ~map = mem_assq a map
let sort ~cmp a = sort cmp a
let stable_sort ~cmp a = stable_sort cmp a
let fast_sort ~cmp a = fast_sort cmp a
let sort_uniq ~cmp a = sort_uniq cmp a
let merge ~cmp a b = merge cmp a b

(*$ since 5.1 *)
let find_index ~f a = find_index f a
let find_mapi ~f a = find_mapi f a
(*$ since 5.3 *)
let take_while ~f a = take_while f a
let drop_while ~f a = drop_while f a
(*$ end *)
