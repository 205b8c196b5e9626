package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// What a unit defines at its top level is evaluated once, so its place is known at
// compile time. In
//
//	module M = struct let limit = 10 let f x = x + limit let table = create () end
//
// M.limit is the integer 10, M.f a function that is called directly, and M.table a
// global. M itself is only a list of those three until something needs its block, as a
// functor does. That is why the linker can leave out the parts of a module that no one names.

// A Static says where a value is that exists once in the program.
type Static struct {
	// root is an ir.Int, ir.Global or ir.Known, and path leads from it through
	// fields. A structure has no root until it is materialized.
	root ir.Expr
	path []int
	// fields are the components of a structure that is known at compile time.
	fields []*Static
	// quiet marks a class that is known to have no initializer.
	quiet bool
}

// expr returns the code that gets the value.
func (s *Static) expr() ir.Expr {
	switch {
	case s.root != nil:
		return fields(s.root, s.path)
	case len(s.fields) == 0:
		return &ir.Block{}
	}
	return ir.Immutable(0, each(s.fields, (*Static).expr)...)
}

// field returns a component of a module.
func (s *Static) field(index int) *Static {
	if s.fields != nil {
		return s.fields[index]
	}
	return &Static{root: s.root, path: append(slices.Clip(s.path), index)}
}

// staticAt returns the static value at an address, or nil if it is not one.
func (c *Context) staticAt(a typed.Address) *Static {
	s := c.statics[a.Root]
	if a.Root.Unit {
		s = c.exports(a.Root.Name)
	}
	if s == nil {
		return nil
	}
	for _, index := range a.Fields {
		s = s.field(index)
	}
	return s
}

// define gives a symbol to a value with no free variable.
func (l *lowerer) define(name string, span source.Span, value ir.Expr) *Static {
	if ir.IsAtom(value) {
		return &Static{root: value}
	}
	symbol := l.symbol(name)
	l.addDefinition(symbol, span, value)
	if lambda, ok := value.(*ir.Lambda); ok {
		return &Static{root: ir.Known{Symbol: symbol, Arity: len(lambda.Params)}}
	}
	return &Static{root: ir.Global{Symbol: symbol}}
}

// addDefinition adds a step to the unit. The linker may drop a step of the library
// whose symbol nothing uses.
func (l *lowerer) addDefinition(symbol string, span source.Span, body ir.Expr) {
	l.unit.Definitions = append(l.unit.Definitions,
		ir.Definition{Symbol: symbol, Body: body, Span: span, Optional: l.unit.Library && symbol != ""})
}

// materialize gives a block to a structure and to the structures inside it. A block
// is linked only if it is used.
func (l *lowerer) materialize(s *Static) {
	if s.root != nil {
		return
	}
	for _, field := range s.fields {
		l.materialize(field)
	}
	if len(s.fields) <= maxAllocatedFields {
		s.root = l.define("module", source.Span{}, s.expr()).root
		l.unit.Definitions[len(l.unit.Definitions)-1].Optional = true
	}
}

// coerceStatic is coerce at compile time.
func (l *lowerer) coerceStatic(s *Static, coercion typed.Coercion) *Static {
	l.spend(1)
	switch coercion := coercion.(type) {
	case nil:
		return s
	case *typed.StructureCoercion:
		for _, module := range coercion.Modules {
			l.statics[module.Ident] = s.field(module.Position)
		}
		return &Static{fields: each(coercion.Fields, func(f typed.FieldCoercion) *Static {
			switch {
			case f.Primitive != nil:
				return l.define("external", source.Span{}, l.expr(f.Primitive))
			case f.Alias != nil:
				return l.coerceStatic(l.staticAt(*f.Alias), f.Coercion)
			}
			return l.coerceStatic(s.field(f.Position), f.Coercion)
		})}
	default:
		return l.define("functor", source.Span{}, l.coerce(s.expr(), coercion))
	}
}
