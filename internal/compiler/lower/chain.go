package lower

import "github.com/omlvm/omlvm/internal/compiler/ir"

// Lowering often knows the outside of an expression before the inside: "let x = e in ?"
// comes before its body. So code is written into holes. A hole is the address of a
// subexpression that is still missing, and each is filled exactly once. This keeps a
// run of ten thousand lets from being ten thousand nested calls of Go.
//
// A chain fills one hole after another. A join lets several holes lead to the same code.

// A chain builds nested bindings from the outside in. The zero value is empty and
// ready for use. It must not be copied.
type chain struct {
	head ir.Expr  // the whole, unless the chain was made by chainAt
	hole *ir.Expr // nil while nothing has been added
}

// chainAt returns a chain that fills an existing hole.
func chainAt(hole *ir.Expr) *chain { return &chain{hole: hole} }

// next returns the hole for what follows.
func (c *chain) next() *ir.Expr {
	if c.hole == nil {
		c.hole = &c.head
	}
	return c.hole
}

// let binds v for all that follows.
func (c *chain) let(v *ir.Var, value ir.Expr) {
	let := &ir.Let{Var: v, Value: value}
	*c.next() = let
	c.hole = &let.Body
}

// letRec binds mutually recursive functions for all that follows.
func (c *chain) letRec(vars []*ir.Var, functions []*ir.Lambda) {
	group := &ir.LetRec{Vars: vars, Functions: functions}
	*c.next() = group
	c.hole = &group.Body
}

// do evaluates an expression for its effect.
func (c *chain) do(effect ir.Expr) {
	seq := &ir.Seq{Steps: []ir.Expr{effect, nil}}
	*c.next() = seq
	c.hole = &seq.Steps[1]
}

// atom evaluates value now, and returns an expression for it that may be repeated.
func (c *chain) atom(value ir.Expr) ir.Expr {
	if ir.IsAtom(value) {
		return value
	}
	v := &ir.Var{}
	c.let(v, value)
	return v
}

// end fills the last hole and returns the whole.
func (c *chain) end(body ir.Expr) ir.Expr {
	*c.next() = body
	return c.head
}

// A join is code that any number of holes continue at. They enter it first, and it
// is placed afterwards, when their number is known.
type join struct{ entries []entry }

// An entry is a hole that leads to a join, with the arguments that it passes.
type entry struct {
	hole *ir.Expr
	args []ir.Expr
}

// enter makes hole continue at the join. The hole stays empty until place is called.
func (j *join) enter(hole *ir.Expr, args ...ir.Expr) {
	j.entries = append(j.entries, entry{hole, args})
}

// place returns the hole for the join's code, in which params hold the arguments,
// or nil if nothing enters it. A join with one entry is written in that entry's hole.
// One with several becomes a Catch around root, so all its entries must lie within root.
func (j *join) place(root *ir.Expr, params ...*ir.Var) *ir.Expr {
	switch len(j.entries) {
	case 0:
		return nil
	case 1:
		c := chainAt(j.entries[0].hole)
		for i, v := range params {
			c.let(v, j.entries[0].args[i])
		}
		return c.next()
	}
	label := &ir.Label{Params: params}
	for _, e := range j.entries {
		*e.hole = &ir.Exit{Label: label, Args: e.args}
	}
	catch := &ir.Catch{Label: label, Body: *root}
	*root = catch
	return &catch.Handler
}
