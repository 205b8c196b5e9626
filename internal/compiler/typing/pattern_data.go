package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

func isConstructorPattern(p syntax.Pattern) bool {
	switch p.(type) {
	case *syntax.PatConstruct, *syntax.PatList:
		return true
	}
	return false
}

func (b *binder) characters(p *syntax.PatRange, expected *types.Type) typed.PatternDesc {
	if p.Low.Kind != syntax.CharConstant || p.High.Kind != syntax.CharConstant {
		b.c.fail(p.Span, "Only characters can form a range in a pattern.")
	}
	b.expect(p.Span, b.c.ctx.Builtin(types.Char), expected)
	if p.Low.Int == p.High.Int {
		return &typed.ConstantPattern{Value: p.Low}
	}
	return &typed.RangePattern{Low: byte(min(p.Low.Int, p.High.Int)), High: byte(max(p.Low.Int, p.High.Int))}
}

func (b *binder) tuple(p *syntax.PatTuple, expected *types.Type) typed.PatternDesc {
	elems := b.decompose(func() []*types.Type {
		elems := b.c.newVars(len(p.Elems))
		b.expect(p.Span, b.c.ctx.NewTuple(elems...), expected)
		return elems
	})
	return &typed.TuplePattern{Elems: b.checkAll(p.Elems, elems)}
}

// contents makes expected an array or a lazy type, and returns its one parameter.
func (b *binder) contents(p syntax.Pattern, container types.Builtin, expected *types.Type) []*types.Type {
	return b.decompose(func() []*types.Type {
		elem := b.c.newVars(1)
		b.expect(p.Pos(), b.c.ctx.Builtin(container, elem...), expected)
		return elem
	})
}

// consPatterns rewrites [a; b] as a :: b :: [].
func consPatterns(p *syntax.PatList) *syntax.PatConstruct {
	node, cons := syntax.Node{Span: p.Span}, simpleName("::", p.Span)
	chain := &syntax.PatConstruct{Node: node, Name: simpleName("[]", p.Span)}
	for _, elem := range slices.Backward(p.Elems) {
		chain = &syntax.PatConstruct{Node: node, Name: cons, Arg: &syntax.PatTuple{Node: node, Elems: []syntax.Pattern{elem, chain}}}
	}
	return chain
}

func (b *binder) construct(p *syntax.PatConstruct, expected *types.Type) typed.PatternDesc {
	k := b.c.constructor(b.env, p.Name, expected)
	if b.place != "" && (len(k.Existentials) > 0 || len(p.Existentials) > 0) {
		panic(source.Errorf(p.Span, "The constructor %s brings an existential type, which is not allowed %s.", k.Name, b.place).
			WithHint("A match or a plain local let can bind it."))
	}
	args, annotation := b.constructorArguments(p, k)
	var existentials []*types.Type
	params := b.decompose(func() (params []*types.Type) {
		var result *types.Type
		params, result, existentials = b.c.ctx.InstanceConstructor(k)
		if len(p.Existentials) == 0 {
			b.inventExistentials(p.Span, k, existentials)
		}
		b.expectConstructor(p.Span, k, result, expected)
		return params
	})
	if len(existentials) > 0 {
		b.packings = append(b.packings, packing{expected, existentials, len(p.Existentials) > 0})
	}
	if annotation != nil {
		params = b.annotatedArguments(p, annotation, params, existentials)
	}
	return &typed.ConstructPattern{Constructor: k, Args: b.checkAll(args, params)}
}

// constructorArguments returns one pattern for each argument of k, and any annotation on them all.
func (b *binder) constructorArguments(p *syntax.PatConstruct, k *types.Constructor) (args []syntax.Pattern, annotation syntax.Type) {
	arg := p.Arg
	if k.Inline != nil && containsAnnotatedWhole(arg) {
		b.c.fail(arg.Pos(), "The inline record of %s cannot have a type annotation, since its type has no name.", k.Name)
	}
	if annotated, ok := arg.(*syntax.PatConstraint); ok && (len(p.Existentials) > 0 || len(k.Args) > 1) {
		arg, annotation = annotated.Pattern, annotated.Type
	} else if len(p.Existentials) > 0 {
		b.c.fail(p.Span, "To name existential types, annotate the argument of %s with a type that uses them.", k.Name)
	}
	switch arg := arg.(type) {
	case nil:
	case *syntax.PatAny:
		if len(k.Args) == 0 {
			b.c.warn(arg.Span, source.WarnWildcardArgument, "the constructor %s takes no argument for this _ to match.", k.Name)
		}
		args = slices.Repeat([]syntax.Pattern{arg}, len(k.Args))
	case *syntax.PatTuple:
		if args = arg.Elems; len(k.Args) <= 1 && p.Attr("explicit_arity") == nil {
			args = []syntax.Pattern{arg}
		}
	default:
		args = []syntax.Pattern{arg}
	}
	b.c.checkArity(p.Span, k, len(args))
	return args, annotation
}

