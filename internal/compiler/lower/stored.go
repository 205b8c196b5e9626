package lower

import "github.com/omlvm/omlvm/internal/compiler/ir"

// A Stored is a Static as plain data, for a unit that is compiled ahead.
type Stored struct {
	// Symbol names a function if Arity is positive, and otherwise a global. If it is
	// empty, the value is Int.
	Symbol string
	Arity  int
	Int    int64
	Path   []int
	Fields []Stored
	Quiet  bool
}

// Store returns the data of a unit's value.
func (s *Static) Store() Stored {
	stored := Stored{Path: s.path, Quiet: s.quiet, Fields: each(s.fields, (*Static).Store)}
	switch root := s.root.(type) {
	case ir.Known:
		stored.Symbol = root.Symbol
		stored.Arity = root.Arity
	case ir.Global:
		stored.Symbol = root.Symbol
	default:
		stored.Int = int64(root.(ir.Int))
	}
	return stored
}

// Restore undoes [Static.Store].
func (stored Stored) Restore() *Static {
	s := &Static{root: ir.Int(stored.Int), path: stored.Path, quiet: stored.Quiet}
	if stored.Arity > 0 {
		s.root = ir.Known{Symbol: stored.Symbol, Arity: stored.Arity}
	} else if stored.Symbol != "" {
		s.root = ir.Global{Symbol: stored.Symbol}
	}
	if len(stored.Fields) > 0 {
		s.fields = each(stored.Fields, Stored.Restore)
	}
	return s
}
