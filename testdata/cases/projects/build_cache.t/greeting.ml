let text name = "hello " ^ name
