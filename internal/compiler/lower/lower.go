// Package lower translates the typed tree to the untyped intermediate form.
//
// It fixes the order of evaluation, which is that of OCaml's bytecode, chooses
// instructions by type, compiles matches, and turns modules and classes into
// blocks and functions.
//
// What a unit defines outside any function or functor is static: each such value
// has a symbol of its own, and the structures around it exist only at compile time
// unless something uses one whole. Everything else is a local variable.
package lower

import (
	"fmt"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A Context holds what the units and phrases of one program share.
type Context struct {
	types   *types.Ctx
	exports func(unit string) *Static
	layouts typed.Layouts
	statics map[*types.Ident]*Static
	// Sites, unless nil, collects what a debugger needs.
	Sites *Sites
}

// NewContext returns a context that calls exports for each unit that code uses.
func NewContext(ctx *types.Ctx, exports func(unit string) *Static) *Context {
	return &Context{types: ctx, exports: exports, statics: map[*types.Ident]*Static{}}
}

// A lowerer translates one unit or phrase.
type lowerer struct {
	*Context
	unit    *ir.Unit
	symbols map[string]int // how many there are of each name
	locals  map[*types.Ident]*ir.Var
	// caught holds the variables that a handler binds to the whole exception.
	caught map[*types.Ident]bool
	// name is that of the enclosing definitions, as in "M.f", and modulePath is
	// the prefix of the exceptions declared here. Either may be empty.
	name, modulePath string
	site             *site
	query            *query // nil but for a debugger's expression
}

func (c *Context) lowerer(unit *ir.Unit) *lowerer {
	return &lowerer{Context: c, unit: unit, symbols: map[string]int{}, locals: map[*types.Ident]*ir.Var{}, caught: map[*types.Ident]bool{}}
}

// Unit adds the definitions of an implementation to unit, and returns its value.
func (c *Context) Unit(unit *ir.Unit, checked *typed.Unit) (exports *Static, err error) {
	defer source.Recover(&err)
	l := c.lowerer(unit)
	l.modulePath = unit.Name
	if unit.Library {
		l.modulePath = strings.Replace(unit.Name, "__", ".", 1)
		if unit.Name != "Stdlib" {
			l.name = strings.TrimPrefix(l.modulePath, "Stdlib.")
		}
	}
	exports = l.coerceStatic(l.staticStructure(checked.Structure), checked.Coercion)
	l.materialize(exports)
	return exports, nil
}

// ResultsName names the global in which a phrase leaves what the toplevel prints.
const ResultsName = "results"

// Phrase adds the definitions of a toplevel phrase to unit. Its results are a
// block of the value of its last item, if that is to be printed, or else of shown.
func (c *Context) Phrase(unit *ir.Unit, items []*typed.Item, value *typed.Expr, shown []*types.Ident) (err error) {
	defer source.Recover(&err)
	l := c.lowerer(unit)
	l.modulePath = source.ToplevelName
	for _, item := range items {
		l.staticItem(item)
	}
	results, span := []ir.Expr{}, source.Span{}
	if value != nil {
		results, span = append(results, l.statement(value)), value.Span
	}
	for _, id := range shown {
		results = append(results, l.variable(id))
	}
	block := ir.Allocate(0, append(results, ir.UnitValue)...)
	unit.Definitions = append(unit.Definitions, ir.Definition{Symbol: ir.Symbol(unit.Name, ResultsName), Body: block, Span: span})
	return nil
}

// Library returns a value of a library unit, such as "map" of "Stdlib__List". It
// must not be an external.
func (c *Context) Library(unit, name string) ir.Expr {
	address := c.layouts.Address(c.types.InitialEnv(), types.Values, c.types.UnitIdent(unit).Path().Dot(name))
	return c.staticAt(address).expr()
}

// symbol returns a new symbol of the unit.
func (l *lowerer) symbol(name string) string {
	l.symbols[name]++
	return ir.Symbol(l.unit.Name, fmt.Sprintf("%s/%d", name, l.symbols[name]))
}

// declare returns a new local variable for id.
func (l *lowerer) declare(id *types.Ident) *ir.Var {
	v := &ir.Var{Name: id.Name, Binder: id.Span}
	l.locals[id] = v
	return v
}

// variable returns the value of an identifier.
func (l *lowerer) variable(id *types.Ident) ir.Expr { return l.address(typed.Address{Root: id}) }

// path returns the value, constructor, module or class that p names.
func (l *lowerer) path(env *types.Env, ns types.Namespace, p *types.Path) ir.Expr {
	return l.address(l.layouts.Address(env, ns, p))
}

func (l *lowerer) address(a typed.Address) ir.Expr {
	if static := l.staticAt(a); static != nil {
		return static.expr()
	}
	var root ir.Expr
	switch v := l.locals[a.Root]; {
	case v != nil:
		root = v
	case a.Root.Builtin != 0:
		root = predefined(a.Root.Builtin)
	case l.query != nil:
		root = l.importLocal(a.Root)
	default:
		panic("BUG: " + a.Root.Name + " has no value")
	}
	return fields(root, a.Fields)
}

func fields(block ir.Expr, path []int) ir.Expr {
	for _, index := range path {
		block = ir.Component(block, index)
	}
	return block
}

func qualify(prefix, name string) string {
	if prefix == "" {
		return name
	}
	return prefix + "." + name
}

// enter makes name the innermost definition until the result is called.
func (l *lowerer) enter(name string) (leave func()) {
	outer := l.name
	// Functions may nest deeply, and their names must not grow with them.
	const longName = 200
	if len(outer) < longName {
		l.name = qualify(outer, name)
	}
	return func() { l.name = outer }
}

func each[T, U any](list []T, f func(T) U) []U {
	results := make([]U, len(list))
	for i, x := range list {
		results[i] = f(x)
	}
	return results
}
