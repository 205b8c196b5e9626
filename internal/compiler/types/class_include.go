package types

// This file checks a class against a class type. It first compares which members
// each has, and how they are declared. Then it compares the members' types, taking
// the two types of self to be equal although one may have private methods to hide.

// A ClassMismatch says why a class does not have a class type.
type ClassMismatch struct {
	Fault ClassFault
	Name  string    // of the method or instance variable
	Types *Mismatch // for the faults that are about types
}

// ClassFault classifies a [ClassMismatch].
type ClassFault uint8

// The faults, as seen from the class that is found.
const (
	TypeParameterCount ClassFault = iota
	TypeParameterType
	ParameterShape // the number or the labels of its parameters
	ParameterType
	SelfType
	MethodType
	VariableType
	MethodMissing
	VariableMissing
	PublicMethodHidden
	VirtualMethodHidden
	VirtualVariableHidden
	MethodIsPublic
	MethodIsPrivate
	MethodIsVirtual
	VariableIsVirtual
	VariableIsImmutable
	ClassIsVirtual
)

// IncludeClass checks a class against its specification.
func (env *Env) IncludeClass(impl, spec *Class) *ClassMismatch {
	if impl.New == nil && spec.New != nil {
		return &ClassMismatch{Fault: ClassIsVirtual}
	}
	return env.includeDeclared(impl.Params, impl.Type, spec.Params, spec.Type)
}

// EqualClassTypes checks a class type against its specification.
func (env *Env) EqualClassTypes(impl, spec *ClassTypeDecl) *ClassMismatch {
	return env.includeDeclared(impl.Params, impl.Type, spec.Params, spec.Type)
}

// includeDeclared asks that the bodies have equal types where both show them,
// since the abbreviations that come with a class must be equal. The types of
// its parameters may be more general.
func (env *Env) includeDeclared(implParams []*Type, impl ClassType, specParams []*Type, spec ClassType) *ClassMismatch {
	if len(implParams) != len(specParams) {
		return &ClassMismatch{Fault: TypeParameterCount}
	}
	found, wanted := SigOf(impl), SigOf(spec)
	if m := compareMembers(found, wanted, false); m != nil {
		return m
	}
	k := env.equality(true)
	k.assume(found.Self.Repr(), wanted.Self.Repr())
	if m := k.report(k.compareAll(implParams, specParams)); m != nil {
		return &ClassMismatch{Fault: TypeParameterType, Types: m}
	}
	if m := k.compareSigs(found, wanted); m != nil {
		return m
	}
	// As ordinary parameters, the type parameters are instantiated along with the rest.
	for i := range implParams {
		impl = &ClassArrow{Param: implParams[i], Result: impl}
		spec = &ClassArrow{Param: specParams[i], Result: spec}
	}
	return env.IncludeClassType(impl, spec)
}

// IncludeClassType checks that a class of type impl may be given the type spec.
// The row of self is generic in both.
func (env *Env) IncludeClassType(impl, spec ClassType) *ClassMismatch {
	if m := compareMembers(SigOf(impl), SigOf(spec), true); m != nil {
		return m
	}
	impl = env.ctx.classInstanceAt(Generic, impl)
	spec = env.ctx.classInstanceAt(rigidLevel, spec)
	k := &comparer{operation: *env.operation(), instantiate: true, bindWeak: true}
	found, wanted := SigOf(impl), SigOf(spec)
	k.assume(found.Self.Repr(), wanted.Self.Repr())
	if m := k.compareSigs(found, wanted); m != nil {
		return m
	}
	return k.compareParameters(impl, spec)
}

// compareParameters compares the labels and the types of the parameters of two classes.
func (k *comparer) compareParameters(impl, spec ClassType) *ClassMismatch {
	for {
		p, implTakesOne := unnamed(impl).(*ClassArrow)
		q, specTakesOne := unnamed(spec).(*ClassArrow)
		switch {
		case !implTakesOne && !specTakesOne:
			return nil
		case implTakesOne != specTakesOne || p.Label != q.Label:
			return &ClassMismatch{Fault: ParameterShape}
		}
		if m := k.report(k.compare(p.Param, q.Param)); m != nil {
			return &ClassMismatch{Fault: ParameterType, Types: m}
		}
		impl, spec = p.Result, q.Result
	}
}

