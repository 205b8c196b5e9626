package typing

import (
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/letrec"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// exprState is what the checker of expressions remembers.
type exprState struct {
	// reasons explains the expected types that constructs impose.
	reasons map[*types.Type]string
	// unused holds the watched variables that nothing has named yet.
	unused map[*types.Ident]bool
	// defining lists the enclosing bindings that lack "rec".
	defining []*syntax.Binding
	// unfolded is the depth that lists of the syntax have added by nesting in the typed tree.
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

// unfold accounts for a list of n parts that nest once they are typed, since the
// parser bounds only the depth of the syntax. Call done after typing them.
func (c *Checker) unfold(span source.Span, n int) (done func()) {
	if c.exprs.unfolded += n; c.exprs.unfolded > syntax.MaxChain {
		c.fail(span, "This has too many parts: the limit is %d.", syntax.MaxChain)
	}
	return func() { c.exprs.unfolded -= n }
}

// variable types a name, which may stand for an inline record.
func (c *Checker) variable(env *types.Env, e *syntax.ExprIdent) *typed.Expr {
	path, value := c.findValue(env, e.Name)
	if value.Member != nil {
		return c.memberVar(env, e, path, value)
	}
	if path.Ident != nil {
		delete(c.exprs.unused, path.Ident)
	}
	return newExpr(env, e, &typed.Var{Path: path, Decl: value}, env.Instance(value.Type))
}

// escapingVariable types a name whose value may go anywhere.
func (c *Checker) escapingVariable(env *types.Env, e *syntax.ExprIdent) *typed.Expr {
	x := c.variable(env, e)
	if isInlineRecord(x.Type) {
		panic(source.Errorf(e.Span, "The inline record %s cannot be used as a value of its own.", e.Name).
			WithHint("Read or assign its fields, or put it back under its constructor."))
	}
	return x
}

// isInlineRecord relies on such a type's being named after its constructor.
func isInlineRecord(t *types.Type) bool {
	name, ok := t.Desc().(*types.Constr)
	return ok && namesInlineRecord(name.Path)
}

func namesInlineRecord(p *types.Path) bool { return isCapitalised(p.Last()) || p.Last() == "::" }

func isCapitalised(name string) bool {
	initial, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(initial)
}

func (c *Checker) findValue(env *types.Env, name *syntax.LongName) (*types.Path, *types.Value) {
	if !name.IsSimple() {
		path, decl := c.lookup(env, types.Values, name)
		return path, decl.(*types.Value)
	}
	if path, decl := env.Lookup(types.Values, name.Name); decl != nil {
		return path, decl.(*types.Value)
	}
	d := c.unbound(env, types.Values, name)
	for _, b := range slices.Backward(c.exprs.defining) {
		if v, ok := withoutAnnotation(b.Pattern).(*syntax.PatVar); ok && v.Name == name.Name {
			panic(d.WithHint("To make %s recursive, write let rec on line %d.", v.Name, v.Span.From().Line))
		}
	}
	c.explainUnboundValue(env, d, name)
	panic(d)
}

func withoutAnnotation(p syntax.Pattern) syntax.Pattern {
	if annotated, ok := p.(*syntax.PatConstraint); ok {
		return annotated.Pattern
	}
	return p
}

// variableExpr is a use of a variable that the checker itself has bound.
func variableExpr(env *types.Env, id *types.Ident, t *types.Type) *typed.Expr {
	use := &typed.Var{Path: id.Path(), Decl: &types.Value{Type: t, Span: id.Span}}
	return &typed.Expr{Desc: use, Span: id.Span, Type: t, Env: env}
}

// primitiveOf returns the primitive that x names, or "".
func primitiveOf(x *typed.Expr) string {
	if v, ok := x.Desc.(*typed.Var); ok && v.Decl.Primitive != nil {
		return v.Decl.Primitive.Name
	}
	return ""
}

// constructor resolves a constructor's name. If expected is known to be a
// variant type, that type's constructor is chosen over any later one.
func (c *Checker) constructor(env *types.Env, name *syntax.LongName, expected *types.Type) *types.Constructor {
	owner := concreteType(env, expected, types.VariantType, types.OpenType)
	var inScope []*types.Constructor
	if name.IsSimple() {
		if k := env.LookupConstructor(name.Name); k != nil && (owner == nil || k.TypePath() == owner) {
			return k
		}
		inScope = env.LookupConstructors(name.Name)
	} else {
		inScope = env.LookupConstructorsIn(c.lookupQualifier(env, types.Constructors, name), name.Name)
	}
	if owner != nil {
		return chooseMember(c, env, name, types.Constructors, owner, inScope, env.ConstructorsOf(owner),
			func(k *types.Constructor) string { return k.Name })
	}
	if len(inScope) == 0 {
		panic(c.unbound(env, types.Constructors, name))
	}
	return inScope[0]
}

// fieldsNamed resolves the fields of one record. Owner is its type, or nil if
// that is not known yet; complete tells that the names should be all its fields.
func (c *Checker) fieldsNamed(env *types.Env, names []*syntax.LongName, owner *types.Path, complete bool) []*types.RecordField {
	if fields := latestFields(env, names, owner, complete); fields != nil {
		return fields
	}
	var qualifier *syntax.LongName
	if i := slices.IndexFunc(names, func(n *syntax.LongName) bool { return !n.IsSimple() }); i >= 0 {
		qualifier = names[i].Qualifier
	}
	fields := make([]*types.RecordField, len(names))
	for i, name := range names {
		if name.IsSimple() && qualifier != nil {
			name = &syntax.LongName{Qualifier: qualifier, Name: name.Name, Span: name.Span}
		}
		fields[i] = c.fieldNamed(env, name, names, owner, complete)
		if first := fields[0].TypePath(); !sameTypeName(env, fields[i].TypePath(), first) {
			p := printer.New(env)
			c.fail(name.Span, "The field %s belongs to the type %s, but %s belongs to the type %s.",
				name, p.Path(fields[i].TypePath()), names[0], p.Path(first))
		}
	}
	return fields
}

// latestFields returns the latest field of each name if they suit the record, as they mostly do.
func latestFields(env *types.Env, names []*syntax.LongName, owner *types.Path, complete bool) []*types.RecordField {
	fields := make([]*types.RecordField, len(names))
	for i, name := range names {
		f := env.LookupField(name.Name)
		if f == nil || !name.IsSimple() || owner != nil && f.TypePath() != owner || complete && len(f.All) != len(names) {
			return nil
		}
		fields[i], owner = f, f.TypePath()
	}
	return fields
}

// fieldNamed resolves one of the names that [Checker.fieldsNamed] is given.
func (c *Checker) fieldNamed(env *types.Env, name *syntax.LongName, names []*syntax.LongName, owner *types.Path, complete bool) *types.RecordField {
	var inScope []*types.RecordField
	if name.IsSimple() {
		inScope = env.LookupFields(name.Name)
	} else {
		inScope = env.LookupFieldsIn(c.lookupStructure(env, name.Qualifier), name.Name)
	}
	if owner != nil {
		return chooseMember(c, env, name, types.Labels, owner, inScope, env.FieldsOf(owner), fieldName)
	}
	if len(inScope) == 0 {
		panic(c.unbound(env, types.Labels, name))
	}
	return likeliestField(inScope, names, complete)
}

func fieldName(f *types.RecordField) string { return f.Name }

// likeliestField picks the latest candidate whose record has all the names, and
// if possible no other when they should be complete.
func likeliestField(candidates []*types.RecordField, names []*syntax.LongName, complete bool) *types.RecordField {
	if len(candidates) == 1 {
		return candidates[0]
	}
	var larger *types.RecordField
	for _, candidate := range candidates {
		lacks := func(name *syntax.LongName) bool {
			return !slices.ContainsFunc(candidate.All, func(f *types.RecordField) bool { return f.Name == name.Name })
		}
		switch {
		case slices.ContainsFunc(names, lacks):
		case !complete || len(candidate.All) == len(names):
			return candidate
		case larger == nil:
			larger = candidate
		}
	}
	return cmp.Or(larger, candidates[0])
}

// chooseMember returns the constructor or field of the type owner that has the
// given name. It prefers one in scope to one of the type's own members.
func chooseMember[M interface{ TypePath() *types.Path }](c *Checker, env *types.Env, name *syntax.LongName,
	ns types.Namespace, owner *types.Path, inScope, members []M, nameOf func(M) string,
) M {
	for _, m := range inScope {
		if sameTypeName(env, m.TypePath(), owner) {
			return m
		}
	}
	noun := "constructor"
	if ns == types.Labels {
		noun = "field"
	}
	var known []string
	for _, m := range members {
		if nameOf(m) == name.Name && name.IsSimple() {
			if !namesInlineRecord(owner) && c.warnings.Enabled(source.WarnNameOutOfScope) {
				c.warn(name.Span, source.WarnNameOutOfScope, "the %s %s of the type %s is not in scope.", noun, name, printer.New(env).Path(owner))
			}
			return m
		}
		known = append(known, nameOf(m))
	}
	if len(inScope) == 0 && (len(members) == 0 || !name.IsSimple()) {
		panic(c.unbound(env, ns, name))
	}
	p := printer.New(env)
	d := source.Errorf(name.Span, "The type %s is expected here, and it has no %s %s.", p.Path(owner), noun, name)
	if len(inScope) > 0 {
		d = d.WithHint("The %s %s belongs to the type %s.", noun, name, p.Path(inScope[0].TypePath()))
	}
	panic(d.Suggest(name.Name, known))
}

// concreteType returns the definition that t stands for if it is of one of the kinds, or nil.
func concreteType(env *types.Env, t *types.Type, kinds ...types.TypeKind) *types.Path {
	if _, path, decl := env.ConcreteDecl(t); decl != nil && slices.Contains(kinds, decl.Kind) {
		return path
	}
	return nil
}

// sameTypeName reports whether two paths name one type, or re-exports of it.
func sameTypeName(env *types.Env, a, b *types.Path) bool {
	return a == b || originalType(env, a) == originalType(env, b)
}

func originalType(env *types.Env, p *types.Path) *types.Path {
	if decl := env.FindType(p); decl != nil && decl.Manifest != nil {
		if name, ok := env.Expand(env.Ctx().Instance(decl.Manifest)).Desc().(*types.Constr); ok {
			p = name.Path
		}
	}
	return env.NormalizePath(p)
}
