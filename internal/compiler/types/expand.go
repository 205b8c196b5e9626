package types

import "slices"

// This file expands abbreviations. An expansion is an instance of the manifest in
// which the arguments stand for the parameters.
//
// No expansion is kept in the type graph, since it depends on the environment.
// An operation remembers its own instead. So when a recursive abbreviation such as
//
//	type 'a stream = < head : 'a; tail : 'a stream >
//
// comes back with the same arguments it expands to the same node, and the
// operation sees a finite graph.

// An expansion is what an operation remembers of one abbreviation and its arguments.
type expansion struct {
	args   []*Type
	level  int32
	result *Type
	chain  int // the latest chain of expansions that went through it
}

// Expand returns t without the abbreviations at its head.
func (env *Env) Expand(t *Type) *Type {
	t = env.ctx.find(t)
	if !is[*Constr](t) && !env.HasEquations() {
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
// path at t's head, and the path and declaration of that type; or nils.
func (env *Env) ConcreteDecl(t *Type) (written, actual *Path, decl *TypeDecl) {
	for ; t != nil; t = env.expandOnce(t) {
		d, ok := t.Desc().(*Constr)
		if !ok {
			break
		}
		if written == nil {
			written = d.Path
		}
		decl = env.FindType(d.Path)
		if decl != nil && decl.Kind != AbstractType {
			return written, d.Path, decl
		}
	}
	return nil, nil, nil
}

// head returns t without the public abbreviations at its head.
func (op *operation) head(t *Type) *Type { return op.expand(t, false) }

func (op *operation) expand(t *Type, throughPrivate bool) *Type {
	op.chain++
	t = t.Repr()
	for {
		next := op.stepInChain(t, throughPrivate)
		if next == nil {
			return t.Repr()
		}
		t = next
	}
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
	name, ok := t.desc.(*Constr)
	if !ok || name.Path.Builtin() != 0 {
		return nil
	}
	op.ctx.spend(3 * VisitSteps)
	decl := op.env.FindType(name.Path)
	isAbbreviation := decl != nil && decl.Manifest != nil && (throughPrivate || decl.isTransparent())
	if !isAbbreviation {
		return op.resolveModuleAliases(t, decl)
	}
	result := op.unfold(t, name, decl)
	if result != nil {
		op.noteEquation(t, result, decl)
	}
	return result
}

// resolveModuleAliases returns the constructed type t under the true names of the
// modules in its path, or nil if it has them. After module L = List, the types
// F(L).t and F(List).t are equal although neither is an abbreviation.
func (op *operation) resolveModuleAliases(t *Type, decl *TypeDecl) *Type {
	name := t.desc.(*Constr)
	mayHoldAlias := name.Path.Ident == nil && (decl == nil || name.Path.HasApplication())
	if !mayHoldAlias {
		return nil
	}
	path := op.env.NormalizePath(name.Path)
	if path == name.Path {
		return nil
	}
	return &Type{desc: &Constr{path, name.Args}, level: t.level, scope: t.scope}
}

// isTransparent reports whether d's manifest may stand for it anywhere. Only a
// private abbreviation is not: a private row hides just the end of its row.
func (d *TypeDecl) isTransparent() bool {
	if d.Manifest == nil {
		return false
	}
	isPrivateAbbreviation := d.Private && d.Kind == AbstractType && !hasAbstractRow(d.Manifest)
	return !isPrivateAbbreviation
}

// unfold returns decl's manifest for the arguments of t, whose shape is name, or
// nil if they break its constraints.
func (op *operation) unfold(t *Type, name *Constr, decl *TypeDecl) *Type {
	isPlainObject := len(decl.Params) == 0 && is[*Object](decl.Manifest)
	if op.inspecting && isPlainObject && t.level != Generic {
		return op.ctx.sharedObject(decl.Manifest.Repr(), t.Level())
	}
	if known := op.recall(name, t.level); known != nil {
		return known
	}
	if len(decl.Params) != len(name.Args) {
		return nil
	}
	for _, outer := range op.solving {
		if outer.name.Path == name.Path && op.ctx.sameSpelling(outer.name.Args, name.Args, spellingDepth) {
			return outer.body.Repr()
		}
	}
	result, m := op.apply(t.Level(), decl.Params, decl.Manifest, name)
	if m != nil {
		return nil
	}
	op.remember(name, t.level, result)
	return result.Repr()
}

// recall returns an earlier expansion of name at that level, or nil.
func (op *operation) recall(name *Constr, level int32) *Type {
	const recent = 32 // a cycle comes back to a path long before it has that many other uses
	known := op.expansions[name.Path]
	for _, e := range slices.Backward(known[max(0, len(known)-recent):]) {
		// Unification may since have linked the result to the name itself. A chain
		// that comes back to the name therefore expands it afresh.
		isOnThisChain := e.chain == op.chain
		if e.level == level && !isOnThisChain && op.ctx.sameSpelling(e.args, name.Args, spellingDepth) {
			e.chain = op.chain
			return e.result.Repr()
		}
	}
	return nil
}

func (op *operation) remember(name *Constr, level int32, result *Type) {
	if other, ok := result.Desc().(*Constr); ok && len(other.Args) == 0 {
		return // it has no parts that could lead back to name
	}
	if op.expansions == nil {
		op.expansions = map[*Path][]*expansion{}
	}
	op.ctx.Budget.Spend(nodeSteps)
	e := &expansion{args: name.Args, level: level, result: result, chain: op.chain}
	op.expansions[name.Path] = append(op.expansions[name.Path], e)
}

// sharedObject returns an instance of an object type without variables. Asking
// whether a class's type is a function should not cost the size of the class.
func (c *Ctx) sharedObject(manifest *Type, level int) *Type {
	known := c.objects[manifest]
	if known != nil && known.link == nil && known.Level() <= level {
		return known
	}
	if c.objects == nil {
		c.objects = map[*Type]*Type{}
	}
	instance := c.instanceAt(level, manifest)
	c.objects[manifest] = instance
	return instance
}

// IsContractive reports whether the type at p is known not to abbreviate one of its arguments.
func (env *Env) IsContractive(p *Path) bool {
	if p.Builtin() != 0 {
		return true
	}
	d := env.FindType(p)
	if d == nil {
		return false
	}
	isAbstractInStdlib := d.Manifest == nil && isLibraryRoot(p.Parent)
	return d.Kind != AbstractType || isAbstractInStdlib
}

func isLibraryRoot(p *Path) bool {
	if p == nil || p.Ident == nil {
		return false
	}
	return p.Ident.Unit && p.Ident.Name == "Stdlib"
}
