package lower

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A classPlan is a class of the bytecode under construction: an object body, or a
// named class that only gives arguments to another. It numbers the members, which
// instructions refer to by index.
type classPlan struct {
	class *ir.Class
	title string // what its functions' names start with
	sig   *types.ClassSig
	self  *types.Ident // nil if it has no body
	// These give indexes into the lists of class.
	variables map[string]int32
	methods   map[string]int32
	supers    map[code.Super]int32
	// parentShapes has the code that gets the shape of each of class.Parents.
	parentShapes []ir.Expr

	outer *classPlan // of the class that this one is written in, or nil
	// bridges is code that runs just before this class is made. It binds the closures
	// through which this class uses members of outer: see lowerer.onSelf.
	bridges chain
	bridged map[string]*ir.Var // those closures, by what they do
}

// planClass starts the plan of e, whose instances have the type sig. The name and
// typePath are empty for an immediate object.
func (l *lowerer) planClass(name string, e *typed.ClassExpr, sig *types.ClassSig, typePath *types.Path) *classPlan {
	plan := &classPlan{
		class:     &ir.Class{Name: name, Symbol: l.symbol("class")},
		title:     cmp.Or(name, qualify(l.name, "(object)")),
		sig:       sig,
		outer:     l.plan,
		variables: map[string]int32{},
		methods:   map[string]int32{},
		supers:    map[code.Super]int32{},
		bridged:   map[string]*ir.Var{},
	}
	// A body has all its members, even those that a constraint hides from sig.
	whole := &types.ClassSig{Self: sig.Self, Vars: sig.Vars, Concrete: sig.Concrete}
	variables := sig.Vars
	if body, ok := core(e).Desc.(*typed.ClassBody); ok {
		plan.self = body.Self
		whole.Self = body.SelfType
		whole.Vars = body.Variables
		variables = inSourceOrder(body)
		plan.addMethods(body.Methods)
	}
	for _, v := range variables {
		plan.variables[v.Name] = int32(len(plan.class.Variables))
		plan.class.Variables = append(plan.class.Variables, code.ClassVariable{Name: v.Name, Mutable: v.Mutable})
	}
	shown, _ := types.Methods(sig.Self)
	plan.addMethods(shown)
	plan.addMethod(code.InitializerName, false)
	if l.Sites != nil {
		l.Sites.classes[plan.class.Symbol] = ClassSite{Sig: whole, Env: core(e).Env, TypePath: typePath, Type: e.Type}
	}
	l.spend(2 * (len(plan.methods) + len(plan.variables)))
	return plan
}

// inSourceOrder lists the variables of a body as a debugger is to show them: the
// inherited ones, and then its own as they are written.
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

func (plan *classPlan) addMethods(methods []types.Field) {
	for _, m := range methods {
		plan.addMethod(m.Name, m.IsPublic())
	}
}

// addMethod numbers a method if it is new. It is public if any mention says so.
func (plan *classPlan) addMethod(name string, public bool) {
	index, known := plan.methods[name]
	if !known {
		index = int32(len(plan.class.Methods))
		plan.methods[name] = index
		plan.class.Methods = append(plan.class.Methods, ir.Method{Name: name})
	}
	if public {
		plan.class.Methods[index].Public = true
	}
}

// method returns a method that has been added.
func (plan *classPlan) method(name string) *ir.Method {
	return &plan.class.Methods[plan.methods[name]]
}

// addParent returns the index of a new parent, of which the class sees only shown.
func (plan *classPlan) addParent(shown typed.Shown) int32 {
	method := func(name string) int32 { return plan.methods[name] }
	plan.class.Parents = append(plan.class.Parents, code.Parent{
		Variables: each(shown.Variables, func(name string) int32 { return plan.variables[name] }),
		Concrete:  append(each(shown.Concrete, method), method(code.InitializerName)),
		Virtual:   each(shown.Virtual, method),
	})
	return int32(len(plan.class.Parents) - 1)
}

// super returns the index of a parent's definition of a method, which it adds if it is new.
func (plan *classPlan) super(parent int, method string) int32 {
	target := code.Super{Parent: int32(parent), Method: plan.methods[method]}
	index, ok := plan.supers[target]
	if !ok {
		index = int32(len(plan.class.Supers))
		plan.supers[target] = index
		plan.class.Supers = append(plan.class.Supers, target)
	}
	return index
}

// shape returns the code that finds the class's shape. All parents must have been added.
func (plan *classPlan) shape() ir.Expr {
	return &ir.Shape{Class: plan.class, Parents: plan.parentShapes}
}

// enterClass makes plan the innermost class until leave is called.
func (l *lowerer) enterClass(plan *classPlan) (leave func()) {
	l.plan = plan
	restoreName := l.rename(plan.title)
	restorePath := l.withModulePath("")
	return func() {
		l.plan = plan.outer
		restoreName()
		restorePath()
	}
}

// declareSelf returns a new variable for the receiver. Each method has its own.
func (l *lowerer) declareSelf(body *typed.ClassBody) *ir.Var {
	self := l.declare(body.Self)
	self.Self = true
	return self
}

// defineMethods lowers the definitions of a body that nothing later in it overrides.
func (l *lowerer) defineMethods(plan *classPlan, body *typed.ClassBody) {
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
				restore := l.rename(plan.title + "#" + m.Name)
				plan.method(m.Name).Body = l.function(m.Body, l.declareSelf(body))
				restore()
			}
		}
	}
}
