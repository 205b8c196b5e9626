package lower

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file lowers externals. One whose name starts with % is an operation of the
// compiler, under the name that OCaml's interfaces give it. Any other is a primitive
// of the machine. For some of each kind the library has a stand-in, written in ML.

// A use is one mention of an external, with the type that it has there.
type use struct {
	*typed.Expr
	name string
	args []*typed.Expr // nil if it is not applied
}

// param returns the type of a parameter.
func (u use) param(index int) *types.Type {
	t := u.Type
	for {
		arrow, ok := head(u.Env, t).Desc().(*types.Arrow)
		switch {
		case !ok:
			return types.NewGeneric(&types.Var{})
		case index == 0:
			return arrow.Param
		}
		t, index = arrow.Result, index-1
	}
}

func (u use) isImmediate(index int) bool {
	return u.args != nil && isImmediate(u.args[index]) || kindOf(u.Env, u.param(index)) == intKind
}

// primitiveValue lowers an external that is not applied to all its arguments.
func (l *lowerer) primitiveValue(e *typed.Expr, p *types.Primitive) ir.Expr {
	params, args := freshVars(p.Arity)
	body := l.primitive(use{Expr: e, name: p.Name}, args)
	if p.Arity == 0 {
		return body
	}
	return l.glue(body, params...)
}

func (l *lowerer) primitiveCall(e, function *typed.Expr, p *types.Primitive, args []*typed.Expr) ir.Expr {
	switch {
	case p.Name == "%apply" && p.Arity == 2:
		return l.call(e, args[0], args[1:])
	case p.Name == "%revapply" && p.Arity == 2:
		return l.call(e, args[1], append([]*typed.Expr{args[0]}, args[2:]...))
	}
	result := l.primitive(use{function, p.Name, args}, l.exprs(args[:p.Arity]))
	return apply(result, l.exprs(args[p.Arity:])...)
}

func (l *lowerer) primitive(u use, args []ir.Expr) ir.Expr {
	name, isOperation := strings.CutPrefix(u.name, "%")
	if !isOperation {
		if strings.HasPrefix(name, "caml_") {
			if call := l.standIn(name, args); call != nil {
				return call
			}
		}
		return &ir.Primitive{Name: name, Args: args}
	}
	lowered := l.operation(u, name, args)
	if lowered == nil {
		lowered = l.standIn("op_"+name, args)
	}
	if lowered == nil {
		panic(source.Errorf(u.Span, "There is no built-in operation %q of %d arguments.", u.name, len(args)))
	}
	return lowered
}

// operation lowers %name. It returns nil if there is none for so many arguments.
func (l *lowerer) operation(u use, name string, args []ir.Expr) ir.Expr {
	if op, ok := instruction(u, name); ok {
		if int(op.Op.Operands()) != len(args) {
			return nil
		}
		op.Args = args
		return &op
	}
	if what, ok := strings.CutPrefix(name, "loc_"); ok {
		return l.location(u, what, args)
	}
	if what, ok := strings.CutPrefix(name, "caml_ba_"); ok {
		return l.bigarrayOperation(u, what, args)
	}
	if access, ok := parsePackedAccess(name); ok {
		return access.lower(args)
	}
	switch len(args) {
	case 1:
		return l.unary(u, name, args[0])
	case 2:
		return binary(u, name, args[0], args[1])
	}
	return nil
}

// standIn calls the library's version of one of OCaml's primitives. It returns nil if there is none.
func (l *lowerer) standIn(name string, args []ir.Expr) ir.Expr {
	unit := "Omlvm_external"
	if strings.HasPrefix(name, "caml_ba_") {
		unit = bigarrayUnit
	}
	if l.types.InitialEnv().FindValue(l.types.UnitIdent(unit).Path().Dot(name)) == nil {
		return nil
	}
	return apply(l.Library(unit, name), args...)
}

