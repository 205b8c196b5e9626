package dispatch

import "github.com/omlvm/omlvm/internal/code"

// An Instance is a function as it runs for one binding: the unit that engines
// translate, and that closures and table entries name.
type Instance struct {
	Number   int32
	Function *code.Function
	// Index is the function's place in Program.Functions, or None if the machine
	// made the function up.
	Index   int32
	Binding *Binding // nil for a function of no class
}

// instanceBytes is roughly what an instance takes, here and in an engine's arrays.
const instanceBytes = 128

// Instance returns instance n. For a number not yet given out it returns instance
// 0, which stands for an undefined method and ends the run if called.
func (t *Tables) Instance(n int64) *Instance {
	if uint64(n) >= uint64(len(t.instances)) {
		n = 0
	}
	return t.instances[n]
}

// Instances returns all instances, by number. The caller must not change the slice.
func (t *Tables) Instances() []*Instance { return t.instances }

// InstanceFor returns the instance of a function. If the function has a class, b
// is a binding of that class.
func (t *Tables) InstanceFor(function int32, b *Binding) *Instance {
	f := t.Program.Functions[function]
	if f.Class != code.None {
		instance := b.instances[f]
		if instance == nil {
			if b.instances == nil {
				b.instances = map[*code.Function]*Instance{}
			}
			instance = t.newInstance(f, function, b)
			b.instances[f] = instance
		}
		return instance
	}
	if more := len(t.Program.Functions) - len(t.unbound); more > 0 {
		t.unbound = append(t.unbound, make([]*Instance, more)...)
	}
	// An index changes its meaning when an extension is dropped for another.
	if instance := t.unbound[function]; instance == nil || instance.Function != f {
		t.unbound[function] = t.newInstance(f, function, nil)
	}
	return t.unbound[function]
}

func (t *Tables) newInstance(f *code.Function, index int32, b *Binding) *Instance {
	t.spend(instanceBytes)
	instance := &Instance{int32(len(t.instances)), f, index, b}
	t.instances = append(t.instances, instance)
	if len(t.instances) > t.capacity {
		t.capacity = max(2*t.capacity, 16)
		t.engine.Reserve(t.capacity)
	}
	return instance
}

// InstantiateAll makes the instance of each function that belongs to no class. It does nothing
// to a program that is read on demand, since most of that is never needed.
func (t *Tables) InstantiateAll() {
	if t.Program.IsOnDemand() {
		return
	}
	for i, f := range t.Program.Functions {
		if f.Class == code.None {
			t.InstanceFor(int32(i), nil)
		}
	}
}

// ServeEngine replaces the engine that Open was given, and tells it the present capacity.
func (t *Tables) ServeEngine(engine Reserver) {
	t.engine = engine
	engine.Reserve(t.capacity)
}

// Duplicate returns a new instance that keeps an instance's present code.
func (t *Tables) Duplicate(instance *Instance) *Instance {
	f := *instance.Function
	return t.newInstance(&f, code.None, instance.Binding)
}

// Relay returns an instance that can stand in for a function. It calls a primitive with a
// number, its own closure or unit if it has none, and a block of its arguments.
func (t *Tables) Relay(like *code.Function, primitive, number int32) *Instance {
	var body []code.Instr
	for slot := range like.Arity {
		body = append(body, code.Instr{Op: code.Local, A: slot})
	}
	closure := code.Instr{Op: code.Int}
	if like.Captures > 0 {
		closure = code.Instr{Op: code.Local, A: like.Arity}
	}
	body = append(body,
		code.Instr{Op: code.Block, A: like.Arity}, closure, code.Instr{Op: code.Int, A: number},
		code.Instr{Op: code.Primitive, A: primitive}, code.Instr{Op: code.Return})
	return t.newInstance(madeUpIn(t.Program, like.Name, int(like.Arity), int(like.Captures), body), code.None, nil)
}

