package translate

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// An arm is one of the distinct targets of a switch.
type arm struct {
	join
	target  int32
	counter counter
	weight  float32
}

// A run is consecutive keys that lead to one arm.
type run struct {
	low, high int64
	arm       *arm
}

// maxChain is the most runs that are tested in turn, in place of a jump table.
const maxChain = 4

// cases translates the switch at pc of f, on v.
func (b *builder) cases(f *frame, pc int32, v *ssa.Value) {
	table := &f.Switches[f.Code[pc].A]
	arms, byTarget := b.arms(table, f.profile.counter(f.summary.marks[pc].counter))
	otherwise := byTarget[table.Default]
	ints, tags := runsOf(table.Ints, int64(table.Low), byTarget, otherwise), runsOf(table.Tags, 0, byTarget, otherwise)
	if len(tags) == 0 && len(ints) <= maxChain && !slices.ContainsFunc(ints, func(r run) bool { return r.low < r.high }) {
		b.selectRun(v, true, ints, otherwise) // no block equals an integer
	} else {
		ofInts, ofBlocks := reach(table.Ints, byTarget, otherwise, table.Tags), reach(table.Tags, byTarget, otherwise, table.Ints)
		isInt, isBlock := b.split(test{ssa.Odd, v, nil}, share(ofInts, ofBlocks))
		if b.resume(isInt) {
			b.selectRun(v, true, ints, otherwise)
		}
		if b.resume(isBlock) {
			b.selectRun(b.tagOf(v), false, tags, otherwise)
		}
	}
	for _, a := range arms {
		b.merge(&a.join)
		b.pass(a.counter)
		b.goTo(f, a.target)
	}
}

func (b *builder) arms(table *code.SwitchTable, first counter) (arms []*arm, byTarget map[int32]*arm) {
	byTarget = map[int32]*arm{}
	var total float32
	for _, target := range slices.Concat(table.Ints, table.Tags, []int32{table.Default}) {
		if byTarget[target] == nil {
			c := first.next(len(arms))
			a := &arm{target: target, counter: c, weight: b.count(c)}
			byTarget[target], arms, total = a, append(arms, a), total+a.weight
		}
	}
	if total == 0 {
		for _, a := range arms {
			a.weight = 1
		}
	}
	return arms, byTarget
}

// reach returns the weight of the arms that one half of a table leads to. The default
// counts for an empty half only if the other half does not name it.
func reach(half []int32, byTarget map[int32]*arm, otherwise *arm, other []int32) (weight float32) {
	if !slices.Contains(half, otherwise.target) && !slices.Contains(other, otherwise.target) {
		weight = otherwise.weight
	}
	for _, target := range slices.Compact(slices.Sorted(slices.Values(half))) {
		weight += byTarget[target].weight
	}
	return weight
}

// runsOf lists the runs of a table that do not lead to the default.
func runsOf(targets []int32, low int64, byTarget map[int32]*arm, otherwise *arm) (runs []run) {
	for i, target := range targets {
		switch key := low + int64(i); {
		case target == otherwise.target:
		case i > 0 && target == targets[i-1]:
			runs[len(runs)-1].high = key
		default:
			runs = append(runs, run{key, key, byTarget[target]})
		}
	}
	return runs
}

// selectRun sends the current path to the arm for a key, which may be tagged.
func (b *builder) selectRun(key *ssa.Value, tagged bool, runs []run, otherwise *arm) {
	if len(runs) > maxChain && key.Op != ssa.Const {
		if tagged {
			key = b.untag(key)
		}
		b.jumpTable(key, runs, otherwise)
		return
	}
	encode := func(n int64) int64 {
		if tagged {
			return 2*n + 1
		}
		return n
	}
	slices.SortStableFunc(runs, func(x, y run) int { return cmp.Compare(y.arm.weight, x.arm.weight) })
	rest := make([]float32, len(runs)+1)
	rest[len(runs)] = otherwise.weight
	for i, r := range slices.Backward(runs) {
		rest[i] = rest[i+1] + r.arm.weight
	}
	for i, r := range runs {
		low, high := encode(r.low), encode(r.high)
		t := test{ssa.Equal, key, b.word(low)}
		if low < high {
			t = test{ssa.Below, b.offset(key, -low), b.word(high - low + 1)}
		}
		inside, outside := b.split(t, share(r.arm.weight, rest[i+1]))
		b.path = inside
		if b.arrive(&r.arm.join); !b.resume(outside) {
			return
		}
	}
	b.arrive(&otherwise.join)
}

func (b *builder) jumpTable(key *ssa.Value, runs []run, otherwise *arm) {
	low, high := runs[0].low, runs[len(runs)-1].high
	entries := slices.Repeat([]*arm{otherwise}, int(high-low)+2)
	total, blocks := otherwise.weight, map[*arm]*ssa.Block{otherwise: nil}
	for _, r := range runs {
		if _, counted := blocks[r.arm]; !counted {
			total, blocks[r.arm] = total+r.arm.weight, nil
		}
		for k := r.low; k <= r.high; k++ {
			entries[k-low] = r.arm
		}
	}
	b.emit(ssa.Table, ssa.Nothing, 0, b.offset(key, -low))
	from := b.suspend()
	for _, a := range entries {
		if blocks[a] != nil {
			from.block.Succs = append(from.block.Succs, blocks[a])
			continue
		}
		b.path = from
		b.path = b.successor(share(a.weight, total-a.weight))
		blocks[a] = b.block
		b.arrive(&a.join)
	}
}