func (l *lowerer) unary(u use, name string, arg ir.Expr) ir.Expr {
	switch name {
	case "identity":
		l.noteCast(u, arg)
		return arg
	case "bytes_to_string", "bytes_of_string":
		return arg
	case "ignore":
		return ir.Sequence(arg, ir.UnitValue)
	case "fiber_can_yield":
		return ir.Sequence(arg, ir.Do(code.CanYield))
	case "succint":
		return ir.Do(code.Add, arg, ir.Int(1))
	case "predint":
		return ir.Do(code.Sub, arg, ir.Int(1))
	case "makemutable":
		return ir.Allocate(0, arg)
	case "incr":
		return step(code.Add, arg)
	case "decr":
		return step(code.Sub, arg)
	case "obj_size":
		return sizeInWords(arg)
	case "lazy_force":
		return l.force(arg)
	case "raise":
		if u.args != nil && l.isCaught(u.args[0]) {
			return raiseAgain(arg)
		}
		return ir.Raise(arg)
	case "int32_neg", "int64_neg", "nativeint_neg":
		tag := wideTag(strings.TrimSuffix(name, "_neg"))
		return &ir.Op{Op: code.Wide, A: int32(tag), B: code.WideSub, Args: []ir.Expr{ir.Wide{Tag: tag}, arg}}
	}
	return nil
}

// sizeInWords counts a string as OCaml does, with room for a final byte.
func sizeInWords(block ir.Expr) ir.Expr {
	return ir.Share(block, func(v ir.Expr) ir.Expr {
		return &ir.If{
			Condition: same(ir.Do(code.TagOf, v), ir.Int(code.TagString)),
			Then:      ir.Do(code.Add, ir.Do(code.Div, ir.Do(code.StringLength, v), ir.Int(8)), ir.Int(1)),
			Else:      ir.Do(code.ArrayLength, v),
		}
	})
}

func (l *lowerer) isCaught(e *typed.Expr) bool {
	v, ok := e.Desc.(*typed.Var)
	return ok && l.caught[v.Path.Ident]
}

func raiseAgain(exception ir.Expr) ir.Expr {
	return &ir.Op{Op: code.Raise, A: code.RaiseAgain, Args: []ir.Expr{exception}}
}

// step adds 1 to the contents of a reference, or subtracts it.
func step(op code.Op, reference ir.Expr) ir.Expr {
	return ir.Share(reference, func(r ir.Expr) ir.Expr {
		return &ir.Op{Op: code.SetField, B: 1, Args: []ir.Expr{r, ir.Do(op, ir.Do(code.MutableField, r), ir.Int(1))}}
	})
}

func binary(u use, name string, a, b ir.Expr) ir.Expr {
	switch name {
	case "sequand":
		return &ir.If{Condition: a, Then: b, Else: ir.False}
	case "sequor":
		return &ir.If{Condition: a, Then: ir.True, Else: b}
	case "apply":
		return ir.Call(a, b)
	case "revapply":
		return ir.Call(b, a)
	case "setfield0":
		return &ir.Op{Op: code.SetField, B: flag(u.isImmediate(1)), Args: []ir.Expr{a, b}}
	}
	return nil
}

// location lowers __LOC__ and its kin. With an argument, the result is a pair.
func (l *lowerer) location(u use, what string, args []ir.Expr) ir.Expr {
	span := u.Span
	if len(u.args) > 0 {
		span = span.To(u.args[0].Span)
	}
	origin := l.origin(span)
	file, from := origin.File, origin.From
	end := from.Column + int(span.End-span.Start)
	module, function := l.unit.Name, strings.TrimSuffix(l.unit.Name+"."+l.name, ".")
	if strings.HasPrefix(module, source.ToplevelName) {
		module, function = source.ToplevelName, cmp.Or(l.name, "<unknown>")
	}
	var place ir.Expr
	switch what {
	case "FILE":
		place = ir.String(file)
	case "LINE":
		place = ir.Int(from.Line)
	case "MODULE":
		place = ir.String(module)
	case "FUNCTION":
		place = ir.String(function)
	case "LOC":
		place = ir.String(fmt.Sprintf("File %q, line %d, characters %d-%d", file, from.Line, from.Column, end))
	case "POS":
		place = ir.Immutable(0, ir.String(file), ir.Int(from.Line), ir.Int(from.Column), ir.Int(end))
	}
	if place == nil || len(args) == 0 {
		return place
	}
	return ir.Immutable(0, place, args[0])
}
