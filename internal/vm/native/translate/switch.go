package translate

// This file translates switches.
//
// A switch table has two halves: one for integers, and one for the tags of blocks. Each half
// is cut into runs of consecutive keys with one target. A few runs are tested in turn, the
// most frequent first, and more become a jump table. All the paths to one target merge in
// its arm, which has the target's counter.

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// maxChain is the most runs that are tested in turn, in place of a jump table.
const maxChain = 4

// An arm is one of the distinct targets of a switch.
type arm struct {
	join
	target  int32
	counter counter
	weight  float32 // how often it was taken
}

// An armSet has the arms of one switch.
type armSet struct {
	all       []*arm
	byTarget  map[int32]*arm
	otherwise *arm
}

// A run is consecutive keys that lead to one arm.
type run struct {
	low, high int64
	arm       *arm
}

// A keyForm says how the value that is switched on holds its key.
type keyForm uint8

const (
	integerKey keyForm = iota // as an ML integer
	wordKey
)

func (form keyForm) encode(key int64) int64 {
	if form == integerKey {
		return int64(heap.Int(key))
	}
	return key
}

// switchOn translates the switch at pc of f, on v.
func (b *unitBuilder) switchOn(f *frame, pc int32, v *ssa.Value) {
	table := &f.Switches[f.Code[pc].A]
	arms := b.armsOf(table, f.counterAt(pc))
	ints := arms.runsOf(table.Ints, int64(table.Low))
	tags := arms.runsOf(table.Tags, 0)

	isRange := func(r run) bool { return r.low < r.high }
	onlyEqualities := len(ints) <= maxChain && !slices.ContainsFunc(ints, isRange)
	if len(tags) == 0 && onlyEqualities {
		b.selectRun(v, integerKey, ints, arms.otherwise) // no block equals an integer
	} else {
		intWeight := arms.weightOf(table.Ints, table.Tags)
		blockWeight := arms.weightOf(table.Tags, table.Ints)
		isInt, isBlock := b.split(condition{ssa.Odd, v, nil}, share(intWeight, blockWeight))
		if b.resume(isInt) {
			b.selectRun(v, integerKey, ints, arms.otherwise)
		}
		if b.resume(isBlock) {
			b.selectRun(b.tagOf(v), wordKey, tags, arms.otherwise)
		}
	}
	for _, a := range arms.all {
		b.merge(&a.join)
		b.visit(a.counter)
		b.goTo(f, a.target)
	}
}

// armsOf makes the arms of a table, whose counters start at first.
func (b *unitBuilder) armsOf(table *code.SwitchTable, first counter) armSet {
	arms := armSet{byTarget: map[int32]*arm{}}
	var total float32
	for _, target := range targetsOf(table) {
		if arms.byTarget[target] != nil {
			continue
		}
		c := first.next(len(arms.all))
		a := &arm{target: target, counter: c, weight: b.count(c)}
		arms.byTarget[target] = a
		arms.all = append(arms.all, a)
		total += a.weight
	}
	if total == 0 {
		for _, a := range arms.all {
			a.weight = 1
		}
	}
	arms.otherwise = arms.byTarget[table.Default]
	return arms
}

// targetsOf lists the target of each entry of a table, and then the default.
func targetsOf(table *code.SwitchTable) []int32 {
	return slices.Concat(table.Ints, table.Tags, []int32{table.Default})
}

// weightOf estimates how often one half of a table was used. If neither half names the
// default, either may have led there, so it counts for both.
func (arms armSet) weightOf(half, otherHalf []int32) (weight float32) {
	defaultTarget := arms.otherwise.target
	if !slices.Contains(half, defaultTarget) && !slices.Contains(otherHalf, defaultTarget) {
		weight = arms.otherwise.weight
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(half)))
	for _, target := range distinct {
		weight += arms.byTarget[target].weight
	}
	return weight
}

// runsOf lists the runs that do not lead to the default, in a half whose first key is low.
func (arms armSet) runsOf(half []int32, low int64) (runs []run) {
	for i, target := range half {
		key := low + int64(i)
		switch {
		case target == arms.otherwise.target:
		case i > 0 && target == half[i-1]:
			runs[len(runs)-1].high = key
		default:
			runs = append(runs, run{key, key, arms.byTarget[target]})
		}
	}
	return runs
}

// selectRun sends the current path to the arm for a key.
func (b *unitBuilder) selectRun(key *ssa.Value, form keyForm, runs []run, otherwise *arm) {
	switch {
	case len(runs) <= maxChain || key.Op == ssa.Const:
		b.testRuns(key, form, runs, otherwise)
	case form == integerKey:
		b.jumpTable(b.toWord(key), runs, otherwise)
	default:
		b.jumpTable(key, runs, otherwise)
	}
}

// testRuns tests for each run in turn, the most frequent first.
func (b *unitBuilder) testRuns(key *ssa.Value, form keyForm, runs []run, otherwise *arm) {
	slices.SortStableFunc(runs, func(x, y run) int { return cmp.Compare(y.arm.weight, x.arm.weight) })
	weightFrom := make([]float32, len(runs)+1) // of each run, with all that come after it
	weightFrom[len(runs)] = otherwise.weight
	for i, r := range slices.Backward(runs) {
		weightFrom[i] = weightFrom[i+1] + r.arm.weight
	}
	for i, r := range runs {
		inRun := b.inRange(key, form.encode(r.low), form.encode(r.high))
		inside, outside := b.split(inRun, share(r.arm.weight, weightFrom[i+1]))
		b.path = inside
		b.arrive(&r.arm.join)
		if !b.resume(outside) {
			return
		}
	}
	b.arrive(&otherwise.join)
}

// inRange returns the condition that low <= word <= high.
func (b *unitBuilder) inRange(word *ssa.Value, low, high int64) condition {
	if low == high {
		return condition{ssa.Equal, word, b.word(low)}
	}
	return condition{ssa.Below, b.offset(word, -low), b.word(high - low + 1)}
}

// jumpTable ends the current path with a Table on a word. It has a successor for each key,
// and a last one for the default. The keys of one arm share a block.
func (b *unitBuilder) jumpTable(key *ssa.Value, runs []run, otherwise *arm) {
	low := runs[0].low
	keys := runs[len(runs)-1].high - low + 1
	entries := slices.Repeat([]*arm{otherwise}, int(keys)+1)
	total := otherwise.weight
	counted := map[*arm]bool{}
	for _, r := range runs {
		if !counted[r.arm] {
			counted[r.arm] = true
			total += r.arm.weight
		}
		for k := r.low; k <= r.high; k++ {
			entries[k-low] = r.arm
		}
	}

	b.emit(ssa.Table, ssa.Nothing, 0, b.offset(key, -low))
	from := b.suspend()
	blocks := map[*arm]*ssa.Block{}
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
