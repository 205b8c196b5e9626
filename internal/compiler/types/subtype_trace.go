package types

// This file records where a coercion stands, for its error message.

// A trace leads from a pair of types out to the two whole ones.
type trace struct {
	step    Step
	flipped bool // the part of the wanted type is the smaller one
	outer   *trace
}

// enter returns the trace of the parts a and b, of which a is to be the smaller.
// Flip says that they stand in a contravariant position.
func (at *trace) enter(a, b *Type, flip bool) *trace {
	inner := &trace{step: Step{Found: a, Wanted: b}, flipped: at.flipped != flip, outer: at}
	if inner.flipped {
		inner.step = Step{Found: b, Wanted: a}
	}
	return inner
}

// explain places at the end of the trace a mismatch between the smaller type and the larger.
func (at *trace) explain(m *Mismatch) *Mismatch {
	if at.flipped {
		m.Swap()
	}
	for ; at != nil; at = at.outer {
		m.Steps = append(m.Steps, at.step)
	}
	return m
}
