package types

import "slices"

// This file unifies a type with a function type or with an object that has one
// method, as an application and a send do, without building that type first.

// FilterArrow makes t the type of a function with that label, if it can be one.
func (env *Env) FilterArrow(t *Type, label Label) (param, result *Type, ok bool) {
	c := env.ctx
	t = env.expandInUse(t)
	switch d := t.desc.(type) {
	case *Arrow:
		return d.Param, d.Result, c.LabelsAgree(d.Label, label)
	case *Var:
		param = NewAt(t.Level(), &Var{})
		result = NewAt(t.Level(), &Var{})
		if label.Optional {
			param = NewAt(t.Level(), &Constr{c.BuiltinPath(Option), []*Type{param}})
		}
		arrow := &Arrow{Label: label, Param: param, Result: result}
		c.Link(t, &Type{desc: arrow, level: t.level, scope: t.scope})
		return param, result, true
	}
	return nil, nil, false
}

// LabelsAgree reports whether a parameter with one label can stand for a parameter with the other.
func (c *Ctx) LabelsAgree(a, b Label) bool { return a == b || c.NoLabels && !a.Optional && !b.Optional }

// FilterMethod returns the type of a public method of t, which it adds if t is open.
func (env *Env) FilterMethod(t *Type, name string) (*Type, *Mismatch) {
	c := env.ctx
	if method := env.methodOfAbbreviation(t, name); method != nil {
		return method, nil
	}
	object := env.expandInUse(t)
	if object.IsVar() {
		c.Link(object, NewAt(object.Level(), &Object{Row: NewAt(object.Level(), &Var{})}))
	}
	if !is[*Object](object) {
		return nil, &Mismatch{}
	}
	if f, ok := FindMethod(object, name); ok {
		c.Publish(f)
		return f.Type, nil
	}
	if !RowEnd(object).IsVar() {
		return nil, &Mismatch{Reason: MissingMethod, Name: name}
	}
	return c.AddMethods(object, []Field{{Name: name}})[0].Type, nil
}

// methodOfAbbreviation instantiates one method of a named object type, since a
// send should not cost the size of the class. It returns nil if it cannot.
func (env *Env) methodOfAbbreviation(t *Type, name string) *Type {
	d, ok := t.Desc().(*Constr)
	if !ok {
		return nil
	}
	decl := env.FindType(d.Path)
	if decl == nil || !decl.isTransparent() || !is[*Object](decl.Manifest) {
		return nil
	}
	isEquation := decl.EquationScope != 0 // its use has to be marked
	isFinished := decl.Manifest.IsGeneric() && len(decl.Params) == len(d.Args)
	if isEquation || !isFinished {
		return nil
	}
	f, ok := FindMethod(decl.Manifest, name)
	if !ok {
		return nil
	}
	method, _ := env.operation().apply(t.Level(), decl.Params, f.Type, &Constr{Args: d.Args})
	return method
}

// AddMethods extends an open object type with methods that it lacks. It sorts
// them, gives each a variable for its type, and returns them.
func (c *Ctx) AddMethods(object *Type, methods []Field) []Field {
	end := RowEnd(object)
	for i := range methods {
		methods[i].Type = NewAt(end.Level(), &Var{})
	}
	slices.SortFunc(methods, compareFields)
	c.Link(end, extendRow(end.Level(), methods, NewAt(end.Level(), &Var{})))
	c.compactRow(rowOf(object).Repr())
	return methods
}

// compactRow joins the stretches of a row once they are many, to keep lookups short.
func (c *Ctx) compactRow(row *Type) {
	const many = 32
	stretches := 0
	for t := row; is[*Fields](t); t = t.Desc().(*Fields).Rest {
		stretches++
	}
	if stretches > many {
		fields, end := flatten(row)
		c.Budget.Spend(memberSteps * len(fields))
		c.SetDesc(row, &Fields{fields, end})
	}
}
