package prot

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file infers the types of the expressions that ML has too (figures 3.2 and 3.3).
// It is ML's inference, with levels, but that every let is generalised and any type
// may be recursive.

type checker struct {
	ctx   *types.Ctx
	env   *types.Env
	scope dialect.Names[*binder]
	// ended has the names whose let ended at a ";" of an enclosing sequence, where in ML it would go on.
	ended dialect.Names[bool]
	// updated has the labels that some method updates in a copy of its receiver.
	updated labelSet
	handled int // labels so far, counted against maxHandled
}

func newChecker(budget *source.Budget, predefined []dialect.Predefined) *checker {
	ctx := types.NewCtx()
	ctx.RecTypes = true
	ctx.Budget = budget
	c := &checker{ctx: ctx, env: ctx.InitialEnv(), scope: dialect.Names[*binder]{}, ended: dialect.Names[bool]{}, updated: labelSet{}}
	for _, f := range predefined {
		t := c.arrow([]*types.Type{c.base(f.Param)}, c.base(f.Result))
		c.scope[f.Name] = &binder{kind: simple{t}, predefined: f.Code}
	}
	return c
}

// base returns the base type of a name, or nil.
func (c *checker) base(name string) *types.Type {
	for _, b := range []types.Builtin{types.Int, types.Bool, types.String, types.Unit} {
		if b.String() == name {
			return c.ctx.Builtin(b)
		}
	}
	return nil
}

func (c *checker) arrow(params []*types.Type, result *types.Type) *types.Type {
	for _, param := range slices.Backward(params) {
		result = c.ctx.NewArrow(types.Label{}, param, result)
	}
	return result
}

// quote prints a type for a message.
func (c *checker) quote(k kind) string { return spell(c.env, k, true) }

// unify makes two types equal, or fails with a message in which what has the first.
func (c *checker) unify(span source.Span, what string, found, wanted *types.Type) {
	c.report(c.env.Unify(found, wanted), span, what+" has type", "but must have type")
}

// report fails if there is a mismatch. The two phrases introduce its two types.
func (c *checker) report(m *types.Mismatch, span source.Span, found, wanted string) {
	if m != nil {
		panic(printer.New(c.env).Mismatch(span, m, found, wanted))
	}
}

// simplify returns the simple type of something, described by what, that has type k.
func (c *checker) simplify(span source.Span, what string, k kind) *types.Type {
	s, ok := forget(k).(simple)
	if !ok {
		panic(source.Errorf(span, "%s has type\n  %s\nwhich is not simple.", what, c.quote(k)).
			WithHint("A prototype or a class can only be bound by let, or returned by a function that is not recursive."))
	}
	return s.Type
}

// expect checks that e, described by what, has a simple type once Oubli is applied.
func (c *checker) expect(e expr, what string, wanted *types.Type) {
	c.unify(e.span(), what, c.simplify(e.span(), what, c.expr(e)), wanted)
}

// definition checks a top-level binding, within a budget of its own.
func (c *checker) definition(b *binding) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case types.TooLarge:
			panic(cause.At(b.at))
		default:
			panic(cause)
		}
	}()
	c.ctx.StartDefinition()
	c.ctx.Budget.SpendAt(b.at, dialect.NodeSteps)
	c.declare(b.binder, c.bound(b))
}

// declare brings a variable into scope until the result is called.
func (c *checker) declare(b *binder, k kind) (unbind func()) {
	b.kind = k
	if !b.isNamed() {
		return func() {}
	}
	return c.scope.Bind(b.name.Text, b)
}

// bound returns the generalised type of the right side of a binding.
func (c *checker) bound(b *binding) kind {
	c.ctx.Enter()
	var k kind
	switch {
	case b.name.Kind == dialect.UnitLiteral:
		k = simple{c.base("unit")}
		c.expect(b.value, "This expression", c.base("unit"))
	case b.recursive:
		k = c.recursive(b)
	default:
		k = c.expr(b.value)
	}
	c.ctx.Leave()
	// The parts of a complete type belong to an enclosing method, so there is nothing to generalise.
	if _, isComplete := k.(complete); !isComplete {
		for _, part := range k.parts() {
			c.ctx.Generalize(part)
		}
	}
	return k
}

// recursive checks a recursive function. Its type has to be guessed, and so is simple.
func (c *checker) recursive(b *binding) kind {
	f, isFunction := b.value.(*function)
	if !isFunction {
		panic(source.Errorf(b.name.Span, "The recursive value %s must be a function.", b.name.Text))
	}
	params := c.variables(len(f.params))
	result := c.ctx.NewVar()
	f.result = simple{result}
	k := simple{c.arrow(params, result)}
	defer c.declare(b.binder, k)()
	defer c.declareParams(f, params)()
	c.expect(f.body, "The body of "+b.name.Text, result)
	return k
}

func (c *checker) variables(count int) []*types.Type {
	variables := make([]*types.Type, count)
	for i := range variables {
		variables[i] = c.ctx.NewVar()
	}
	return variables
}

func (c *checker) declareParams(f *function, params []*types.Type) (unbind func()) {
	unbinders := make([]func(), len(params))
	for i, param := range f.params {
		unbinders[i] = c.declare(param, simple{params[i]})
	}
	return func() {
		for _, unbindOne := range slices.Backward(unbinders) {
			unbindOne()
		}
	}
}

