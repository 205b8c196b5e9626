package ssa

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
)

// A passCase is a graph, and the operations that some of its blocks have once it is
// optimised. The verifier runs throughout.
type passCase struct {
	name, graph string
	want        []string
}

func runCases(t *testing.T, cases []passCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) { parse(t, c.graph).optimise().expect(c.want...) })
	}
}

func TestPrune(t *testing.T) {
	runCases(t, []passCase{
		{"drops a chain of unused values", `
			entry:; v0 = param; v1 = load [8] v0; w0 = add v1 v1; v2 = alloc w0; return 1`,
			[]string{"entry:"}},
		{"keeps effects, and what they use", `
			entry:; v0 = param; poll; v1 = alloc v0; v2 = opaque v1; w0 = new_identity; v3 = call; return 1`,
			[]string{"entry: param poll alloc opaque new_identity call"}},
		{"drops a phi of one value and itself", `
			entry:; v0 = param; jump -> head
			head:;  v1 = phi v0 v1; store_global v1; jump -> head`,
			[]string{"head: store_global"}},
		{"keeps a phi of two values", `
			entry:; v0 = param; jump -> head
			head:;  v1 = phi v0 1; store_global v1; jump -> head`,
			[]string{"head: phi store_global"}},
		{"drops a counter that nothing reads", `
			entry:; jump -> head
			head:;  w0 = phi 1 w1; w1 = offset [2] w0; jump -> head`,
			[]string{"head:"}},
		{"keeps a list that grows without end, for the heap's limit to stop", `
			entry:; jump -> head
			head:;  v0 = phi 1 v1; v1 = alloc 1 v0; jump -> head`,
			[]string{"head: phi alloc"}},
	})
}

func TestPruneNarrowsOnlyThePhisThatNoBlockReaches(t *testing.T) {
	g := parse(t, `
		entry:; v0 = param; jump -> head
		head:
			v1 = phi 1 v2; v2 = phi 3 v1
			v3 = phi 1 v4; v4 = phi 3 v5; v5 = phi v0 v3
			store_global v1; store_global v3; jump -> head`).optimise()
	for name, want := range map[string]Rep{"v1": Word, "v2": Word, "v3": Tagged, "v4": Tagged, "v5": Tagged} {
		if got := g.value[name].Rep; got != want {
			t.Errorf("%s has representation %d, want %d", name, got, want)
		}
	}
}

// A loop around a float or a boxed integer, given how it starts and how it turns.
func sumLoop(start, turn string) string {
	return `
		entry:; v0 = param; f0 = float_of_word v0;` + start + `; jump -> head
		head: x10; v2 = phi v1 v3; branch odd v0 -> body exit
		body: x9;` + turn + `; jump -> head
		exit:;  return v2`
}

const doubles = "f1 = unbox v2; f2 = float_add f1 f1; v3 = box f2"

// A merge of two blocks, given how each is made and what is done with the result.
func mergeOf(left, right, use string) string {
	return `
		entry:; v0 = param; poll; branch odd v0 -> left right
		left:;` + left + `; jump -> join
		right:;` + right + `; jump -> join
		join:; v3 = phi v1 v2;` + use + `; return v4`
}

func TestSplit(t *testing.T) {
	const pair, otherPair, read = "v1 = alloc v0 1", "v2 = alloc 3 v0", "v4 = load [16] v3"
	runCases(t, []passCase{
		{"merges only the fields that are read", mergeOf(pair, otherPair, "v5 = call;"+read),
			[]string{"left:", "right:", "join: phi call"}},
		{"has a predecessor read a block that is not new", mergeOf(pair, "v2 = call", read),
			[]string{"left:", "right: call load", "join: phi"}},
		{"leaves a read that comes after an effect", mergeOf(pair, "v2 = call", "v5 = call;"+read),
			[]string{"left: alloc", "join: phi call load"}},
		{"reads from memory a new block that is handed on", mergeOf(pair, otherPair+"; v5 = call v2", read),
			[]string{"left:", "right: alloc call load"}},
		{"leaves a merged block that is handed on", mergeOf(pair, otherPair, "v5 = call v3;"+read),
			[]string{"left: alloc", "right: alloc"}},
		{"leaves blocks of two sizes that are read late", mergeOf(pair, "v2 = alloc 3", "v5 = call; v4 = load [8] v3"),
			[]string{"left: alloc", "right: alloc"}},
		{"leaves a read past the end", mergeOf(pair, otherPair, "v4 = load [24] v3"),
			[]string{"left: alloc", "join: phi load"}},
		{"leaves a word that is read as a float", mergeOf(pair, otherPair, "f0 = load [8] v3; v4 = box f0"),
			[]string{"left: alloc", "join: phi load box"}},
	})
}

