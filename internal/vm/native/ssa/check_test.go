package ssa

import (
	"slices"
	"strings"
	"testing"
)

// sound has a loop, a diamond, a handler and a call. Each test breaks it in one way.
const sound = `
	entry:; v0 = param; v1 = param [1]; poll; jump -> head
	head:;  v2 = phi v0 v5; branch odd v2 -> exit body
	body:;  try -> tried caught
	tried: handler caught; v3 = apply v2 v1; end_try; jump -> join
	caught:; v4 = caught; w0 = offset [2] v4; jump -> join
	join:;  v5 = phi v3 w0; store [8] v1 v5; jump -> head
	exit:;  f0 = unbox v1; f1 = float_add f0 f0; v6 = box f1; return v6`

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}

func TestASoundGraphPasses(t *testing.T) {
	parse(t, sound).optimise().expect("join: phi store", "exit: unbox float_add box")
}

func TestBrokenTextsAreRefused(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"; return v6", "", "no terminator"},
		{"poll;", "poll; return v0;", "terminator before its end"},
		{"return v6", "jump -> nowhere", "not in the graph"},
		{"return v6", "jump", "has 0 successors"},
		{"return v6", "return v6 -> head", "has 1 successors"},
		{"-> exit body", "-> join body", "not the only predecessor"},
		{"exit:;", "exit:; v7 = phi v0;", "which has phis"},
		{"return v6", "jump -> entry", "the entry has a predecessor"},
		{"entry:", "entry: cold", "the entry has a predecessor, or is cold"},
		{"return v6", "return v6; orphan:; return v0", "no earlier block"},
		{"body:", "body: cold", "not cold"},
		{"return v6", "jump -> join", "first predecessor alone"},

		{"entry:", "entry: handler caught", "the entry has a handler"},
		{"tried: handler caught", "tried:", "does not name its handler"},
		{"end_try; ", "", "not the one installed"},
		{"end_try; jump -> join", "return v3", "with a handler installed"},
		{"v3 = apply v2 v1; end_try; jump -> join", "v3 = load v1; apply tail v2 v1", "with a handler installed"},
		{"v4 = caught", "v4 = caught [1]", "does not catch at level 0"},
		{"exit:;", "exit:; v7 = caught;", "not first in a handler"},
		{"exit:;", "exit:; end_try [2];", "no room for a handler"},

		{"exit:;", "exit:; w1 = const;", "a constant is in a block"},
		{"exit:;", "exit:; v7 = param;", "not first in the entry"},
		{"poll;", "poll; v7 = param;", "not first in the entry"},
		{"poll;", "", "without a poll"},
		{"phi v3 w0", "phi v3", "has 1 arguments, and needs 2"},
		{"odd v2", "odd v2 v2", "has 2 arguments, and needs 1"},
		{"odd v2", "<. v2 v2", "argument 0 has the wrong"},
		{"float_add f0 f0", "float_add f0 v0", "argument 1 has the wrong"},
		{"return v6", "return f1", "argument 0 has the wrong"},
		{"store [8]", "w1 = phi v3 w0; store [8]", "argument 0 has the wrong"},
		{"store [8]", "f2 = phi v3 w0; store [8]", "argument 0 has the wrong"},
		{"exit:;", "exit:; v7 = unbox v1;", "result has the wrong"},
		{"exit:;", "exit:; v7 = load keeps_trace v1;", "a flag that means nothing"},
		{"store [8]", "store [-8]", "not that of a field"},
		{"store [8]", "store [12]", "not that of a field"},
		{"store [8]", "store [524296]", "not that of a field"},
		{"exit:;", "exit:; v7 = load_cell [1];", "no such cell"},
		{"box f1", "box [1] f1", "header has the wrong length"},
		{"exit:;", "exit:; v7 = runtime;", "no origin"},

		{"store [8] v1 v5", "store [8] v1 v3", "does not dominate"},
		{"offset [2] v4", "offset [2] v3", "does not dominate"},
		{"float_add f0 f0", "float_add f0 f1", "does not dominate"},
		{"phi v3 w0", "phi w0 v3", "does not dominate"},
	} {
		t.Run(c.want, func(t *testing.T) {
			if strings.Count(sound, c.old) != 1 {
				t.Fatalf("%q is not once in the graph", c.old)
			}
			wantError(t, parse(t, strings.Replace(sound, c.old, c.new, 1)).Check(), c.want)
		})
	}
}

func TestBrokenShapesAreRefused(t *testing.T) {
	for want, text := range map[string]string{
		"no blocks": ``,
		"another entry": `
			entry:; branch = 0 1 -> left right
			left:;  jump -> head
			right:; jump -> middle
			head:;  jump -> middle
			middle:; jump -> head`,
		"the level of one that is still installed": `
			entry:; try -> outer first
			outer: handler first; try -> inner second
			inner: handler second; raise 1
			first:; v0 = caught; return v0
			second: handler first; v1 = caught; raise v1`,
	} {
		wantError(t, parse(t, text).Check(), want)
	}
}

