package lower

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file notes for a debugger where constructors hide types, and where patterns open them.

// An Opening is a pattern that brings an existential type into scope.
type Opening struct {
	Pattern *typed.ConstructPattern
	// The value that it has matched is in the immutable Fields of Subject.
	Subject *ir.Var
	Fields  []int
}

// Opening returns the pattern that an existential type comes from.
func (s *Sites) Opening(existential *types.Path) (Opening, bool) {
	opening, found := s.openings[existential]
	return opening, found && opening.Subject != nil
}

// Hiding returns the application of a constructor with existential types at a place, or nil.
func (s *Sites) Hiding(span source.Span) *typed.Expr { return s.hidings[span] }

func (l *lowerer) noteHiding(e *typed.Expr, k *types.Constructor) {
	if l.isNoting() && len(k.Existentials) > 0 {
		l.Sites.hidings[e.Span] = e
	}
}

// noteOpenings notes the existential types of the patterns that a value is matched against.
func (l *lowerer) noteOpenings(subject *column, clauses []clause) {
	if !l.isNoting() {
		return
	}
	variable, _ := subject.atom.(*ir.Var)
	for _, c := range clauses {
		l.noteOpeningsIn(c.pattern, variable, nil)
	}
}

// noteOpeningsIn is given no subject where the way to the value is not known.
func (l *lowerer) noteOpeningsIn(p *typed.Pattern, subject *ir.Var, fields []int) {
	_, isPlainBlock := p.Desc.(*typed.TuplePattern)
	if d, isConstructor := p.Desc.(*typed.ConstructPattern); isConstructor {
		isPlainBlock = d.Constructor.Kind == types.BlockConstructor && d.Constructor.Inline == nil
		l.noteOpening(Opening{d, subject, fields})
	}
	if !isPlainBlock {
		subject = nil
	}
	for i, child := range p.Children() {
		l.noteOpeningsIn(child, subject, append(slices.Clip(fields), i))
	}
}

// noteOpening notes the types that the checker has named after a pattern's constructor. The
// first pattern to mention one is its own, since any other lies in its scope.
func (l *lowerer) noteOpening(opening Opening) {
	k := opening.Pattern.Constructor
	if len(k.Existentials) == 0 {
		return
	}
	for _, arg := range opening.Pattern.Args {
		l.types.Walk(func(t *types.Type) bool {
			name, isNamed := t.Desc().(*types.Constr)
			if !isNamed || !strings.HasPrefix(name.Path.Last(), "$"+k.Name) {
				return true
			}
			if _, isNoted := l.Sites.openings[name.Path]; !isNoted {
				l.Sites.openings[name.Path] = opening
			}
			return true
		}, arg.Type)
	}
}