func TestUnbox(t *testing.T) {
	runCases(t, []passCase{
		{"boxes a float only when it leaves the loop", sumLoop("v1 = box f0", doubles),
			[]string{"entry: param float_of_word", "head: phi", "body: float_add", "exit: box"}},
		{"keeps the original of a value that may not be a float", sumLoop("v1 = load [8] v0", doubles),
			[]string{"entry: param load unbox", "head: phi phi", "body: float_add", "exit: rebox"}},
		{"does not take an integer's box for a float's", sumLoop("v1 = box f0", "w0 = tag v2; v3 = box w0"),
			[]string{"head: phi phi", "body: rebox tag box unbox", "exit: rebox"}},
		{"reads from memory a box of the other kind", sumLoop("v1 = box f0", "w0 = unbox v2; f1 = bits w0; v3 = box f1"),
			[]string{"body: box unbox bits"}},
		{"leaves alone a phi that only a cold box reaches", `
			entry:; v0 = param; branch odd v0 -> usual rare
			usual:; jump -> join
			rare: cold; f0 = float_of_word v0; v1 = box f0; jump -> join
			join:;  v2 = phi v0 v1; return v2`,
			[]string{"usual:", "rare: float_of_word box", "join: phi"}},
		{"makes no box over a trace", `
			entry:; v0 = param; f0 = float_of_word v0; v1 = box f0; try -> body caught
			body: handler caught; raise v1
			caught:; v2 = caught; branch odd v0 -> left right
			left:;  jump -> join
			right:; jump -> join
			join:;  v3 = phi v0 v1; store_global v3; reraise keeps_trace v2`,
			[]string{"join: phi store_global"}},
	})
}

// A loop over the parameter v0, with a phi v1, a usual body and a rare one.
func readLoop(usual, rare string) string {
	return `
		entry:; v0 = param; poll; jump -> head
		head: x10; v1 = phi v0 v2 v3; branch odd v1 -> body rare
		body: x9;` + usual + `; v2 = load [8] v1; jump -> head
		rare: x1;` + rare + `; v3 = load [16] v1; jump -> head`
}

func TestHoist(t *testing.T) {
	const length = "w0 = load_bound v0; check below v1 w0"
	runCases(t, []passCase{
		{"reads a length and a box once", readLoop(length+"; w1 = load_bound v0; w2 = unbox v0; check < w1 w2", ""),
			[]string{"entry: param poll load_bound unbox", "body: check check load"}},
		{"keeps a float and a word apart", readLoop("w0 = unbox v0; f0 = unbox v0; store v1 w0; store v1 f0", ""),
			[]string{"entry: param poll unbox unbox", "body: store store load"}},
		{"leaves the length of what changes", readLoop("w0 = load_bound v1; check below v0 w0", ""),
			[]string{"entry: param poll", "body: load_bound check load"}},
		{"leaves a field, which a store may change", readLoop("v4 = load [8] v0; store [8] v1 v4", ""),
			[]string{"entry: param poll", "body: load store load"}},
		{"leaves a tag that a store to a header may change", readLoop("w0 = load_tag v0; store [0] v1 w0", ""),
			[]string{"entry: param poll", "body: load_tag store load"}},
		{"moves arithmetic, and a number that no store can change", readLoop("w0 = load [16] v0; w1 = mul w0 w0; store [8] v1 w1", ""),
			[]string{"entry: param poll load mul", "body: store load"}},
		{"moves a row past stores of numbers", readLoop("v4 = load_element v0 v0; store_element v4 v1 1", ""),
			[]string{"entry: param poll load_element", "body: store_element load"}},
		{"keeps the check of another index", readLoop("w0 = load_bound v0; check below v1 w0; v4 = load [8] v0; store [8] v4 1", ""),
			[]string{"entry: param poll load_bound load", "body: check store load"}},
		{"keeps the check of another block", readLoop("w0 = load_bound v1; check below 1 w0; v4 = load [8] v0; store [8] v4 1", ""),
			[]string{"entry: param poll load", "body: load_bound check store load"}},
		{"leaves a read that is seldom made", readLoop("", length),
			[]string{"entry: param poll", "rare: load_bound check load"}},
		{"leaves a loop that makes calls", readLoop(length+"; v4 = call", ""),
			[]string{"entry: param poll", "body: load_bound check call load"}},
	})
}

