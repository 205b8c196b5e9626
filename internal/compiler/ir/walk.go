package ir

// Children calls visit with the address of each direct subexpression of e, the
// bodies of the functions that it holds included.
func Children(e Expr, visit func(*Expr)) {
	Functions(e, func(f *Lambda) { visit(&f.Body) })
	Operands(e, visit)
}

// Functions calls visit for each function that e is or directly holds.
func Functions(e Expr, visit func(*Lambda)) {
	switch e := e.(type) {
	case *Lambda:
		visit(e)
	case *LetRec:
		for _, f := range e.Functions {
			visit(f)
		}
	case *Bind:
		visit(e.Function)
	case *Object:
		e.Class.Bodies(visit)
	case *Capture:
		e.Class.Bodies(visit)
	}
}

// Bodies calls visit for each method that the class defines.
func (c *Class) Bodies(visit func(*Lambda)) {
	for _, m := range c.Methods {
		if m.Body != nil {
			visit(m.Body)
		}
	}
}

// Operands calls visit with the address of each direct subexpression of e that
// runs in the same function as e.
func Operands(e Expr, visit func(*Expr)) {
	each := func(list []Expr) {
		for i := range list {
			visit(&list[i])
		}
	}
	switch e := e.(type) {
	case *SetGlobal:
		visit(&e.Value)
	case *Apply:
		visit(&e.Function)
		each(e.Args)
	case *Op:
		each(e.Args)
	case *Labelled:
		each(e.Args)
	case *Primitive:
		each(e.Args)
	case *Let:
		visit(&e.Value)
		visit(&e.Body)
	case *LetRec:
		visit(&e.Body)
	case *Assign:
		visit(&e.Value)
	case *Seq:
		each(e.Steps)
	case *If:
		visit(&e.Condition)
		visit(&e.Then)
		visit(&e.Else)
	case *Switch:
		visit(&e.Value)
		each(e.Arms)
	case *Catch:
		visit(&e.Body)
		visit(&e.Handler)
	case *Exit:
		each(e.Args)
	case *Try:
		visit(&e.Body)
		visit(&e.Handler)
	case *While:
		visit(&e.Condition)
		visit(&e.Body)
	case *For:
		visit(&e.From)
		visit(&e.To)
		visit(&e.Body)
	case *At:
		visit(&e.Body)
	case *Object:
		each(e.Values)
	case *Shape:
		each(e.Parents)
	case *Bind:
		visit(&e.Binding)
	}
}

// Binds calls visit for each variable that e binds in its own function.
func Binds(e Expr, visit func(*Var)) {
	var several []*Var
	switch e := e.(type) {
	case *Let:
		visit(e.Var)
	case *Try:
		visit(e.Var)
	case *For:
		visit(e.Var)
	case *LetRec:
		several = e.Vars
	case *Catch:
		several = e.Label.Params
	}
	for _, v := range several {
		visit(v)
	}
}