func TestBrokenLinksAreRefused(t *testing.T) {
	for want, damage := range map[string]func(g testGraph){
		"index is not its place": func(g testGraph) { g.block["entry"].Index = 1 },
		"is not predecessor 0":   func(g testGraph) { g.block["caught"].Edge = 0 },
		"lists a successor twice": func(g testGraph) {
			g.block["head"].Succs[0] = g.block["body"]
		},
		"has no such edge": func(g testGraph) {
			g.block["join"].Preds = append(g.block["join"].Preds, g.block["entry"])
		},
		"names another block": func(g testGraph) { g.value["f0"].Block = g.block["entry"] },
		"listed twice": func(g testGraph) {
			g.block["exit"].Values = slices.Insert(g.block["exit"].Values, 0, g.value["f0"])
		},
		"are mixed": func(g testGraph) {
			join := g.block["join"]
			join.Phis, join.Values = nil, slices.Concat(join.Phis, join.Values)
		},
		"is in no block":    func(g testGraph) { g.block["exit"].Values = g.block["exit"].Values[1:] },
		"does not dominate": func(g testGraph) { g.value["v2"].replacement = g.value["v3"] },
		"without passing its dominator": func(g testGraph) {
			g.analyse()
			g.block["join"].dominator = g.block["tried"]
		},
	} {
		t.Run(want, func(t *testing.T) {
			g := parse(t, sound)
			damage(g)
			wantError(t, g.Check(), want)
		})
	}
}

// Each case stands in for a pass, which it runs and then spoils.
func TestBrokenPromisesAreRefused(t *testing.T) {
	const text = `
		entry:; v0 = param; v1 = alloc v0; f0 = unbox v0; v2 = box f0; store [8] v0 v2; jump -> head
		head:;  v3 = phi v0 v1; w0 = phi 1 w1; branch odd v3 -> exit body
		body:;  w1 = offset [2] w0; store [8] v0 w1; store [16] v0 v1; jump -> head
		exit:;  return v3`
	add := func(g testGraph, label string, op Op, rep Rep, args ...*Value) *Value {
		v := g.NewValue(g.block[label], op, rep, 0, args...)
		v.Block.Values = slices.Insert(v.Block.Values, len(v.Block.Values)-1, v)
		return v
	}
	for _, c := range []struct {
		pass, want string
		spoil      func(g testGraph)
	}{
		{"hoist", "an effect was", func(g testGraph) { slices.Reverse(g.block["body"].Values[1:3]) }},
		{"hoist", "an effect was", func(g testGraph) { add(g, "exit", Poll, Nothing) }},
		{"absorb", "an effect was", func(g testGraph) { g.block["body"].Values[1].replacement = g.value["v1"] }},
		{"hoist", "not speculative", func(g testGraph) { add(g, "entry", LoadBound, Word, g.value["v0"]) }},
		{"hoist", "does not dominate", func(g testGraph) { add(g, "entry", Tag, Word, g.value["w1"]) }},
		{"sink", "moved into the loop", func(g testGraph) {
			v, entry := g.value["v1"], g.block["entry"]
			entry.Values = slices.Delete(entry.Values, 1, 2)
			v.Block = g.block["body"]
			g.prepend(v.Block, v)
		}},
		{"prune", "pure and unused", func(g testGraph) { add(g, "exit", Tag, Word, g.value["w0"]) }},
		{"prune", "is replaced, but is still in", func(g testGraph) {
			add(g, "exit", Tag, Word, g.value["w0"]).replacement = g.value["w0"]
		}},
		{"prune", "is replaced, but is still used", func(g testGraph) {
			gone := g.NewValue(nil, Tag, Word, 0)
			gone.replacement = g.value["w0"]
			g.block["exit"].End().Args[0] = gone
		}},
		{"prune", "merges only words", func(g testGraph) { g.value["w0"].Rep = Tagged }},
		{"analyse", "left out of its loop", func(g testGraph) { g.block["body"].Loop = nil }},
		{"analyse", "for the head of a loop", func(g testGraph) { g.block["exit"].Loop = g.block["exit"] }},
		{"analyse", "without passing the head", func(g testGraph) { g.block["entry"].Loop = g.block["head"] }},
		{"unbox", "contents are at hand", func(g testGraph) { add(g, "exit", Unbox, Float, g.value["v2"]).Flags = Speculative }},
		{"liveness", "live at its end", func(g testGraph) { g.block["body"].LiveOut = g.block["body"].LiveOut[1:] }},
		{"liveness", "live at its start", func(g testGraph) { g.block["entry"].LiveIn = []*Value{g.value["v0"]} }},
	} {
		t.Run(c.pass+"/"+c.want, func(t *testing.T) {
			g := parse(t, text)
			for _, p := range passes {
				if p.name != c.pass {
					p.run(g.Graph)
					continue
				}
				run := p.run
				p.run = func(*Graph) {
					run(g.Graph)
					c.spoil(g)
				}
				wantError(t, p.runChecked(g.Graph), c.want)
				return
			}
			t.Fatal("there is no such pass")
		})
	}
}

func TestAnAllocationOverATraceIsRefused(t *testing.T) {
	g := parse(t, `
		entry:; try -> body caught
		body: handler caught; raise 1
		caught:; v0 = caught; v1 = alloc 1; store_global v1; reraise keeps_trace v0`)
	wantError(t, g.Prepare(Options{Check: true}), "over the frames of a backtrace")
}

func TestPrepareChecksOnlyWhenAsked(t *testing.T) {
	broken := strings.Replace(sound, "poll;", "", 1)
	wantError(t, parse(t, broken).Prepare(Options{Check: true}), "after translate")
	if err := parse(t, broken).Prepare(Options{}); err != nil {
		t.Error(err)
	}
}
