package types

import "slices"

// An operation is the state of one traversal that expands abbreviations: a
// unification, a comparison, a coercion or a lowering of levels.
type operation struct {
	ctx *Ctx
	env *Env

	// The expansion of abbreviations, in expand.go.
	expansions map[*Path][]*expansion
	solving    []*unfolding // the expansions whose constraints this operation serves to solve
	chain      int          // numbers the calls of expand and step
	inspecting bool         // the expansions are only read, and so may be shared

	// The use of local equations, in ambivalence.go.
	ambivalent bool            // using an equation marks both of its sides
	ambiguous  *Type           // a type that was too old to be marked
	continued  map[*Type]*Type // the results of continueRow

	binders *binderPair       // the quantifiers that the traversal is under
	assumed map[[2]*Type]bool // the pairs that it has met
	depth   int
	steps   int
}

func (env *Env) operation() *operation { return &operation{ctx: env.ctx, env: env} }

// declaration returns the type at p; one that is out of sight is abstract.
func (op *operation) declaration(p *Path) *TypeDecl {
	if d := op.env.FindType(p); d != nil {
		return d
	}
	return &TypeDecl{}
}

// assume records that a and b are being compared, and reports whether they already
// were. A pair that is met again is taken to hold: recursive types are compared
// by coinduction.
func (op *operation) assume(a, b *Type) (metBefore bool) {
	pair := [2]*Type{a, b}
	if op.assumed[pair] {
		return true
	}
	op.ctx.Budget.Spend(2 * VisitSteps)
	if op.assumed == nil {
		op.assumed = map[[2]*Type]bool{}
	}
	op.assumed[pair] = true
	return false
}

// descend counts one step of a recursion, which ascend ends.
func (op *operation) descend() {
	op.ctx.spend(0)
	op.ctx.Descend(VisitSteps)
	op.steps++
	op.depth++
	if op.steps > 2*maxCopy {
		panic(TooLarge{})
	}
}

func (op *operation) ascend() {
	op.depth--
	op.ctx.Ascend()
}

// report finishes a mismatch, which may be nil, for its reader: it puts the steps
// in order, outermost first, and expands their types.
func (op *operation) report(m *Mismatch) *Mismatch {
	if m == nil {
		return nil
	}
	op.ambivalent = false
	slices.Reverse(m.Steps)
	for i := range m.Steps {
		s := &m.Steps[i]
		s.FoundExpanded = op.head(s.Found)
		s.WantedExpanded = op.head(s.Wanted)
	}
	return m
}