// indexLoop is readLoop, but never uses v1 as a block.
func indexLoop(usual, rare string) string {
	return `
		entry:; v0 = param; poll; jump -> head
		head: x10; v1 = phi v0 v2 v3; branch odd v1 -> body rare
		body: x9;` + usual + `; v2 = load_global; jump -> head
		rare: x1;` + rare + `; v3 = load_global; jump -> head`
}

func TestUnmask(t *testing.T) {
	const check, read = "w0 = load_bound v0; check below v1 w0;", "w1 = load_element v0 v1; store_global w1"
	runCases(t, []passCase{
		{"reads a checked element by its address", indexLoop(check+read, ""),
			[]string{"entry: param poll extent address"}},
		{"leaves an element that is not checked", indexLoop(read, ""),
			[]string{"entry: param poll"}},
		{"leaves an element that is checked on another path", strings.Replace(`
			entry:; v0 = param; jump -> head
			head: x10; v1 = phi v0 w1; branch odd v1 -> checks skips
			checks: x9; CHECK jump -> join
			skips:; jump -> join
			join: x10;`+read+`; jump -> head`, "CHECK", check, 1),
			[]string{"entry: param load_bound"}},
		{"leaves an element that is checked against another length", indexLoop("w0 = unbox v0; check below v1 w0;"+read, ""),
			[]string{"entry: param poll unbox"}},
		{"leaves a byte whose position is not the checked index", indexLoop(check+"w2 = sar v1 0; w1 = load_bytes [1] v0 w2; store_global w1", ""),
			[]string{"entry: param poll load_bound"}},
		{"reads a checked byte by its address", indexLoop(check+"w2 = sar v1 1; w1 = load_bytes [1] v0 w2; store_global w1", ""),
			[]string{"entry: param poll extent address"}},
		{"leaves a byte whose position is older than the last collection", `
			entry:; v0 = param; v2 = load_global; w2 = sar v2 1; poll; w0 = load_bound v0; jump -> head
			head: x10; check below v2 w0; w1 = load_bytes [1] v0 w2; store_global w1; jump -> head`,
			[]string{"entry: param load_global sar poll load_bound"}},
		{"leaves a loop that catches", `
			entry:; v0 = param; jump -> head
			head: x10; v1 = phi v0 w1 v2; try -> body caught
			body: x9 handler caught;` + check + read + `; end_try; jump -> head
			caught:; v2 = caught; jump -> head`,
			[]string{"entry: param load_bound"}},
		{"leaves a loop that seldom allocates", indexLoop(check+read, "v4 = alloc 1; store_global v4"),
			[]string{"entry: param poll load_bound"}},
	})
}

func TestUnmaskTrustsNoIndexThatIsAlsoABlock(t *testing.T) {
	const read = "w0 = load_bound v0; check below v1 w0; w1 = load_element v0 v1; store_global w1"
	for _, use := range []string{"w2 = load_tag v1", "w2 = unbox v1", "w2 = mismatch v1 v0 8", "w2 = mismatch v0 v1 8"} {
		t.Run(use, func(t *testing.T) {
			parse(t, indexLoop(read, use+"; store_global w2")).optimise().expect("entry: param poll load_bound")
		})
	}
}

func TestUnmaskTrustsOnlyAConstantBoundThatTheSlackCovers(t *testing.T) {
	for length, want := range map[int64]string{code.MaxFields: "address", 2 * code.MaxFields: "extent address"} {
		g := parse(t, indexLoop(fmt.Sprintf("check below v1 %d; w1 = load_element v0 v1; store_global w1", 2*length), ""))
		g.ConstantBound(g.value["v0"], length)
		g.optimise().expect("entry: param poll " + want)
	}
}

