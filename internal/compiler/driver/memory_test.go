package driver

import (
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

func TestFinishedUnitsReleaseTheirTrees(t *testing.T) {
	o := sources{"main.ml": "let _ = B.n", "b.ml": "let n = 1"}.options()
	o.Edition = source.OCaml413
	b := newBuild(o)
	b.program([]*source.File{must(o.Files.Read("main.ml"))})
	if b.units["B"].checked != nil {
		t.Error("B still has its typed tree")
	}
}

// depthGauge notes how many implementations are at most being compiled when a file is read.
type depthGauge struct {
	FileSystem
	deepest *int
}

func (g depthGauge) Read(name string) (*source.File, error) {
	callers := make([]uintptr, 10000)
	frames, depth := runtime.CallersFrames(callers[:runtime.Callers(0, callers)]), 0
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if strings.HasSuffix(frame.Function, ".compileImplementation") {
			depth++
		}
	}
	stacks := make([]byte, 1<<20)
	stacks = stacks[:runtime.Stack(stacks, true)]
	waitingOnOtherStacks := len(regexp.MustCompile(`onNewStack\.func\d+\(`).FindAll(stacks, -1))
	*g.deepest = max(*g.deepest, depth+waitingOnOtherStacks)
	return g.FileSystem.Read(name)
}

// chain returns units that each warn, name the one before, and warn again. Some have interfaces.
func chain(length int, first string) sources {
	project := sources{"main.ml": fmt.Sprintf("let () = print_int U%d.n\n", length), "u0.ml": first}
	for i := 1; i <= length; i++ {
		project[fmt.Sprintf("u%d.ml", i)] = fmt.Sprintf("let f [] = 1\nlet n = let g x = x + U%d.n in g (f [])\nlet h None = print_int n", i-1)
		if i%3 == 0 {
			project[fmt.Sprintf("u%d.mli", i)] = "val n : int"
		}
	}
	return project
}

// crowd makes main.ml so large that all the other units step aside.
func crowd(project sources) sources {
	project["main.ml"] += strings.Repeat(" ", maxSourceUnderWay)
	return project
}

func TestLongChainIsNotHeldAtOnce(t *testing.T) {
	const length = 12
	for _, first := range []string{"let n = 0", "let n = 0 + true", fmt.Sprintf("let n = U%d.n", length-1)} {
		var nestedDepth, crowdedDepth int
		nested, crowded := chain(length, first).setup(), crowd(chain(length, first)).setup()
		nested.Files = depthGauge{nested.Files, &nestedDepth}
		crowded.Files = depthGauge{crowded.Files, &crowdedDepth}
		want, _, _ := strings.Cut(nested.outcome(nil), "program")
		cache := newMemoryCache()
		for range 2 {
			outcome, _ := rebuild(t, crowded, cache)
			if got, _, _ := strings.Cut(outcome, "program"); got != want {
				t.Errorf("got:\n%s\nwant:\n%s", got, want)
			}
		}
		if nestedDepth <= length || crowdedDepth > 2 {
			t.Errorf("%d units were under way, and %d when crowded", nestedDepth, crowdedDepth)
		}
	}
}

func TestSteppingAsideKeepsTheCode(t *testing.T) {
	o := crowd(chain(12, "let n = 0")).options()
	result := must(Compile([]*source.File{must(o.Files.Read("main.ml"))}, o))
	// The inspector compiles with no unit stepping aside, and requires the same code.
	if err := NewInspector(result.Program).prepare(); err != nil {
		t.Error(err)
	}
}

func TestUnitThatNeedsManyStopsSteppingAside(t *testing.T) {
	project := sources{"main.ml": "let _ = Hub.n\n", "hub.ml": "let n = 0", "last.ml": "let n = 1"}
	for i := range maxRestarts + 1 {
		project["hub.ml"] += fmt.Sprintf(" + U%d.n", i)
		project[fmt.Sprintf("u%d.ml", i)] = "let n = 1"
	}
	project[fmt.Sprintf("u%d.ml", maxRestarts)] = "let n = Last.n"
	depth, s := 0, crowd(project).setup()
	s.Files = depthGauge{s.Files, &depth}
	s.outcome(nil)
	if depth != 3 {
		t.Errorf("%d units were under way, want Main, Hub and the last that Hub names", depth)
	}
}
