package lower

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A site is a class of the bytecode under construction: an object body, or a named
// class that only gives arguments to another.
type site struct {
	class        *ir.Class
	title        string // what its functions' names start with
	sig          *types.ClassSig
	self         *types.Ident // nil if it has no body
	variables    map[string]int32
	methods      map[string]int32
	supers       map[code.Super]int32
	parentShapes []ir.Expr

	outer *site
	// Code of this site cannot use the variables and the private methods of outer
	// directly. It calls bridges: closures that outer's code makes beforehand.
	bridges chain
	bridged map[string]*ir.Var
}

// newSite returns the site of e, whose instances have the type sig.
func (l *lowerer) newSite(name string, e *typed.ClassExpr, sig *types.ClassSig, typePath *types.Path) *site {
	s := &site{
		class: &ir.Class{Name: name, Symbol: l.symbol("class")},
		title: cmp.Or(name, qualify(l.name, "(object)")), sig: sig, outer: l.site,
		variables: map[string]int32{}, methods: map[string]int32{}, supers: map[code.Super]int32{},
	}
	variables, self := sig.Vars, sig.Self
	methods, _ := types.Methods(self)
	shown, ordered := methods, variables
	if body, ok := core(e).Desc.(*typed.ClassBody); ok {
		s.self, variables, methods, self = body.Self, body.Variables, body.Methods, body.SelfType
		ordered = inSourceOrder(body)
	}
	for _, v := range ordered {
		s.variables[v.Name] = int32(len(s.class.Variables))
		s.class.Variables = append(s.class.Variables, code.ClassVariable{Name: v.Name, Mutable: v.Mutable})
	}
	for _, m := range slices.Concat(methods, shown) {
		s.addMethod(m.Name, m.IsPublic())
	}
	s.addMethod(code.InitializerName, false)
	if l.Sites != nil {
		l.Sites.classes[s.class.Symbol] = ClassSite{&types.ClassSig{Self: self, Vars: variables, Concrete: sig.Concrete}, core(e).Env, typePath}
	}
	return s
}

// inSourceOrder lists the variables of a body as a debugger is to show them: those
// that it does not define, and then the others as they are written.
func inSourceOrder(body *typed.ClassBody) []types.InstanceVar {
	position := map[string]int{}
	for i, member := range slices.Backward(body.Members) {
		if v, ok := member.(*typed.VariableDef); ok {
			position[v.Name] = i + 1
		}
	}
	return slices.SortedStableFunc(slices.Values(body.Variables), func(a, b types.InstanceVar) int {
		return position[a.Name] - position[b.Name]
	})
}

func (s *site) addMethod(name string, public bool) {
	index, ok := s.methods[name]
	if !ok {
		index = int32(len(s.class.Methods))
		s.methods[name], s.class.Methods = index, append(s.class.Methods, ir.Method{Name: name})
	}
	s.class.Methods[index].Public = s.class.Methods[index].Public || public
}

// addParent returns the index of a new parent.
func (s *site) addParent(shown typed.Shown) int32 {
	method := func(name string) int32 { return s.methods[name] }
	s.class.Parents = append(s.class.Parents, code.Parent{
		Variables: each(shown.Variables, func(name string) int32 { return s.variables[name] }),
		Concrete:  append(each(shown.Concrete, method), method(code.InitializerName)),
		Virtual:   each(shown.Virtual, method),
	})
	return int32(len(s.class.Parents) - 1)
}

func (s *site) super(parent int, method string) int32 {
	target := code.Super{Parent: int32(parent), Method: s.methods[method]}
	index, ok := s.supers[target]
	if !ok {
		index = int32(len(s.class.Supers))
		s.supers[target], s.class.Supers = index, append(s.class.Supers, target)
	}
	return index
}

func (s *site) shape() ir.Expr { return &ir.Shape{Class: s.class, Parents: s.parentShapes} }

func (l *lowerer) enterSite(s *site) (leave func()) {
	l.site = s
	restoreName, restorePath := l.rename(s.title), l.withModulePath("")
	return func() {
		l.site = s.outer
		restoreName()
		restorePath()
	}
}

func (l *lowerer) rename(name string) (restore func()) {
	outer := l.name
	l.name = name
	return func() { l.name = outer }
}

func (l *lowerer) declareSelf(body *typed.ClassBody) *ir.Var {
	self := l.declare(body.Self)
	self.Self = true
	return self
}

// defineMethods lowers the definitions of a body that nothing later in it overrides.
func (l *lowerer) defineMethods(s *site, body *typed.ClassBody) {
	overridden := map[string]bool{}
	for _, member := range slices.Backward(body.Members) {
		switch m := member.(type) {
		case *typed.Inherit:
			for _, name := range m.Concrete {
				overridden[name] = true
			}
		case *typed.MethodDef:
			if !overridden[m.Name] {
				overridden[m.Name] = true
				restore := l.rename(s.title + "#" + m.Name)
				s.class.Methods[s.methods[m.Name]].Body = l.function(m.Body, l.declareSelf(body))
				restore()
			}
		}
	}
}
