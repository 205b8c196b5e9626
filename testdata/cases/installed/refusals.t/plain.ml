let () = print_string Half.word
