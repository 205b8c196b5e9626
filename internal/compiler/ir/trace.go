package ir

// A Trace ties code to the intermediate form that it was emitted from, so that a debugger
// can tell what a call passes. A nil Trace notes nothing, as in any ordinary build.
type Trace struct {
	functions map[string]*Emitted // by symbol
	lambdas   map[Expr]*Emitted
	originals map[Expr]Expr
}

// NewTrace returns an empty trace.
func NewTrace() *Trace {
	return &Trace{map[string]*Emitted{}, map[Expr]*Emitted{}, map[Expr]Expr{}}
}

// Emitted is a function of the bytecode.
type Emitted struct {
	Symbol string
	Lambda *Lambda
	Outer  *Emitted // the function whose code makes its closures or its objects, or nil
	Calls  map[int32]EmittedCall
	Slots  map[*Var]int32 // of its own variables, while they are in scope
}

// An EmittedCall is an instruction that calls or sends. It passes Args[From:To]. That is
// not all of them if a known function returns another, which a second instruction calls.
type EmittedCall struct {
	Node     Expr
	Callee   Expr   // nil for a send, and for that second instruction
	Args     []Expr // a send's start with the receiver
	From, To int
}

// Function returns the function that has a symbol, or nil.
func (t *Trace) Function(symbol string) *Emitted { return t.functions[symbol] }

// Of returns the function that a node of the front end has become, or nil.
func (t *Trace) Of(lambda *Lambda) *Emitted { return t.lambdas[lambda] }

// NoteFunction adds a function, and returns what notes its calls.
func (t *Trace) NoteFunction(symbol string, lambda *Lambda, outer *Emitted) *Emitted {
	if t == nil {
		return nil
	}
	f := &Emitted{Symbol: symbol, Lambda: lambda, Outer: outer, Calls: map[int32]EmittedCall{}, Slots: map[*Var]int32{}}
	t.functions[symbol] = f
	t.lambdas[t.Original(lambda)] = f
	return f
}

// NoteCopy says that a pass has made a call or a function from another. The copy may
// have more arguments or parameters, before those of the original. It is returned.
func (t *Trace) NoteCopy(copied, original Expr) Expr {
	if t != nil {
		t.originals[copied] = t.Original(original)
	}
	return copied
}

// Original returns the node of the front end that e is, or is a copy of.
func (t *Trace) Original(e Expr) Expr {
	if original := t.originals[e]; original != nil {
		return original
	}
	return e
}
