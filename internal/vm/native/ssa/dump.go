package ssa

// This file lists graphs, for -dump-native and for the messages of the verifier.

import (
	"fmt"
	"io"
	"math"
	"strings"
)

// A dumper lists a graph at each stage at which it has changed.
type dumper struct {
	out  io.Writer // nil if no listing is wanted
	last string
}

func (d *dumper) list(g *Graph, stage string) {
	if d.out == nil {
		return
	}
	text := g.String()
	if text != d.last {
		d.last = text
		_, _ = fmt.Fprintf(d.out, "== %s after %s\n%s", g.Name, stage, text) // a dump must not end the run
	}
}

// String lists the graph. A value's name starts with v, w or f for its Rep.
func (g *Graph) String() string {
	var text strings.Builder
	for _, b := range g.Blocks {
		fmt.Fprintf(&text, "%v:", b)
		if len(b.Preds) > 0 {
			fmt.Fprintf(&text, " from %v", b.Preds)
		}
		if b.Handler != nil {
			fmt.Fprintf(&text, " handler %v", b.Handler)
		}
		if b.Cold {
			text.WriteString(" cold\n")
		} else {
			fmt.Fprintf(&text, " x%.2f\n", b.Frequency)
		}
		for _, values := range [][]*Value{b.Phis, b.Values} {
			for _, v := range values {
				fmt.Fprintf(&text, "  %s\n", v.definition())
			}
		}
	}
	return text.String()
}

func (b *Block) String() string { return fmt.Sprintf("b%d", b.Index) }

func (v *Value) String() string {
	switch v.Op {
	case Const:
		return fmt.Sprint(v.Aux)
	case FloatConst:
		return fmt.Sprintf("%#g", math.Float64frombits(uint64(v.Aux)))
	case Static, Pooled:
		return fmt.Sprintf("%v:%#x", v.Op, v.Aux)
	default:
		return fmt.Sprintf("%c%d", "_vwf"[v.Rep], v.ID)
	}
}

func (v *Value) definition() string {
	var words []string
	if v.Rep != Nothing {
		words = append(words, v.String(), "=")
	}
	if v.Flags&Tail != 0 {
		words = append(words, "tail")
	}
	words = append(words, v.Op.String())
	if opTable[v.Op].args.byCond {
		words = append(words, v.Cond.String())
	}
	if v.Aux != 0 || v.Op == Param {
		words = append(words, fmt.Sprintf("[%d]", v.Aux))
	}
	for _, arg := range v.Args {
		words = append(words, fmt.Sprint(arg))
	}
	if v.endsBlock() && len(v.Block.Succs) > 0 {
		words = append(words, fmt.Sprint("-> ", v.Block.Succs))
	}
	if v.Origin != nil && v.Op.IsCall() {
		words = append(words, fmt.Sprintf("; in %q at %d", v.Origin.Instance.Function.Name, v.Origin.PC))
	}
	return strings.Join(words, " ")
}
