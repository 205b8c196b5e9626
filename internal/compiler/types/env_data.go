package types

import (
	"iter"
	"slices"
)

// This file looks up constructors and record fields.

// describe derives the constructors or fields of a type or an extension.
func (b *binding) describe(c *Ctx) *binding {
	if b.constructors != nil || b.fields != nil {
		return b
	}
	switch d := b.force().(type) {
	case *Extension:
		b.constructors = []*Constructor{c.describeExtension(b.path, d)}
	case *TypeDecl:
		b.constructors = c.describeConstructors(b.path, d)
		b.fields = c.describeFields(b.path, d)
	}
	return b
}

func (env *Env) constructorOf(e *entry) *Constructor {
	return e.b.describe(env.ctx).constructors[e.index]
}

func (env *Env) fieldOf(e *entry) *RecordField { return e.b.describe(env.ctx).fields[e.index] }

// LookupConstructor returns the innermost constructor of that name, or nil.
func (env *Env) LookupConstructor(name string) *Constructor {
	for e := range env.constructorEntries(name) {
		return env.constructorOf(e)
	}
	return nil
}

// LookupConstructors returns the constructors of that name, innermost first.
func (env *Env) LookupConstructors(name string) []*Constructor {
	return mapSlice(slices.Collect(env.constructorEntries(name)), env.constructorOf)
}

// LookupField returns the innermost record field of that name, or nil.
func (env *Env) LookupField(name string) *RecordField {
	for e := range env.entries(Labels, name) {
		return env.fieldOf(e)
	}
	return nil
}

// LookupFields returns the record fields of that name, innermost first.
func (env *Env) LookupFields(name string) []*RecordField {
	return mapSlice(slices.Collect(env.entries(Labels, name)), env.fieldOf)
}

// LookupConstructorsIn returns a module's constructors of that name, last first.
func (env *Env) LookupConstructorsIn(module *Path, name string) []*Constructor {
	var all []*Constructor
	for e := env.structureAt(module).member(Constructors, name); e != nil; e = e.next {
		env.ctx.Budget.Spend(1)
		all = append(all, env.constructorOf(e))
	}
	return all
}

// LookupFieldsIn returns a module's record fields of that name, last first.
func (env *Env) LookupFieldsIn(module *Path, name string) []*RecordField {
	var all []*RecordField
	for e := env.structureAt(module).member(Labels, name); e != nil; e = e.next {
		env.ctx.Budget.Spend(1)
		all = append(all, env.fieldOf(e))
	}
	return all
}

// ConstructorsOf returns the constructors of the variant type at p.
func (env *Env) ConstructorsOf(p *Path) []*Constructor {
	if b := env.bindingAt(Types, p); b != nil {
		return b.describe(env.ctx).constructors
	}
	return nil
}

// FieldsOf returns the fields of the record type at p.
func (env *Env) FieldsOf(p *Path) []*RecordField {
	if b := env.bindingAt(Types, p); b != nil {
		return b.describe(env.ctx).fields
	}
	if k := env.inlineOwner(p); k != nil {
		return k.inlineFields
	}
	return nil
}

// FindExtension returns the extension constructor at p, or nil.
func (env *Env) FindExtension(p *Path) *Constructor {
	if b := env.bindingAt(Constructors, p); b != nil && b.decl.Namespace() == Constructors {
		return b.describe(env.ctx).constructors[0]
	}
	return nil
}

// inlineOwner returns the constructor whose inline record has the path p: t.C
// for a constructor C of t, and the constructor's own path for an extension.
func (env *Env) inlineOwner(p *Path) *Constructor {
	if k := env.FindExtension(p); k != nil && k.Inline != nil {
		return k
	}
	if p.Name == "" {
		return nil
	}
	constructors := env.ConstructorsOf(p.Parent)
	env.ctx.spendOnSearch(len(constructors))
	for _, k := range constructors {
		if k.Name == p.Name && k.Inline != nil {
			return k
		}
	}
	return nil
}

// constructorEntries yields the bindings of a constructor's name, innermost first. But an exception
// that a front end has added comes last, so that it hides nothing that the user meant.
func (env *Env) constructorEntries(name string) iter.Seq[*entry] {
	return func(yield func(*entry) bool) {
		var added []*entry
		for e := range env.entries(Constructors, name) {
			if extension, isExtension := e.b.decl.(*Extension); isExtension && extension.Span.IsGenerated() {
				added = append(added, e)
			} else if !yield(e) {
				return
			}
		}
		for _, e := range added {
			if !yield(e) {
				return
			}
		}
	}
}
