package expose

// This file makes the unit Host from the host's interface:
//
//	val f : a -> b            external f : a -> b = "host:f"
//	val n : t                 external n : unit -> t = "host:n"  let n = n ()
//	module M : sig ... end    module M = struct ... end, whose primitives are "host:M.f"
//
// Types, class types and exceptions stay as they are.

import (
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// HostImplementation turns the host's interface into the items of its unit.
func HostImplementation(file *source.File) (items []syntax.StructureItem, err error) {
	declarations, err := syntax.ParseInterface(file)
	if err != nil {
		return nil, err
	}
	defer source.Recover(&err)
	return implementAll(declarations, code.ImportPrefix), nil
}

// implementAll implements a signature, with primitives whose names start with prefix.
func implementAll(declarations []syntax.SignatureItem, prefix string) (items []syntax.StructureItem) {
	for _, declaration := range declarations {
		switch declaration := declaration.(type) {
		case *syntax.ItemValue:
			items = append(items, implementValue(declaration, prefix)...)
		case *syntax.SigModule:
			items = append(items, implementModule(declaration, prefix))
		case syntax.StructureItem:
			items = append(items, declaration)
		default:
			panic(source.Errorf(declaration.Pos(), "The host can declare values, types, class types, exceptions and modules, "+
				"but not classes, recursive modules or includes"))
		}
	}
	return items
}

func implementModule(m *syntax.SigModule, prefix string) syntax.StructureItem {
	signature, ok := m.Type.(*syntax.ModuleTypeSig)
	if !ok {
		panic(source.Errorf(m.Span, "The host's module %s must be written out, as sig ... end", m.Name.Text))
	}
	body := &syntax.ModuleStruct{Node: signature.Node, Items: implementAll(signature.Items, prefix+m.Name.Text+".")}
	return &syntax.ItemModule{Node: m.Node, Name: m.Name, Module: body}
}

func implementValue(value *syntax.ItemValue, prefix string) []syntax.StructureItem {
	if len(value.Primitive) > 0 {
		panic(source.Errorf(value.Span, "The host's %s must be a val, not an external", value.Name.Text))
	}
	value.Primitive = []string{prefix + value.Name.Text}
	if function, ok := value.Type.(*syntax.TypeArrow); ok {
		endAtParentheses(function)
		return []syntax.StructureItem{value}
	}

	here := syntax.Node{Span: value.Span}
	named := func(name string) *syntax.LongName { return &syntax.LongName{Name: name, Span: value.Span} }
	getter := &syntax.ItemValue{
		Node: here, Name: value.Name, Primitive: value.Primitive,
		Type: &syntax.TypeArrow{Node: here, Param: &syntax.TypeAny{Node: here}, Result: value.Type},
	}
	call := &syntax.ExprApply{
		Node: here, Func: &syntax.ExprIdent{Node: here, Name: named(value.Name.Text)},
		Args: []syntax.Argument{{Value: &syntax.ExprConstruct{Node: here, Name: named("()")}}},
	}
	binding := &syntax.Binding{Node: value.Node, Pattern: &syntax.PatVar{Node: here, Name: value.Name.Text}, Expr: call}
	return []syntax.StructureItem{getter, &syntax.ItemLet{Node: here, Bindings: []*syntax.Binding{binding}}}
}

// endAtParentheses makes a primitive of type a -> (b -> c) take only a, so that Go is called
// once, when the function b -> c is made. An external takes an argument for each arrow that
// is written, and an alias hides the arrows inside it.
func endAtParentheses(function *syntax.TypeArrow) {
	for {
		result, ok := function.Result.(*syntax.TypeArrow)
		if !ok {
			return
		}
		// Only a closing parenthesis makes a function type end after its result.
		if function.Span.End > result.Span.End {
			name := syntax.Name{Text: "<result>", Span: result.Span}
			function.Result = &syntax.TypeAlias{Node: result.Node, Type: result, Name: name}
			return
		}
		function = result
	}
}

// DropUnusedConstants lets the linker leave out the constants of Host that nothing uses, so
// that Go need not supply them.
func DropUnusedConstants(host *ir.Unit) {
	for i, definition := range host.Definitions {
		if callsHost(definition.Body) {
			host.Definitions[i].Optional = true
		}
	}
}

func callsHost(e ir.Expr) bool {
	call, isCall := e.(*ir.Primitive)
	found := isCall && strings.HasPrefix(call.Name, code.ImportPrefix)
	ir.Operands(e, func(operand *ir.Expr) { found = found || callsHost(*operand) })
	return found
}
