package lower

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file keeps for a debugger the types that lowering erases. Nothing here has any
// effect on the code.

// Sites records the scope at each position that code is attributed to, and the types of
// each class, function and call.
type Sites struct {
	// Trace leads from the bytecode to the nodes that the tables below know.
	Trace *ir.Trace

	scopes    map[source.Span]Scope
	classes   map[string]ClassSite
	functions map[ir.Expr]*FunctionSite
	calls     map[ir.Expr]*CallSite
	modules   map[*types.Ident]ModuleSite
	// functors and named give the node that each functor and each named function has become.
	functors map[*typed.Functor]*ir.Lambda
	named    map[*types.Ident]*ir.Lambda
	// names has the variable that is written at each place, and components those that items bind.
	names      map[source.Span]Name
	components map[*types.Ident]bool

	programCasts bool
	libraryCasts map[string]bool // by unit
}

// NewSites returns an empty record.
func NewSites() *Sites {
	return &Sites{
		Trace: ir.NewTrace(), scopes: map[source.Span]Scope{}, classes: map[string]ClassSite{},
		functions: map[ir.Expr]*FunctionSite{}, calls: map[ir.Expr]*CallSite{}, modules: map[*types.Ident]ModuleSite{},
		functors: map[*typed.Functor]*ir.Lambda{}, named: map[*types.Ident]*ir.Lambda{}, libraryCasts: map[string]bool{},
		names: map[source.Span]Name{}, components: map[*types.Ident]bool{},
	}
}

// A Scope is what can be named at a position.
type Scope struct {
	Env *types.Env
	// Type is that of the expression there, and Self that of the receiver. Either may be nil.
	Type, Self *types.Type
	plan       *classPlan
}

// A ClassSite gives the types of all the members of a class of the bytecode.
type ClassSite struct {
	Sig      *types.ClassSig
	Env      *types.Env
	TypePath *types.Path // nil if the class has no name
	// Type is that of the whole class, with its parameters. Parents are the types that the
	// classes which it inherits have in it.
	Type    types.ClassType
	Parents []types.ClassType
	// Constructor is the function that sets up the class's part of an object, if it has one.
	Constructor *ir.Lambda
}

// A FunctionSite gives the types of a function, a method, a constructor or a functor.
type FunctionSite struct {
	Env *types.Env
	// Params are the last parameters of the code, which may have more before them.
	Params []Parameter
	Result *types.Type // nil if not known
	// Self is the type of the receiver, or of the object that a constructor makes.
	Self     *types.Type
	IsMethod bool
	// Constructs is the class whose constructor the function is, or nil.
	Constructs *ir.Class
	// HasCases says that the last parameter is that of "function", and so has no name.
	HasCases bool
	Functor  *typed.Functor
}

// A Parameter is one of a function. The type of an optional one is an option.
type Parameter struct {
	Label types.Label
	Type  *types.Type
}

// A CallSite gives the types of a call or a send.
type CallSite struct {
	Env    *types.Env
	Callee *typed.Expr // nil for a send, a functor or a class
	// Args are the last arguments of the code, which may pass more before them. Any may be nil.
	Args   []*typed.Expr
	Result *types.Type // nil if not known
	// IsNamed says that what is called is a class, a functor or a method of self, which
	// no cast can have replaced.
	IsNamed     bool
	Application *typed.FunctorApply
}

// A ModuleSite is the definition of a module's name.
type ModuleSite struct {
	Module *typed.ModuleExpr
	// IsStatic says that it is outside all functions and functors.
	IsStatic bool
}

// Scope returns the scope at a position.
func (s *Sites) Scope(span source.Span) (Scope, bool) {
	scope, ok := s.scopes[span]
	return scope, ok
}

// Class returns the class that has a symbol.
func (s *Sites) Class(symbol string) ClassSite { return s.classes[symbol] }

// Function returns the types of a function, or nil if it is not in the source.
func (s *Sites) Function(lambda *ir.Lambda) *FunctionSite {
	return s.functions[s.Trace.Original(lambda)]
}

// Call returns the types of a call, or nil if it is not in the source.
func (s *Sites) Call(node ir.Expr) *CallSite { return s.calls[s.Trace.Original(node)] }

// Module returns what a module's name is bound to. Its Module is nil for a parameter.
func (s *Sites) Module(id *types.Ident) ModuleSite { return s.modules[id] }

// Functor returns the function that a functor has become.
func (s *Sites) Functor(f *typed.Functor) *ir.Lambda { return s.functors[f] }