func TestAbsorb(t *testing.T) {
	const made = "entry:; v0 = param; poll; v1 = alloc initial 1 1;"
	runCases(t, []passCase{
		{"folds the stores into the allocation", made + `v2 = call; store [8] initial v1 v2; store [16] initial v1 v0; return v1`,
			[]string{"entry: param poll call alloc"}},
		{"drops an object that nothing else uses", made + `store [8] initial v1 v0; return v0`,
			[]string{"entry: param poll"}},
		{"leaves an object that is seen before it is whole", made + `store_global v1; store [8] initial v1 v0; return v1`,
			[]string{"entry: param poll alloc store_global store"}},
		{"leaves an object that holds itself", made + `store [8] initial v1 v1; return v1`,
			[]string{"entry: poll alloc store"}},
		{"leaves a store that does not initialise", made + `store [8] v1 v0; return v1`,
			[]string{"entry: param poll alloc store"}},
		{"leaves a store past the last field", made + `store [24] initial v1 v0; return v1`,
			[]string{"entry: param poll alloc store"}},
		{"leaves a store that only some paths make", made + `branch odd v0 -> left right
			left:;  store [8] initial v1 v0; jump -> join
			right:; jump -> join
			join:;  return v1`,
			[]string{"entry: param poll alloc", "left: store"}},
		{"leaves stores on different paths", made + `branch odd v0 -> left right
			left:;  store [8] initial v1 v0; return 1
			right:; store [16] initial v1 v0; return 1`,
			[]string{"left: store", "right: store"}},
		{"leaves a store in a loop", made + `jump -> head
			head: x10; store [8] initial v1 v0; store_global v1; jump -> head`,
			[]string{"entry: param poll alloc", "head: store store_global"}},
		{"leaves an object that a handler sees", made + `try -> body caught
			body: handler caught; v2 = call; store [8] initial v1 v2; end_try; return v1
			caught:; v3 = caught; return v1`,
			[]string{"entry: poll alloc", "body: call store end_try"}},
		{"leaves a store over a trace", made + `try -> body caught
			body: handler caught; raise 1
			caught:; v2 = caught; store [8] initial v1 v2; store_global v1; reraise keeps_trace v2`,
			[]string{"entry: poll alloc", "caught: caught store store_global"}},
	})
}

func TestAbsorbPutsEachValueInItsField(t *testing.T) {
	g := parse(t, `
		entry:; v0 = alloc initial 1 3 5
		store [24] initial v0 7; store [8] initial v0 9; store [24] initial v0 11; return v0`).optimise()
	if got := fmt.Sprint(g.block["entry"].End().Args[0].Args); got != "[9 3 11]" {
		t.Errorf("the fields are %s", got)
	}
}

