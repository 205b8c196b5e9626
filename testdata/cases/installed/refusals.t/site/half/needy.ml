let go = Closed.go
