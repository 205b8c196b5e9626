package ssa

// This file has the pass split, which takes apart the blocks that are only read, so that they
// need not be made: scalar replacement. A phi of such blocks becomes a phi for each field.
//
//	let (low, high) = if a < b then (a, b) else (b, a)
//
// The pass first supposes that every Alloc can be split, and every phi that an Alloc reaches.
// It then gives up each value that breaks a rule, until none does:
//
//   - Each use is a Load of one of its fields, or a phi that is split. So nothing can write
//     the block, or see its identity.
//   - Each argument of a phi is split, and has the same header. But a phi that is read at once,
//     before any effect, may have any argument: the predecessor then makes those reads.

import "slices"

const (
	// mostSplitFields bounds the phis that replace one.
	mostSplitFields = 8
	// splitRounds allows for tuples within tuples, and for merges within merges.
	splitRounds = 3
)

// A splitter holds one round of the pass.
type splitter struct {
	*Graph
	uses *useTable
	// shapes has, for each value to split, itself or the first Alloc found to reach it.
	shapes map[*Value]*Value
	values []*Value            // the keys that shapes has had, in a fixed order
	fields map[*Value][]*Value // of each value that is split
}

func (g *Graph) split() {
	for range splitRounds {
		if !g.mayHaveSplits() {
			return
		}
		s := splitter{Graph: g, shapes: map[*Value]*Value{}, fields: map[*Value][]*Value{}}
		s.supposeAll()
		s.giveUpSome()
		if len(s.shapes) == 0 {
			return
		}
		s.replace()
		g.prune()
	}
}

// mayHaveSplits is a quick test that spares most graphs the pass.
func (g *Graph) mayHaveSplits() bool {
	isAlloc := func(v *Value) bool { return v.Op == Alloc }
	mergesBlocks, readsMerged := false, false
	for v := range g.all {
		switch {
		case v.Op == Phi:
			mergesBlocks = mergesBlocks || slices.ContainsFunc(v.Args, isAlloc)
		case v.Op == Load && isAlloc(v.Args[0]):
			return true
		case v.Op == Load && v.Args[0].Op == Phi:
			readsMerged = true
		}
	}
	return mergesBlocks && readsMerged
}

func (s *splitter) supposeAll() {
	suppose := func(v, shape *Value) {
		s.Meter.Work(MakeWork)
		s.shapes[v] = shape
		s.values = append(s.values, v)
	}
	for v := range s.all {
		if v.Op == Alloc {
			suppose(v, v)
		}
	}
	isSource := func(_, arg *Value) bool { return arg.Op == Alloc && len(arg.Args) <= mostSplitFields }
	s.spread(isSource, func(phi, arg *Value) bool {
		isNew := s.shapes[phi] == nil
		if isNew {
			suppose(phi, s.shapes[arg])
		}
		return isNew
	})
	s.uses = s.findUses(func(v *Value) bool { return v.Op == Alloc || v.Op == Phi })
}

// giveUpSome removes the values that break a rule. Each may make its neighbours break one.
func (s *splitter) giveUpSome() {
	var givenUp []*Value
	giveUp := func(v *Value) {
		s.Meter.Work(MakeWork)
		if s.shapes[v] != nil {
			delete(s.shapes, v)
			givenUp = append(givenUp, v)
		}
	}
	atOnce := s.findReadAtOnce()
	for _, v := range s.values {
		hasFitArguments := v.Op == Alloc || atOnce[v] || s.mergesOneShape(v)
		if !s.isOnlyRead(v) || !hasFitArguments {
			giveUp(v)
		}
	}
	for len(givenUp) > 0 {
		v := pop(&givenUp)
		for u := range s.uses.of(v) {
			if u.user.Op == Phi && !atOnce[u.user] {
				giveUp(u.user)
			}
		}
		if v.Op == Phi {
			for _, arg := range v.Args {
				giveUp(arg)
			}
		}
	}
}