// unnamed returns t without the names at its head.
func unnamed(t ClassType) ClassType {
	for {
		named, ok := t.(*NamedClassType)
		if !ok {
			return t
		}
		t = named.Body
	}
}

// InstanceClass instantiates the parameters and the type of a class together.
func (c *Ctx) InstanceClass(params []*Type, t ClassType) ([]*Type, ClassType) {
	k := c.copierAt(c.Level)
	return k.copyAll(params), mapClassType(t, k.copy, func(p *Path) *Path { return p })
}

func (c *Ctx) classInstanceAt(level int, t ClassType) ClassType {
	k := c.copierAt(level)
	return mapClassType(t, k.copy, func(p *Path) *Path { return p })
}

// compareSigs compares the types of the members that wanted shows.
func (k *comparer) compareSigs(found, wanted *ClassSig) *ClassMismatch {
	s, ends := k.ctx.splitFields(found.Self, wanted.Self)
	if m := k.report(k.compare(ends[0], ends[1])); m != nil {
		return &ClassMismatch{Fault: SelfType, Types: m}
	}
	for _, pair := range s.both {
		if name := pair[0].Name; name != SelfMarker {
			if m := k.report(k.compare(pair[0].Type, pair[1].Type)); m != nil {
				return &ClassMismatch{MethodType, name, m}
			}
		}
	}
	for _, v := range wanted.Vars {
		if m := k.report(k.compare(found.Var(v.Name).Type, v.Type)); m != nil {
			return &ClassMismatch{VariableType, v.Name, m}
		}
	}
	return nil
}

// compareMembers checks all but the types of the members. Only what is private
// and defined may be hidden.
func compareMembers(found, wanted *ClassSig, mayPublish bool) *ClassMismatch {
	have, _ := Methods(found.Self)
	want, _ := Methods(wanted.Self)
	s := splitRows(have, want, compareFields)
	if missing := s.only[1]; len(missing) > 0 {
		return &ClassMismatch{Fault: MethodMissing, Name: missing[0].Name}
	}
	for _, f := range s.only[0] {
		if f.IsPublic() {
			return &ClassMismatch{Fault: PublicMethodHidden, Name: f.Name}
		}
		if !found.Concrete[f.Name] {
			return &ClassMismatch{Fault: VirtualMethodHidden, Name: f.Name}
		}
	}
	for _, pair := range s.both {
		f, g := pair[0], pair[1]
		switch {
		case f.IsPublic() && g.IsPrivate():
			return &ClassMismatch{Fault: MethodIsPublic, Name: f.Name}
		case f.IsPrivate() && g.IsPublic() && !mayPublish:
			return &ClassMismatch{Fault: MethodIsPrivate, Name: f.Name}
		case !found.Concrete[f.Name] && wanted.Concrete[f.Name]:
			return &ClassMismatch{Fault: MethodIsVirtual, Name: f.Name}
		}
	}
	return compareVariables(found, wanted)
}

func compareVariables(found, wanted *ClassSig) *ClassMismatch {
	for _, w := range wanted.Vars {
		v := found.Var(w.Name)
		switch {
		case v == nil:
			return &ClassMismatch{Fault: VariableMissing, Name: w.Name}
		case w.Mutable && !v.Mutable:
			return &ClassMismatch{Fault: VariableIsImmutable, Name: w.Name}
		case v.Virtual && !w.Virtual:
			return &ClassMismatch{Fault: VariableIsVirtual, Name: w.Name}
		}
	}
	for _, v := range found.Vars {
		if v.Virtual && wanted.Var(v.Name) == nil {
			return &ClassMismatch{Fault: VirtualVariableHidden, Name: v.Name}
		}
	}
	return nil
}
