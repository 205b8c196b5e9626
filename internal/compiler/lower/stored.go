package lower

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/stored"
)

// This file stores a unit's exports, for the build cache and the precompiled library.

// TransferStatic writes or reads the value of a unit, as package stored describes.
func TransferStatic(c *stored.Codec, s *Static) *Static {
	index := func(i int) int { return stored.Number(c, i) }
	field := func(f *Static) *Static { return TransferStatic(c, f) }
	return stored.Shared(c, s, func(s Static) Static {
		return Static{transferRoot(c, s.root), stored.List(c, s.path, index), stored.List(c, s.fields, field), c.Flag(s.quiet)}
	})
}

// The kinds of root.
const (
	noRoot = iota
	intRoot
	globalRoot
	knownRoot
)

func kindOfRoot(root ir.Expr) int {
	switch root.(type) {
	case nil:
		return noRoot
	case ir.Int:
		return intRoot
	case ir.Global:
		return globalRoot
	case ir.Known:
		return knownRoot
	}
	panic("BUG: a static value has a root that cannot be stored")
}

func transferRoot(c *stored.Codec, root ir.Expr) ir.Expr {
	switch stored.Number(c, kindOfRoot(root)) {
	case intRoot:
		n, _ := root.(ir.Int)
		return stored.Number(c, n)
	case globalRoot:
		global, _ := root.(ir.Global)
		return ir.Global{Symbol: c.Text(global.Symbol)}
	case knownRoot:
		known, _ := root.(ir.Known)
		return ir.Known{Symbol: c.Text(known.Symbol), Arity: stored.Number(c, known.Arity)}
	}
	return nil
}