func (s *splitter) haveOneShape(x, y *Value) bool {
	return s.shapes[x] != nil && s.shapes[y] != nil && s.shapes[x].Aux == s.shapes[y].Aux
}

func (s *splitter) isOnlyRead(v *Value) bool {
	for u := range s.uses.of(v) {
		s.Meter.Work(MakeWork)
		isMerge := u.user.Op == Phi && s.haveOneShape(v, u.user)
		if !isMerge && !readsFieldOf(u.user, s.shapes[v]) {
			return false
		}
	}
	return true
}

// readsFieldOf reports whether v is a Load of a field that an Alloc has, as what the field holds.
func readsFieldOf(v, alloc *Value) bool {
	if v.Op != Load || v.Aux == 0 || fieldAt(v.Aux) >= len(alloc.Args) {
		return false
	}
	return v.Rep == fieldRep(alloc.Args[fieldAt(v.Aux)])
}

// fieldRep returns how a field is read that was made from a value.
func fieldRep(v *Value) Rep {
	if v.Rep == Float {
		return Float
	}
	return Tagged
}

func fieldAt(offset int64) int { return int(offset/wordSize) - 1 }

func (s *splitter) mergesOneShape(phi *Value) bool {
	return !slices.ContainsFunc(phi.Args, func(arg *Value) bool { return !s.haveOneShape(phi, arg) })
}

// findReadAtOnce returns the phis whose uses are all in their own block, before its first effect.
func (s *splitter) findReadAtOnce() map[*Value]bool {
	isEarly := make([]bool, s.count)
	for _, b := range s.Blocks {
		for _, v := range b.Values {
			if !v.Op.IsPure() {
				break
			}
			isEarly[v.ID] = true
		}
	}
	atOnce := map[*Value]bool{}
	for _, v := range s.values {
		if v.Op != Phi {
			continue
		}
		atOnce[v] = true
		for u := range s.uses.of(v) {
			s.Meter.Work(MakeWork)
			atOnce[v] = atOnce[v] && u.user.Block == v.Block && isEarly[u.user.ID]
		}
	}
	return atOnce
}

func (s *splitter) replace() {
	s.values = slices.DeleteFunc(s.values, func(v *Value) bool { return s.shapes[v] == nil })
	for _, v := range s.values {
		s.Meter.Work(MakeWork)
		s.fields[v] = s.fieldsOf(v)
	}
	for _, v := range s.values {
		if v.Op == Phi {
			s.mergeFields(v)
		}
		for u := range s.uses.of(v) {
			s.Meter.Work(MakeWork)
			if u.user.Op == Load {
				u.user.replacement = s.fields[v][fieldAt(u.user.Aux)]
			}
		}
	}
	for _, b := range s.Blocks {
		b.Phis = slices.DeleteFunc(b.Phis, func(phi *Value) bool { return s.shapes[phi] != nil })
	}
}

// fieldsOf returns the fields of an Alloc, or new phis for those of a phi.
func (s *splitter) fieldsOf(v *Value) []*Value {
	if v.Op == Alloc {
		return v.Args
	}
	fields := make([]*Value, len(s.shapes[v].Args))
	for i, example := range s.shapes[v].Args {
		fields[i] = s.NewPhi(v.Block, fieldRep(example), v.Args...)
	}
	return fields
}

// mergeFields gives their arguments to the phis that replace one. Where a predecessor reads
// the fields, prune drops the reads that the program did not make.
func (s *splitter) mergeFields(phi *Value) {
	for edge, arg := range phi.Args {
		for i, field := range s.fields[phi] {
			if s.shapes[arg] != nil {
				field.Args[edge] = s.fields[arg][i]
				continue
			}
			pred := phi.Block.Preds[edge]
			field.Args[edge] = s.NewValue(pred, Load, field.Rep, int64(i+1)*wordSize, arg)
			pred.Values = slices.Insert(pred.Values, len(pred.Values)-1, field.Args[edge])
		}
	}
}
