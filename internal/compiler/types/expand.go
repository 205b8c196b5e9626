package types

import "slices"

// An operation is the state of one traversal that expands abbreviations. It
// remembers its expansions, so that a recursive abbreviation unfolds into a
// finite graph.
type operation struct {
	ctx        *Ctx
	env        *Env
	expansions map[*Path][]*expansion
	continued  map[*Type]*Type // the results of continueRow
	// solving lists the expansions whose constraints this operation serves to solve.
	solving []*unfolding
	chain   int // numbers the calls of head
	// inspecting is set if the expansions are only read, and so may be shared.
	inspecting bool
	// ambivalent makes the use of an equation mark both of its sides.
	ambivalent bool
	ambiguous  *Type // a type that is too old to be marked so
	binders    *binderPair
	depth      int
	steps      int
	assumed    map[[2]*Type]bool
}

type expansion struct {
	args   []*Type
	level  int32
	result *Type
	chain  int // the latest call of head that went through it
}

// An unfolding is an expansion whose constraints are not yet solved. They may
// mention the abbreviation itself.
type unfolding struct {
	name *Constr
	body *Type
}

func (env *Env) operation() *operation { return &operation{ctx: env.ctx, env: env} }

// declaration returns the type at p; one that is out of sight is abstract.
func (op *operation) declaration(p *Path) *TypeDecl {
	if d := op.env.FindType(p); d != nil {
		return d
	}
	return &TypeDecl{}
}

// assume records that a and b are being compared, and reports whether they
// already were.
func (op *operation) assume(a, b *Type) bool {
	pair := [2]*Type{a, b}
	if op.assumed[pair] {
		return true
	}
	if op.assumed == nil {
		op.assumed = map[[2]*Type]bool{}
	}
	op.assumed[pair] = true
	return false
}

// descend counts one step of a recursion, which ends with op.depth--.
func (op *operation) descend() {
	op.ctx.spend()
	op.steps++
	if op.depth++; op.depth > maxDepth || op.steps > 2*maxCopy {
		panic(TooLarge{})
	}
}

// report finishes a mismatch, which may be nil, for its reader.
func (op *operation) report(m *Mismatch) *Mismatch {
	if m == nil {
		return nil
	}
	op.ambivalent = false
	slices.Reverse(m.Steps)
	for i := range m.Steps {
		s := &m.Steps[i]
		s.FoundExpanded, s.WantedExpanded = op.head(s.Found), op.head(s.Wanted)
	}
	return m
}

// isTransparent reports whether d's manifest may stand for it anywhere.
func (d *TypeDecl) isTransparent() bool {
	return d.Manifest != nil && (!d.Private || d.Kind != AbstractType || hasAbstractRow(d.Manifest))
}

func hasAbstractRow(t *Type) bool {
	switch d := t.Desc().(type) {
	case *Object:
		return is[*Constr](RowEnd(t))
	case *Variant:
		return is[*Constr](d.Row().Rest)
	}
	return false
}

// step expands the abbreviation at the head of t once, or returns nil.
func (op *operation) step(t *Type, throughPrivate bool) *Type {
	op.chain++
	return op.stepInChain(t.Repr(), throughPrivate)
}

func (op *operation) stepInChain(t *Type, throughPrivate bool) *Type {
	if op.env.HasEquations() && is[*Object](t) {
		return op.continueRow(t)
	}
	d, ok := t.desc.(*Constr)
	if !ok || d.Path.Builtin() != 0 {
		return nil
	}
	op.ctx.spend()
	decl := op.env.FindType(d.Path)
	if decl == nil || decl.Manifest == nil || !throughPrivate && !decl.isTransparent() {
		if d.Path.Ident == nil && (decl == nil || d.Path.HasApplication()) {
			if p := op.env.NormalizePath(d.Path); p != d.Path {
				return &Type{desc: &Constr{p, d.Args}, level: t.level, scope: t.scope}
			}
		}
		return nil
	}
	result := op.unfold(t, d, decl)
	if result != nil {
		op.noteEquation(t, result, decl)
	}
	return result
}