// Named returns the function that a let binds to a name, or nil.
func (s *Sites) Named(id *types.Ident) *ir.Lambda { return s.named[id] }

// ProgramCasts reports whether the program, apart from the library, can give a function a type that is not its own.
func (s *Sites) ProgramCasts() bool { return s.programCasts }

// LibraryCasts reports the same of a unit of the library.
func (s *Sites) LibraryCasts(unit string) bool { return s.libraryCasts[unit] }

// IsStatic reports whether a name is defined outside all functions and functors.
func (c *Context) IsStatic(id *types.Ident) bool { return c.statics[id] != nil }

func (l *lowerer) isNoting() bool { return l.Sites != nil && l.query == nil }

// record notes the scope at span, if a debugger wants it.
func (l *lowerer) record(span source.Span, env *types.Env, t *types.Type) {
	if !l.isNoting() || l.unit.Library {
		return
	}
	scope := Scope{Env: env, Type: t, plan: l.plan}
	if l.plan != nil {
		scope.Self = l.selfType(l.plan)
	}
	l.Sites.scopes[span] = scope
}

func (l *lowerer) selfType(plan *classPlan) *types.Type {
	return l.Sites.classes[plan.class.Symbol].Sig.Self
}

// noteFunction notes the types of lambda, which is made of e and, for a method, of self.
func (l *lowerer) noteFunction(lambda *ir.Lambda, e *typed.Expr, isMethod bool) {
	if !l.isNoting() {
		return
	}
	site := &FunctionSite{Env: e.Env, Result: e.Type, IsMethod: isMethod}
	if isMethod {
		site.Self = l.selfType(l.plan)
		site.Params = []Parameter{{Type: site.Self}}
	}
	for _, nested := range curried(e) {
		f := nested.Desc.(*typed.Function)
		param := Parameter{Label: f.Label}
		site.Result = nil
		if arrow, ok := head(nested.Env, nested.Type).Desc().(*types.Arrow); ok {
			param.Type, site.Result = arrow.Param, arrow.Result
		}
		site.Params = append(site.Params, param)
		site.Env = nested.Env
		_, isPlain := plainParameter(nested)
		site.HasCases = !isPlain
	}
	l.Sites.functions[lambda] = site
}

// noteName notes that a let binds lambda to id.
func (l *lowerer) noteName(id *types.Ident, lambda *ir.Lambda) *ir.Lambda {
	if l.isNoting() {
		l.Sites.named[id] = lambda
	}
	return lambda
}

// noteConstructor notes the types of a function that takes the parameters which the class
// expression e starts with.
func (l *lowerer) noteConstructor(lambda *ir.Lambda, e *typed.ClassExpr, count int) {
	if !l.isNoting() {
		return
	}
	site := &FunctionSite{Env: e.Env, Self: l.selfType(l.plan), Constructs: l.plan.class}
	class := l.Sites.classes[l.plan.class.Symbol]
	class.Constructor = lambda
	l.Sites.classes[l.plan.class.Symbol] = class
	t := e.Type
	for range count {
		arrow, ok := t.(*types.ClassArrow)
		if !ok {
			return
		}
		site.Params = append(site.Params, Parameter{arrow.Label, arrow.Param})
		t = arrow.Result
	}
	if _, takesMore := t.(*types.ClassArrow); !takesMore {
		site.Result = site.Self
	}
	l.Sites.functions[lambda] = site
}

// noteParent notes that the class being lowered inherits e.
func (l *lowerer) noteParent(plan *classPlan, e *typed.ClassExpr) {
	if l.isNoting() {
		site := l.Sites.classes[plan.class.Symbol]
		site.Parents = append(site.Parents, e.Type)
		l.Sites.classes[plan.class.Symbol] = site
	}
}

func (l *lowerer) noteFunctor(lambda *ir.Lambda, f *typed.Functor) *ir.Lambda {
	if l.isNoting() {
		l.Sites.functions[lambda] = &FunctionSite{Env: f.Body.Env, Functor: f}
		l.Sites.functors[f] = lambda
	}
	return lambda
}

func (l *lowerer) noteModule(b *typed.ModuleBinding, isStatic bool) {
	if l.isNoting() && b.Ident != nil {
		l.Sites.modules[b.Ident] = ModuleSite{b.Module, isStatic}
	}
}

