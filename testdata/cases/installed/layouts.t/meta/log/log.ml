let line text = "log: " ^ text