// continueRow expands an object type whose row ends in an abstract type that a
// match has refined, or returns nil.
func (op *operation) continueRow(object *Type) *Type {
	end, ok := RowEnd(object).desc.(*Constr)
	if !ok {
		return nil
	}
	decl := op.declaration(end.Path)
	if decl.EquationScope == 0 {
		return nil
	}
	result := op.continued[object]
	if result == nil || result.Repr() == object {
		fields, _ := flatten(object)
		rest := op.ctx.instanceAt(object.Level(), decl.Manifest)
		result = NewAt(object.Level(), &Object{Row: extendRow(object.Level(), fields, rest)})
		if op.continued == nil {
			op.continued = map[*Type]*Type{}
		}
		op.continued[object] = result
	}
	op.noteEquation(object, result, decl)
	return result.Repr()
}

// noteEquation marks t and its expansion as relying on the equation of decl, if
// it has one, and on those that t relied on already.
func (op *operation) noteEquation(t, expansion *Type, decl *TypeDecl) {
	if !op.ambivalent {
		return
	}
	scope := max(int32(decl.EquationScope), t.scope)
	if !op.ctx.widenScope(t, scope) || !op.ctx.widenScope(expansion, scope) {
		op.ambiguous = t
	}
}

// widenScope makes t depend on the equations of a scope, if it is deep enough.
func (c *Ctx) widenScope(t *Type, scope int32) bool {
	if t = t.Repr(); t.scope >= scope {
		return true
	}
	if t.level < scope {
		return false
	}
	c.save(t)
	t.scope = scope
	return true
}

// unfold returns decl's manifest for t's arguments, or nil if they break its constraints.
func (op *operation) unfold(t *Type, d *Constr, decl *TypeDecl) *Type {
	if op.inspecting && len(decl.Params) == 0 && is[*Object](decl.Manifest) && t.level != Generic {
		return op.ctx.sharedObject(decl.Manifest.Repr(), t.Level())
	}
	const recent = 32 // a cycle comes back to a path long before it has that many other uses
	known := op.expansions[d.Path]
	for _, e := range slices.Backward(known[max(0, len(known)-recent):]) {
		// Links made since can lead from an expansion back to its own name.
		if e.level == t.level && e.chain != op.chain && sameSpelling(e.args, d.Args, 4) {
			e.chain = op.chain
			return e.result.Repr()
		}
	}
	if len(decl.Params) != len(d.Args) {
		return nil
	}
	for _, outer := range op.solving {
		if outer.name.Path == d.Path && sameSpelling(outer.name.Args, d.Args, 4) {
			return outer.body.Repr()
		}
	}
	result, m := op.apply(t.Level(), decl.Params, decl.Manifest, d)
	if m != nil {
		return nil
	}
	if !is[*Constr](result) || len(result.Desc().(*Constr).Args) > 0 {
		if op.expansions == nil {
			op.expansions = map[*Path][]*expansion{}
		}
		op.expansions[d.Path] = append(known, &expansion{d.Args, t.level, result, op.chain})
	}
	return result.Repr()
}

// sharedObject returns an instance of an object type without variables. Asking
// whether a class's type is a function should not cost the size of the class.
func (c *Ctx) sharedObject(manifest *Type, level int) *Type {
	t := c.objects[manifest]
	if t == nil || t.link != nil || t.Level() > level {
		if t = c.instanceAt(level, manifest); c.objects == nil {
			c.objects = map[*Type]*Type{}
		}
		c.objects[manifest] = t
	}
	return t
}

// sameSpelling reports whether two lists are plainly equal, looking only so deep.
func sameSpelling(as, bs []*Type, depth int) bool {
	return slices.EqualFunc(as, bs, func(a, b *Type) bool {
		if a, b = a.Repr(), b.Repr(); a == b || depth == 0 {
			return a == b
		}
		xs, ys, ok := sameShape(a, b)
		return ok && sameSpelling(xs, ys, depth-1)
	})
}

// sameShape returns the parts of two nodes of one form that is not a row or a binder.
func sameShape(a, b *Type) (xs, ys []*Type, ok bool) {
	switch x := a.desc.(type) {
	case *Arrow:
		if y, ok := b.desc.(*Arrow); ok && x.Label == y.Label {
			return []*Type{x.Param, x.Result}, []*Type{y.Param, y.Result}, true
		}
	case *Tuple:
		if y, ok := b.desc.(*Tuple); ok {
			return x.Elems, y.Elems, len(x.Elems) == len(y.Elems)
		}
	case *Constr:
		if y, ok := b.desc.(*Constr); ok {
			return x.Args, y.Args, x.Path == y.Path && len(x.Args) == len(y.Args)
		}
	case *Presence:
		if y, ok := b.desc.(*Presence); ok && x.Type != nil && y.Type != nil {
			return []*Type{x.Type}, []*Type{y.Type}, true
		} else if ok {
			return nil, nil, x.Type == y.Type
		}
	case *Nil:
		return nil, nil, is[*Nil](b)
	}
	return nil, nil, false
}

