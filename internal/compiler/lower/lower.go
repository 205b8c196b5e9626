// Package lower translates the typed tree to the untyped intermediate form.
//
// It fixes the order of evaluation, which is that of OCaml's bytecode, chooses
// instructions by type, compiles matches, and turns modules and classes into
// blocks and functions. A reader may start at any of these files, each of which
// states its method:
//
//	expr.go     expressions, with data.go, function.go, apply.go and binding.go
//	chain.go    how code is written from the outside in, into holes
//	cases.go    matches, with match.go and ordered.go
//	static.go   top-level definitions, with structure.go
//	module.go   modules as values, with recursive_module.go
//	class.go    classes, with class_plan.go, constructor.go and object.go
//
// Invariants:
//   - The tree has passed the checker. Nothing is inferred here, and a type is read
//     only to choose a faster instruction with the same meaning.
//   - What a unit defines outside any function or functor is static: each such value
//     has a symbol of its own, and the structures around it exist only at compile time
//     unless something uses one whole. Everything else is a local variable.
//   - The blocks of modules and classes never change once they are filled.
//   - A match assumes nothing about a mutable place but what it has read into a variable.
//   - An error is a panic with a *source.Diagnostic, which the entry points recover.
package lower

import (
	"cmp"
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
	symbols map[string]int // how many symbols have been made from each name
	locals  map[*types.Ident]*ir.Var
	// caught holds the variables that a handler binds to the whole exception.
	// Raising one of them continues the backtrace.
	caught map[*types.Ident]bool
	// name is that of the enclosing definitions, as in "M.f", for backtraces and
	// profiles. It may be empty.
	name string
	// modulePath is the prefix of the names of the exceptions declared here. It is
	// empty where OCaml prints none, as in a local module.
	modulePath string
	plan       *classPlan // of the innermost class, or nil
	query      *query     // nil but for a debugger's expression

	// stages has the stage of a pipeline that an expression, not yet lowered, leads to.
	stages map[*typed.Expr]source.Span
	// marks is the last step that markDefinition made, and marksEnd the number of definitions
	// when it was last added to.
	marks    *ir.Seq
	marksEnd int
}

func (c *Context) lowerer(unit *ir.Unit) *lowerer {
	return &lowerer{
		Context: c,
		unit:    unit,
		symbols: map[string]int{},
		locals:  map[*types.Ident]*ir.Var{},
		caught:  map[*types.Ident]bool{},
		stages:  map[*typed.Expr]source.Span{},
	}
}

// Unit adds the definitions of an implementation to unit, and returns its value.
func (c *Context) Unit(unit *ir.Unit, checked *typed.Unit) (exports *Static, err error) {
	defer source.Recover(&err)
	if c.Sites == nil { // only a debugger comes back to a unit's names, which would keep its types alive
		c = NewContext(c.types, c.exports)
	}
	l := c.lowerer(unit)
	if c.Sites != nil {
		unit.Trace = c.Sites.Trace
	}
	l.modulePath = cmp.Or(unit.ExceptionPrefix, unit.Name)
	if unit.Library {
		l.modulePath = strings.Replace(unit.Name, "__", ".", 1)
		if unit.Name != "Stdlib" {
			l.name = strings.TrimPrefix(l.modulePath, "Stdlib.")
		}
		if unit.Name == "Omlvm_unix" { // it declares Unix.Unix_error
			l.modulePath = "Unix"
		}
		if unit.Name == effectUnit { // it declares Effect.Unhandled
			l.modulePath = "Stdlib.Effect"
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
	var results []ir.Expr
	var span source.Span
	if value != nil {
		results = append(results, l.statement(value))
		span = value.Span
	}
	for _, id := range shown {
		results = append(results, l.variable(id))
	}
	results = append(results, ir.UnitValue) // a block cannot be empty
	l.addDefinition(ir.Symbol(unit.Name, ResultsName), span, ir.Allocate(0, results...))
	return nil
}

// Library returns a value of a library unit, such as "map" of "Stdlib__List". It
// must not be an external.
func (c *Context) Library(unit, name string) ir.Expr {
	address := c.layouts.Address(c.types.InitialEnv(), types.Values, c.types.UnitIdent(unit).Path().Dot(name))
	return c.staticAt(address).expr()
}

// nodeSteps is the cost of one node of the intermediate form, in steps of the budget.
const nodeSteps = 10

// spend counts the work of making some nodes.
func (c *Context) spend(nodes int) { c.types.Budget.Spend(nodes * nodeSteps) }

// symbol returns a new symbol of the unit.
func (l *lowerer) symbol(name string) string {
	l.spend(2)
	l.types.Budget.SpendOnText(len(name))
	l.symbols[name]++
	return ir.Symbol(l.unit.Name, fmt.Sprintf("%s/%d", name, l.symbols[name]))
}

// declare returns a new local variable for id.
func (l *lowerer) declare(id *types.Ident) *ir.Var {
	l.spend(1)
	v := &ir.Var{Name: id.Name, Binder: id.Span}
	l.locals[id] = v
	l.noteBinder(id, nil)
	return v
}

// variable returns the value of an identifier.
func (l *lowerer) variable(id *types.Ident) ir.Expr { return l.address(typed.Address{Root: id}) }

// path returns the value, constructor, module or class that p names.
func (l *lowerer) path(env *types.Env, ns types.Namespace, p *types.Path) ir.Expr {
	return l.address(l.layouts.Address(env, ns, p))
}

// address returns the value that lies at an address: a name, then components of modules.
func (l *lowerer) address(a typed.Address) ir.Expr {
	l.spend(1 + len(a.Fields))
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

// fields follows a path of components from a module.
func fields(block ir.Expr, path []int) ir.Expr {
	for _, index := range path {
		block = ir.Component(block, index)
	}
	return block
}

// rename makes name the whole name of the enclosing definitions until restore is called.
func (l *lowerer) rename(name string) (restore func()) {
	outer := l.name
	l.name = name
	return func() { l.name = outer }
}

func qualify(prefix, name string) string {
	if prefix == "" {
		return name
	}
	return prefix + "." + name
}

// enter makes name the innermost definition until leave is called.
func (l *lowerer) enter(name string) (leave func()) {
	// Functions may nest deeply, and their names must not grow with them.
	const longName = 200
	if len(l.name) >= longName {
		return l.rename(l.name)
	}
	return l.rename(qualify(l.name, name))
}

// each returns the results of f on the elements of list, in order.
func each[T, U any](list []T, f func(T) U) []U {
	results := make([]U, len(list))
	for i, x := range list {
		results[i] = f(x)
	}
	return results
}

// all reports whether every element of list passes test.
func all[T any](list []T, test func(T) bool) bool {
	for _, x := range list {
		if !test(x) {
			return false
		}
	}
	return true
}
