let () = close_out (open_out "oUnit-anon.cache")