func (op *operation) head(t *Type) *Type { return op.expand(t, false) }

func (op *operation) expand(t *Type, throughPrivate bool) *Type {
	op.chain++
	for t = t.Repr(); ; {
		next := op.stepInChain(t, throughPrivate)
		if next == nil {
			return t.Repr()
		}
		t = next
	}
}

// Expand returns t without the abbreviations at its head.
func (env *Env) Expand(t *Type) *Type {
	if t = env.ctx.find(t); !is[*Constr](t) && !env.HasEquations() {
		return t
	}
	op := operation{ctx: env.ctx, env: env, inspecting: true}
	return op.head(t)
}

// ExpandPrivate is [Env.Expand] through private abbreviations too.
func (env *Env) ExpandPrivate(t *Type) *Type {
	op := operation{ctx: env.ctx, env: env, inspecting: true}
	return op.expand(t, true)
}

// expandOnce returns what the abbreviation t stands for, or nil if it is not one.
func (env *Env) expandOnce(t *Type) *Type { return env.operation().step(t, false) }

// ExpandPrivateOnce is [Env.expandOnce] for a private abbreviation too.
func (env *Env) ExpandPrivateOnce(t *Type) *Type { return env.operation().step(t, true) }

// ConcreteDecl expands t as far as a variant, record or open type. It returns the
// path at t's head and the one it found, or nils.
func (env *Env) ConcreteDecl(t *Type) (written, actual *Path, decl *TypeDecl) {
	for ; t != nil; t = env.expandOnce(t) {
		d, ok := t.Desc().(*Constr)
		if !ok {
			break
		}
		if written == nil {
			written = d.Path
		}
		if decl = env.FindType(d.Path); decl != nil && decl.Kind != AbstractType {
			return written, d.Path, decl
		}
	}
	return nil, nil, nil
}

// Apply returns an instance of body in which params are args.
func (env *Env) Apply(params []*Type, body *Type, args []*Type) (*Type, *Mismatch) {
	return env.operation().apply(env.ctx.Level, params, body, &Constr{Args: args})
}

func (op *operation) apply(level int, params []*Type, body *Type, name *Constr) (*Type, *Mismatch) {
	if unconstrained(params) {
		return op.ctx.substitute(level, params, body, name.Args), nil
	}
	k := op.ctx.copierAt(level)
	params, body = k.copyAll(params), k.copy(body)
	const maxNesting = 200
	if len(op.solving) > maxNesting {
		panic(TooLarge{})
	}
	u := unifier{operation: operation{ctx: op.ctx, env: op.env, solving: append(slices.Clip(op.solving), &unfolding{name, body})}}
	if m := u.report(u.unifyAll(params, name.Args)); m != nil {
		return nil, m.Swap()
	}
	return body, nil
}

// unconstrained reports whether params are distinct generic variables.
func unconstrained(params []*Type) bool {
	for i, p := range params {
		if !p.IsVar() || !p.IsGeneric() || binds(params[:i], p.Repr()) {
			return false
		}
	}
	return true
}

// EnforceConstraints makes the arguments of the constructed type t satisfy the
// constraints of its declaration.
func (env *Env) EnforceConstraints(t *Type) *Mismatch {
	d := t.Desc().(*Constr)
	decl := env.FindType(d.Path)
	if decl == nil || len(decl.Params) != len(d.Args) || unconstrained(decl.Params) {
		return nil
	}
	_, m := env.operation().apply(t.Level(), decl.Params, t, &Constr{Args: d.Args})
	return m
}

// IsContractive reports whether the type at p is known not to abbreviate one of its arguments.
func (env *Env) IsContractive(p *Path) bool {
	if p.Builtin() != 0 {
		return true
	}
	d := env.FindType(p)
	return d != nil && (d.Kind != AbstractType || d.Manifest == nil && isLibraryRoot(p.Parent))
}

func isLibraryRoot(p *Path) bool {
	return p != nil && p.Ident != nil && p.Ident.Unit && p.Ident.Name == "Stdlib"
}
