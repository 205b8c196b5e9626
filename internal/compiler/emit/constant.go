package emit

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

func (e *emitter) addConstant(c code.Constant) int32 {
	e.budget.Spend(nodeSteps + len(c.Fields))
	e.program.Constants = append(e.program.Constants, c)
	return int32(len(e.program.Constants) - 1)
}

// constant adds a literal to the pool.
func (e *emitter) constant(literal ir.Expr) int32 {
	switch c := literal.(type) {
	case ir.Int:
		return e.addConstant(code.Constant{Kind: code.ConstInt, Bits: int64(c) << 1 >> 1})
	case ir.Float:
		return e.addConstant(code.Constant{Kind: code.ConstFloat, Bits: int64(math.Float64bits(float64(c)))})
	case ir.String:
		return e.stringConstant(string(c))
	case ir.Wide:
		return e.addConstant(code.Constant{Kind: code.ConstWide, Tag: c.Tag, Bits: c.Value})
	case *ir.Floats:
		fields := make([]int32, len(c.Values))
		for i, x := range c.Values {
			fields[i] = e.constant(ir.Float(x))
		}
		return e.addConstant(code.Constant{Kind: code.ConstFloats, Fields: fields})
	default:
		return e.blockConstant(literal.(*ir.Block))
	}
}

// stringConstant gives each literal a string of its own, as ocamlc does, but for the empty one.
// Programs that are only built with ocamlopt, which shares literals, rely on [s == ""].
func (e *emitter) stringConstant(text string) int32 {
	if text != "" {
		return e.addConstant(code.Constant{Kind: code.ConstString, Text: text})
	}
	if e.emptyString == code.None {
		e.emptyString = e.addConstant(code.Constant{Kind: code.ConstString})
	}
	return e.emptyString
}

// blockConstant follows last fields in a loop, since a list may be of any length.
func (e *emitter) blockConstant(block *ir.Block) int32 {
	spine := []*ir.Block{block}
	for len(block.Fields) > 0 {
		next, ok := block.Fields[len(block.Fields)-1].(*ir.Block)
		if !ok {
			break
		}
		block, spine = next, append(spine, next)
	}
	tail := int32(code.None)
	for i := len(spine) - 1; i >= 0; i-- {
		fields := make([]int32, len(spine[i].Fields))
		for j, field := range spine[i].Fields {
			if j == len(fields)-1 && tail != code.None {
				fields[j] = tail
			} else {
				fields[j] = e.constant(field)
			}
		}
		tail = e.addConstant(code.Constant{Kind: code.ConstBlock, Tag: spine[i].Tag, Fields: fields})
	}
	return tail
}

// closureConstant returns the one closure of a closed function.
func (e *emitter) closureConstant(function int32) int32 {
	return intern(e.closures, &e.program.Constants, function, func() code.Constant {
		return code.Constant{Kind: code.ConstClosure, Bits: int64(function)}
	})
}