func TestSink(t *testing.T) {
	// forks makes v1, and uses it in some of three arms.
	forks := func(made, first, second string) string {
		return `entry:; v0 = param;` + made + `; table v0 -> first second usual
			first: x0.1;` + first + `; return 1
			second: x0.1;` + second + `; return 1
			usual: x0.8; return 1`
	}
	loops := func(made string) string {
		return `entry:; v0 = param;` + made + `; jump -> head
			head: x2; branch odd v0 -> seldom usual
			seldom: x0.1; store_global v1; jump -> head
			usual: x1.9; jump -> head`
	}
	handles := func(made, raise string) string {
		return `entry:; v0 = param;` + made + `; try -> body caught
			body: handler caught; raise 1
			caught: x0.1; v2 = caught; store_global v1;` + raise + ` v2`
	}
	const pair, box, use = "v1 = alloc v0 v0", "v1 = box v0", "store_global v1"
	runCases(t, []passCase{
		{"moves a block to the one path that needs it", forks(pair, use, ""),
			[]string{"entry: param", "first: alloc store_global"}},
		{"moves what the block holds along with it", forks("v2 = box v0; v3 = alloc v0; v1 = alloc v2 v3", use, ""),
			[]string{"entry: param", "first: box alloc alloc store_global"}},
		{"does not copy a block, which has an identity", forks(pair, use, use),
			[]string{"entry: param alloc", "first: store_global", "second: store_global"}},
		{"copies a box", forks(box, use, use),
			[]string{"entry: param", "first: box store_global", "second: box store_global"}},
		{"leaves a box that its own block uses", forks(box+";"+use, use, ""),
			[]string{"entry: param box store_global", "first: store_global"}},
		{"leaves a box that a copied rebox may return", `
			entry:; v0 = param; v2 = box v0; jump -> next
			next:; v1 = rebox v0 v2; branch odd v0 -> seldom usual
			seldom: x0.1; return v1
			usual: x0.9; return 1`,
			[]string{"entry: param box", "next:", "seldom: rebox"}},
		{"leaves a block that would be made as often", `
			entry:; v0 = alloc 1; jump -> next
			next:;  return v0`,
			[]string{"entry: alloc", "next:"}},
		{"does not move a block into a loop", loops(pair), []string{"entry: param alloc", "seldom: store_global"}},
		{"nor a box", loops(box), []string{"entry: param box", "seldom: store_global"}},
		{"moves a block into a handler, after it has caught", handles(pair, "raise"),
			[]string{"caught: caught alloc store_global"}},
		{"does not move a block over a trace", handles(pair, "reraise keeps_trace"), []string{"caught: caught store_global"}},
		{"nor a box", handles(box, "reraise keeps_trace"), []string{"caught: caught store_global"}},
	})
}

func TestAnalyseFindsLoopsAndRareBlocks(t *testing.T) {
	g := parse(t, `
		entry:; v0 = param; jump -> outer
		outer: x1000; branch odd v0 -> before exit
		before: x999; jump -> inner
		inner: x2000; branch odd v0 -> again after
		again: x1; jump -> inner
		after: x999; try -> tried caught
		tried: x999 handler caught; raise v0
		caught: x999; v1 = caught; jump -> outer
		exit: x1; return v0`).optimise()
	for block, head := range map[string]string{
		"entry": "", "exit": "", "outer": "outer", "before": "outer", "after": "outer", "caught": "outer",
		"tried": "outer", // it goes on only by raising
		"inner": "inner", "again": "inner",
	} {
		if b := g.block[block]; b.Loop != g.block[head] || b.Cold != (block == "again") {
			t.Errorf("%s is in the loop at %v, and cold: %v", block, b.Loop, b.Cold)
		}
	}
	if g.block["inner"].Outer != g.block["outer"] {
		t.Error("the inner loop is not in the outer")
	}
}

func TestWhatAHandlerNeedsIsLiveInTheBlocksThatItCovers(t *testing.T) {
	g := parse(t, `
		entry:; v0 = param; v1 = param [1]; poll; try -> body caught
		body: handler caught; v2 = call v1; end_try; jump -> after
		after:; return v2
		caught:; v3 = caught; return v0`).optimise()
	needed := g.value["v0"]
	if !slices.Contains(g.block["body"].LiveOut, needed) || slices.Contains(g.block["after"].LiveIn, needed) {
		t.Errorf("live in the body: %v; after it: %v", g.block["body"].LiveOut, g.block["after"].LiveIn)
	}
}

// A block dominates another if the entry cannot reach the other without it.
func TestDominatorsMatchTheirDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		const forks = 8
		var text strings.Builder
		for i := range forks {
			later := i + 1 + random.IntN(forks-i)
			fmt.Fprintf(&text, "b%[1]d:; branch = 0 1 -> l%[1]d r%[1]d; l%[1]d:; jump -> b%[2]d; r%[1]d:; jump -> b%[3]d;", i, i+1, later)
		}
		fmt.Fprintf(&text, "b%d:; return 1", forks)
		g := parse(t, text.String()).optimise()
		for _, without := range g.Blocks {
			reached := map[*Block]bool{}
			for _, b := range g.Blocks {
				fromEntry := b.Index == 0 || slices.ContainsFunc(b.Preds, func(pred *Block) bool { return reached[pred] })
				reached[b] = fromEntry && b != without
				if without.Dominates(b) == reached[b] {
					t.Fatalf("wrong about whether %v dominates %v in:\n%v", without, b, g)
				}
			}
		}
	}
}
