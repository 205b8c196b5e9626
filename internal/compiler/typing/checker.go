package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/letrec"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file holds the state of a run, and the helpers that all rules share.

// Options says how to check.
type Options struct {
	Warnings source.WarningSet
	// Warn receives the warnings, and may be nil. A warning that was made an
	// error is returned as the error instead.
	Warn func(*source.Diagnostic)
	// Arities, unless nil, carries what let rec knows of functions from one phrase to the next.
	Arities *letrec.Arities
	// KeepWeak accepts weak variables at the end of a unit.
	KeepWeak bool
	// NeverFatal keeps every warning a warning, whatever Warnings and attributes say.
	NeverFatal bool
	// NoAssert checks assertions and does not run them, but for "assert false".
	NoAssert bool
	// AliasUnit, unless nil, is told of "module M = Lib__M". It returns whether there is such a unit.
	AliasUnit func(name string) bool
	// Unseal, unless nil, gives the type that an abstract one hides, or any other as it is. A
	// debugger sets it, to reach the fields of abstract records.
	Unseal func(*types.Env, *types.Type) *types.Type
}

// A Checker holds the state of one call of an entry point.
type Checker struct {
	ctx      *types.Ctx
	options  Options
	warnings source.WarningSet // in force at the place being checked
	classes  classState
	delayed  []delayedCheck
	exprs    exprState
	moduleState
}

// exprState is what the checker of expressions remembers.
type exprState struct {
	// reasons explains the expected types that constructs impose.
	reasons map[*types.Type]string
	// unused holds the watched variables that nothing has named yet.
	unused map[*types.Ident]bool
	// defining lists the enclosing bindings, for the hint that "rec" is missing.
	defining []*syntax.Binding
	// unfolded is the depth that [Checker.unfold] has accounted for.
	unfolded int
	// arities tells let rec which partial applications run no code.
	arities letrec.Arities
	// frames are the expressions being checked, outermost first. Hints look at them.
	frames []frame
	// tentative is set while a hint is being tried out.
	tentative bool
}

func newExprState() exprState {
	return exprState{reasons: map[*types.Type]string{}, unused: map[*types.Ident]bool{}, arities: letrec.NewArities()}
}

// unfold accounts for a flat piece of syntax, such as the pattern [a; b; c], whose n
// parts nest in the typed tree. The parser bounds only the depth of the syntax, and
// later phases recurse on the typed tree. Call done after typing the parts.
func (c *Checker) unfold(span source.Span, n int) (done func()) {
	c.exprs.unfolded += n
	if c.exprs.unfolded > syntax.MaxChain {
		c.fail(span, "This has too many parts: the limit is %d.", syntax.MaxChain)
	}
	return func() { c.exprs.unfolded -= n }
}

func newChecker(ctx *types.Ctx, o Options) *Checker {
	c := &Checker{ctx: ctx, options: o, warnings: o.Warnings, exprs: newExprState()}
	if o.Arities != nil {
		c.exprs.arities = *o.Arities
	}
	return c
}

// fail refuses the program. To add notes or hints, panic with the diagnostic.
func (c *Checker) fail(span source.Span, format string, args ...any) {
	panic(source.Errorf(span, format, args...))
}

// mismatch explains m; found and wanted are the words before the two types.
func mismatch(env *types.Env, span source.Span, m *types.Mismatch, found, wanted string) *source.Diagnostic {
	return printer.New(env).Mismatch(span, m, found, wanted)
}

// showType prints one type for a message.
func showType(env *types.Env, t *types.Type) string { return printer.New(env).Type(t) }

// labelOf converts the label of a parameter or an argument.
func labelOf(l syntax.Label) types.Label {
	return types.Label{Name: l.Name, Optional: l.Kind == syntax.Optional}
}

// simpleName builds the syntax of a name without a qualifier.
func simpleName(name string, span source.Span) *syntax.LongName {
	return &syntax.LongName{Name: name, Span: span}
}

// put adds to a map that is made on first use.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

// isMemberOfUnit reports whether p, which may be nil, names a component of a compilation unit.
func isMemberOfUnit(p *types.Path, unit string) bool {
	if p == nil || p.Parent == nil {
		return false
	}
	parent := p.Parent.Ident
	return parent != nil && parent.Unit && parent.Name == unit
}

func (c *Checker) newVars(n int) []*types.Type {
	vars := make([]*types.Type, n)
	for i := range vars {
		vars[i] = c.ctx.NewVar()
	}
	return vars
}