// containsAnnotatedWhole reports whether an annotation applies to the whole value that p matches.
func containsAnnotatedWhole(p syntax.Pattern) bool {
	switch p := p.(type) {
	case *syntax.PatConstraint:
		return true
	case *syntax.PatAlias:
		return containsAnnotatedWhole(p.Pattern)
	case *syntax.PatOr:
		return containsAnnotatedWhole(p.Left) || containsAnnotatedWhole(p.Right)
	}
	return false
}

// inventExistentials replaces the existential variables of k by new abstract types.
func (b *binder) inventExistentials(span source.Span, k *types.Constructor, existentials []*types.Type) {
	for i, v := range existentials {
		name := "$" + k.Name
		if declared, ok := k.Existentials[i].Desc().(*types.Var); ok && declared.Name != "" {
			name += "_'" + declared.Name
		}
		b.c.ctx.Link(v, b.localType(name, span))
	}
}

func (b *binder) localType(name string, span source.Span) *types.Type {
	var id *types.Ident
	b.env, id = b.env.NewLocalType(name, span, b.scope)
	return b.c.ctx.NewConstr(id.Path())
}

// expectConstructor is expect, but the constructor of a GADT may add equations.
func (b *binder) expectConstructor(span source.Span, k *types.Constructor, result, expected *types.Type) {
	if !k.Generalized || b.place != "" {
		b.expect(span, result, expected)
		return
	}
	b.refines = true
	// The type's name is never the subject of an equation, only its arguments.
	head := result.Desc().(*types.Constr)
	whole := b.c.ctx.NewConstr(head.Path, b.c.newVars(len(head.Args))...)
	if m := b.env.EnforceConstraints(whole); m != nil {
		panic(patternMismatch(b.env, span, m))
	}
	b.expect(span, whole, expected)
	refined, m := b.env.UnifyPattern(result, b.c.ctx.Instance(expected), b.scope, false)
	if m != nil {
		panic(patternMismatch(b.env, span, m))
	}
	b.env = refined
}

// annotatedArguments types C (type a b) (x, y : t * u), where each name must
// stand for one existential variable of C. It returns the types of x and y.
func (b *binder) annotatedArguments(p *syntax.PatConstruct, annotation syntax.Type, params, existentials []*types.Type) []*types.Type {
	ctx := b.c.ctx
	unnamed := map[*types.Path]bool{}
	for _, name := range p.Existentials {
		unnamed[b.localType(name.Text, name.Span).Desc().(*types.Constr).Path] = true
	}
	t := b.annotation(b.env, annotation)
	if len(params) == 1 {
		b.expect(annotation.Pos(), ctx.Instance(t), params[0])
		params = []*types.Type{t}
	} else {
		b.expect(annotation.Pos(), ctx.Instance(t), types.NewGeneric(&types.Tuple{Elems: params}))
		if tuple, ok := b.env.Expand(t).Desc().(*types.Tuple); ok {
			params = tuple.Elems
		}
	}
	if len(p.Existentials) == 0 {
		return params
	}
	for _, v := range existentials {
		if name, ok := v.Desc().(*types.Constr); ok {
			delete(unnamed, name.Path)
		}
	}
	if len(unnamed) > 0 || len(existentials) != len(p.Existentials) {
		b.c.fail(annotation.Pos(), "This annotation must pair the new names with the existential types of %s, one to one.", p.Name)
	}
	return params
}

func (b *binder) record(p *syntax.PatRecord, expected *types.Type) typed.PatternDesc {
	names := make([]*syntax.LongName, len(p.Fields))
	for i, f := range p.Fields {
		names[i] = f.Field
	}
	fields := b.c.fieldsNamed(b.env, names, concreteType(b.env, expected, types.RecordType), false)
	var missing []*types.RecordField
	record := &typed.RecordPattern{}
	for index, i := range b.c.placeFields(names, fields) {
		if i < 0 {
			missing = append(missing, fields[0].All[index])
			continue
		}
		t := b.decompose(func() []*types.Type {
			_, field, owner := b.c.ctx.InstanceField(fields[i], false)
			b.expect(p.Span, owner, expected)
			return []*types.Type{field}
		})[0]
		record.Fields = append(record.Fields, typed.FieldPattern{Field: fields[i], Pattern: b.check(p.Fields[i].Pattern, t)})
	}
	if len(missing) > 0 && !p.Open {
		b.c.warn(p.Span, source.WarnMissingRecordFields, "this pattern does not mention %s. End it with ; _ if that is meant.", listFields(missing))
	}
	return record
}
