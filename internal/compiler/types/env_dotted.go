package types

// LookupModule returns the module that the names A, B, ... of a dotted path
// stand for, or nil. There must be at least one.
func (env *Env) LookupModule(names []string) *Path {
	path, _ := env.Lookup(Modules, names[0])
	for _, name := range names[1:] {
		if path != nil {
			path, _ = env.LookupIn(path, Modules, name)
		}
	}
	return path
}