func (c *checker) expr(e expr) kind {
	c.ctx.Budget.Spend(dialect.NodeSteps)
	switch e := e.(type) {
	case *literal:
		_, name := dialect.Literal(e.word)
		return simple{c.base(name)}
	case *variable:
		return c.variable(e)
	case *local:
		defer c.declare(e.binding.binder, c.bound(e.binding))()
		return c.expr(e.body)
	case *function:
		return c.function(e)
	case *application:
		return c.application(e)
	case *conditional:
		return c.conditional(e)
	case *sequence:
		return c.sequence(e)
	case *operation:
		return c.operation(e)
	case *coercion:
		return c.coercion(e)
	case *publicSend:
		return c.publicSend(e)
	case *internalSend:
		return c.internalSend(e)
	case *update:
		return c.update(e)
	case *composition:
		return c.composition(e)
	}
	return c.creation(e.(*creation))
}

func (c *checker) sequence(e *sequence) (last kind) {
	for _, step := range e.steps {
		last = c.expr(step)
		for let, isLet := step.(*local); isLet; let, isLet = let.body.(*local) {
			defer c.ended.Bind(let.binding.name.Text, true)()
		}
	}
	return last
}

// variable is the rule Var-2.
func (c *checker) variable(e *variable) kind {
	if name := e.name.Text; c.scope[name] == nil && c.ended[name] {
		panic(source.Errorf(e.at, `Unbound value %s: its let ends at the first ";".`, name).
			WithHint(`Put parentheses around the sequence after "in".`))
	}
	e.binder = c.scope.Find(e.name, "value")
	switch k := e.binder.kind.(type) {
	case simple:
		return simple{c.ctx.Instance(k.Type)}
	case complete:
		return k
	}
	params, result := generated(e.binder.kind)
	c.countLabels(e.at, len(params)+len(result.methods))
	parts := c.ctx.Instances(e.binder.kind.parts()...)
	return generating(parts[:len(params)], result.withParts(parts[len(params):]))
}

// function is the rule Abs-2, with Oubli on the body.
func (c *checker) function(e *function) kind {
	params := c.variables(len(e.params))
	defer c.declareParams(e, params)()
	e.result = forget(c.expr(e.body))
	if s, ok := e.result.(simple); ok {
		return simple{c.arrow(params, s.Type)}
	}
	later, result := generated(e.result)
	c.countLabels(e.at, len(later))
	return generating(append(params, later...), result)
}

// application is the rule App-2.
func (c *checker) application(e *application) kind {
	k := c.expr(e.function)
	for _, arg := range e.args {
		param, result := c.asFunction(k)
		if result == nil {
			panic(source.Errorf(arg.span(), "This argument is given to something of type\n  %s\nwhich is not a function.", c.quote(k)))
		}
		c.expect(arg, "This argument", param)
		k = result
	}
	return k
}

// asFunction returns the two sides of a function type, or nils.
func (c *checker) asFunction(k kind) (param *types.Type, result kind) {
	switch k := k.(type) {
	case *generator:
		return k.params[0], generating(k.params[1:], k.result)
	case simple:
		if param, result, ok := c.env.FilterArrow(k.Type, types.Label{}); ok {
			return param, simple{result}
		}
	}
	return nil, nil
}

// conditional gives both branches one type. It need not be simple, since no variable stands for it.
func (c *checker) conditional(e *conditional) kind {
	c.expect(e.condition, "This condition", c.base("bool"))
	then := forget(c.expr(e.then))
	otherwise := forget(c.expr(e.otherwise))
	if !sameForm(then, otherwise) {
		panic(source.Errorf(e.otherwise.span(), "This branch has type\n  %s\nbut the other has type\n  %s", c.quote(otherwise), c.quote(then)))
	}
	wanted := then.parts()
	names := partNames(otherwise)
	for i, found := range otherwise.parts() {
		c.unify(e.otherwise.span(), names[i], found, wanted[i])
	}
	return then
}

// partNames says what each part of a branch's type is the type of.
func partNames(k kind) []string {
	params, result := generated(k)
	if result == nil {
		return []string{"This branch"}
	}
	names := slices.Repeat([]string{"In this branch, a parameter"}, len(params))
	for _, label := range result.labels() {
		names = append(names, "In this branch, the method "+label)
	}
	return append(names, "In this branch, self")
}

// sameForm reports whether two types, neither complete, differ at most in their simple parts.
func sameForm(a, b kind) bool {
	aParams, aResult := generated(a)
	bParams, bResult := generated(b)
	if aResult == nil || bResult == nil {
		return aResult == bResult
	}
	return len(aParams) == len(bParams) && sameLabels(aResult, bResult)
}

func (c *checker) operation(e *operation) kind {
	result := c.base(dialect.OperandType(e.operator))
	e.operands = result
	if result == nil { // a comparison
		e.operands = c.ctx.NewVar()
		result = c.base("bool")
	}
	c.expect(e.left, "This operand of "+e.operator, e.operands)
	c.expect(e.right, "This operand of "+e.operator, e.operands)
	return simple{result}
}