// Translating accounts for the code that an engine is about to make for an instance.
// A program can make classes without end, and each has its own copy of its methods.
func (t *Tables) Translating(instance *Instance) {
	const bytesPerFunction, bytesPerInstruction = 512, 128
	if instance.Binding != nil {
		t.spend(bytesPerFunction + bytesPerInstruction*len(instance.Function.Code))
	}
}

const partialName = "<partial application>"

// IsPartial reports whether an instance is one that Partial has returned.
func (i *Instance) IsPartial() bool { return i.Index == code.None && i.Function.Name == partialName }

// Partial returns the instance for a partial application, whose closure captures
// a function and then its first held arguments, and which waits for missing more.
func (t *Tables) Partial(held, missing int) *Instance {
	key := [2]int{held, missing}
	if instance := t.partials[key]; instance != nil {
		return instance
	}
	t.spend(instanceBytes * (held + missing))
	var body []code.Instr
	for slot := range int32(missing) {
		body = append(body, code.Instr{Op: code.Local, A: slot})
	}
	for capture := int32(held); capture >= 0; capture-- {
		body = append(body, code.Instr{Op: code.Captured, A: capture})
	}
	body = append(body, code.Instr{Op: code.TailCall, A: int32(held + missing)})
	if t.partials == nil {
		t.partials = map[[2]int]*Instance{}
	}
	t.partials[key] = t.newInstance(madeUp(partialName, missing, held+1, body), code.None, nil)
	return t.partials[key]
}

// Splitter returns the instance that applies a function to the first of so many arguments, and its
// result to the rest. The function is in the place of the instance's own closure.
func (t *Tables) Splitter(first, count int) *Instance {
	key := [2]int{first, count}
	if instance := t.splitters[key]; instance != nil {
		return instance
	}
	t.spend(instanceBytes * count)
	var body []code.Instr
	for slot := range int32(count) + 1 {
		body = append(body, code.Instr{Op: code.Local, A: slot})
	}
	last := count
	if first < count {
		body = append(body, code.Instr{Op: code.Call, A: int32(first)})
		last = count - first
	}
	body = append(body, code.Instr{Op: code.TailCall, A: int32(last)})
	if t.splitters == nil {
		t.splitters = map[[2]int]*Instance{}
	}
	t.splitters[key] = t.newInstance(madeUp("<split application>", count, 1, body), code.None, nil)
	return t.splitters[key]
}

// updater returns the method that applies the closure in a field of self to self.
func (t *Tables) updater(field int32) *Instance {
	if t.updaters[field] == nil {
		if t.updaters == nil {
			t.updaters = map[int32]*Instance{}
		}
		body := []code.Instr{{Op: code.Local}, {Op: code.Local}, {Op: code.MutableField, A: field}, {Op: code.TailCall, A: 1}}
		t.updaters[field] = t.newInstance(madeUp("<updated method>", 1, 0, body), code.None, nil)
	}
	return t.updaters[field]
}

// NoShape is the number of no shape. Asking for its table is how an undefined
// method or function ends the run.
const NoShape = -1

func undefinedMethod() *code.Function {
	return madeUp("<undefined>", 1, 0, []code.Instr{{Op: code.Int, A: NoShape}, {Op: code.Table}, {Op: code.Return}})
}

// madeUp returns a function with no branches, as the verifier would leave it.
func madeUp(name string, arity, captures int, body []code.Instr) *code.Function {
	return madeUpIn(&code.Program{}, name, arity, captures, body)
}

// madeUpIn is madeUp for code that refers to a program's tables.
func madeUpIn(p *code.Program, name string, arity, captures int, body []code.Instr) *code.Function {
	f := &code.Function{
		Name: name, Arity: int32(arity), Captures: int32(captures), Class: code.None, Code: body,
		Debug: code.FunctionDebug{File: code.None, Hidden: true},
	}
	depth := f.EntryDepth()
	for _, in := range body {
		f.Depths, f.MaxDepth = append(f.Depths, depth), max(f.MaxDepth, depth)
		depth += in.Op.Info().Pushes - p.Pops(in)
	}
	return f
}
