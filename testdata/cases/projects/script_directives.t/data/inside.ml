let inside = "inside data"
