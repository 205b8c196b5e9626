val package : exists mark. int -> Proto('a)[x : int; same : 'a -> bool | mark]