// noteCall notes the types of node, in which e applies function to args. It returns node.
func (l *lowerer) noteCall(node ir.Expr, e, function *typed.Expr, args []*typed.Expr) ir.Expr {
	if !l.isNoting() {
		return node
	}
	site := &CallSite{Env: e.Env, Args: args, Result: e.Type}
	onSelf := func(self *types.Ident) {
		owner, _ := l.ownerOf(self)
		site.Args = append([]*typed.Expr{{Type: l.selfType(owner)}}, args...)
		site.IsNamed = true
	}
	switch d := function.Desc.(type) {
	case *typed.Send:
		site.Args = append([]*typed.Expr{d.Object}, args...)
	case *typed.SelfSend:
		onSelf(d.Self)
	case *typed.SuperSend:
		onSelf(d.Self)
	case *typed.New:
		site.IsNamed = true
	default:
		site.Callee = function
	}
	l.Sites.calls[node] = site
	return node
}

// noteArguments notes the types of a call that is part of an application with labels.
func (l *lowerer) noteArguments(node ir.Expr, args []typed.Argument) ir.Expr {
	if !l.isNoting() {
		return node
	}
	for _, arg := range args {
		if !isOmitted(arg) {
			l.Sites.calls[node] = &CallSite{Env: arg.Value.Env, Args: argumentValues(args)}
		}
	}
	return node
}

func (l *lowerer) noteApplication(node ir.Expr, m *typed.ModuleExpr) ir.Expr {
	if l.isNoting() {
		l.Sites.calls[node] = &CallSite{Env: m.Env, IsNamed: true, Application: m.Desc.(*typed.FunctorApply)}
	}
	return node
}

// noteCast notes a use of %identity, such as Obj.magic. One from or to a number or a string
// cannot disguise a function, nor anything that holds one.
func (l *lowerer) noteCast(u use) {
	if !l.isNoting() {
		return
	}
	arrow, ok := head(u.Env, u.Type).Desc().(*types.Arrow)
	if !ok || arrow.Param.Repr() == arrow.Result.Repr() || isScalar(u.Env, arrow.Param) || isScalar(u.Env, arrow.Result) {
		return
	}
	if l.unit.Library {
		l.Sites.libraryCasts[l.unit.Name] = true
	} else {
		l.Sites.programCasts = true
	}
}

func isScalar(env *types.Env, t *types.Type) bool {
	switch types.BuiltinOf(head(env, t)) {
	case types.Int, types.Char, types.Bool, types.Unit, types.Float, types.String, types.Bytes:
		return true
	default:
		return false
	}
}

// A Name is a variable as it is written at one place, with a scope in which it means the same.
type Name struct {
	Path *types.Path
	Env  *types.Env
}

// NameAt returns the variable that is used or bound at an offset of a file.
func (c *Context) NameAt(file *source.File, offset int) (Name, bool) {
	for span, name := range c.Sites.names {
		if span.File == file && int(span.Start) <= offset && offset < int(span.End) {
			return name, true
		}
	}
	return Name{}, false
}

// noteUse notes the variable that e is.
func (l *lowerer) noteUse(e *typed.Expr, path *types.Path) {
	if l.isNoting() && !l.unit.Library && !e.Span.IsGenerated() && strings.HasSuffix(e.Span.Text(), path.Last()) {
		l.Sites.names[e.Span] = Name{path, e.Env}
	}
}

// noteBinder notes where a variable is bound. Only a top-level one needs its scope.
func (l *lowerer) noteBinder(id *types.Ident, env *types.Env) {
	if !l.isNoting() || l.unit.Library || id.Span.IsGenerated() || id.Span.IsZero() || id.Span.Text() != id.Name {
		return
	}
	// In "{ x }" and "~x" a name may be used and bound at once.
	if _, isUsed := l.Sites.names[id.Span]; !isUsed || env != nil {
		l.Sites.names[id.Span] = Name{id.Path(), env}
	}
}

// noteComponents notes the values of a structure.
func (l *lowerer) noteComponents(s *typed.Structure, isStatic bool) {
	if !l.isNoting() {
		return
	}
	var names []*types.Ident
	for _, item := range s.Items {
		switch d := item.Desc.(type) {
		case *typed.Definitions:
			for _, b := range d.Bindings {
				names = append(names, variablesOf(b.Pattern)...)
			}
		case *typed.Include:
			names = append(names, d.Fields...)
		case *typed.Open:
			names = append(names, d.Fields...)
		}
	}
	for _, id := range names {
		l.Sites.components[id] = true
		if value := s.Env.FindValue(id.Path()); isStatic && value != nil {
			l.noteBinder(id, s.Env.Add(id, value))
		}
	}
}

// IsComponent reports whether a value is bound by an item of a structure.
func (s *Sites) IsComponent(id *types.Ident) bool { return s.components[id] }
