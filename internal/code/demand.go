package code

// This file reads and verifies the functions and classes of a program from Open, each
// when it is first needed.
//
// An entry of Program.Functions or Program.Classes is nil until something that has been
// verified names it: the program's other tables, a class, or the code of a loaded function.
// So whoever follows an index in verified code finds a verified class, or a function with
// a verified head, and need only call Load before reading that function's code.
//
// What fails the verifier is never left in the program. The failure is a panic with an
// error that wraps ErrInvalid, which a machine turns into the end of its run.

import "fmt"

// An unreadFile is what a program from Open has yet to read.
type unreadFile struct {
	name               string
	program            *Program
	functions, classes table

	flow         flow
	allFunctions slab[Function]
	allCode      slab[Instr]

	debugPart   excerpt
	debug       table // the functions' records in debugPart, once it has been read
	debugIsRead bool
	debugIsLost bool
}

func (u *unreadFile) invalid(cause error) error {
	return fmt.Errorf("%s %w: %w", u.name, ErrInvalid, cause)
}

func (u *unreadFile) readSections(codePart string) (err error) {
	defer catchMalformed(&err)
	readRecord(codePart, func(c *codec) { u.functions, u.classes = c.sections(u.program) })
	return u.program.verifyTables(&Program{})
}

// function returns function i, with at least its head.
func (p *Program) function(i int32) *Function {
	if p.Functions[i] == nil {
		p.Functions[i] = p.unread.readHead(i)
	}
	return p.Functions[i]
}

func (u *unreadFile) readHead(i int32) *Function {
	f := &u.allFunctions.take(1)[0]
	f.index = i
	f.unread = u
	record := u.functions.record(int(i))
	record.head(f)
	f.headSize = int32(record.read)
	try(u.program.verifyHead(int(i), f))
	return f
}

// needClass reads class i, with the heads of its methods, unless it is there.
func (u *unreadFile) needClass(i int32) {
	p := u.program
	if p.Classes[i] == nil {
		c := readClass(u.classes.record(int(i)))
		try(p.verifyClass(int(i), c))
		p.Classes[i] = c
	}
}

// IsOnDemand reports whether the program is from Open, and so may lack functions.
func (p *Program) IsOnDemand() bool { return p.unread != nil }

// LoadedFunction returns function i with its code, whether or not anything has named it.
func (p *Program) LoadedFunction(i int32) *Function {
	if p.Functions[i] == nil {
		p.unread.must(func() { p.function(i) })
	}
	p.Functions[i].Load()
	return p.Functions[i]
}

// must takes a step of reading, and panics with the file's error if that stops.
func (u *unreadFile) must(step func()) {
	var err error
	func() {
		defer catchMalformed(&err)
		step()
	}()
	if err != nil {
		panic(u.invalid(err))
	}
}

// Load makes sure of Code, Switches, Depths and MaxDepth, and of the functions and
// classes that the code names.
func (f *Function) Load() {
	if f.Code == nil && f.unread != nil {
		f.unread.loadBody(f)
	}
}

func (u *unreadFile) loadBody(f *Function) {
	if err := u.readBody(f); err != nil {
		f.Code = nil
		panic(u.invalid(inFunction(int(f.index), f, err)))
	}
}

func (u *unreadFile) readBody(f *Function) (err error) {
	defer catchMalformed(&err)
	record := u.functions.record(int(f.index))
	record.read = int(f.headSize)
	record.body(f, &u.allCode)
	record.end()
	u.needNamedBy(f)
	return u.flow.verifyCode(f)
}

// needNamedBy reads what a function names. It leaves a bad index to the verifier.
func (u *unreadFile) needNamedBy(f *Function) {
	p := u.program
	if f.Class != None {
		u.needClass(f.Class)
	}
	for _, in := range f.Code {
		if in.Op >= OpCount {
			continue
		}
		kind := in.Op.Info().A
		if kind == OperandFunction && within(in.A, p.Functions) {
			p.function(in.A)
		}
		if kind == OperandClass && within(in.A, p.Classes) {
			u.needClass(in.A)
		}
	}
}

// LoadDebug makes sure of all of the function, and of the texts of the program's files. It
// returns false if the debug information is lost, since the file has changed after Open.
func (f *Function) LoadDebug() bool {
	u := f.unread
	if u == nil {
		return true
	}
	f.Load()
	u.must(u.needDebugPart)
	if u.debugIsLost {
		return false
	}
	u.must(func() {
		loaded := *f
		readDebug(u.debug.record(int(f.index)), &loaded)
		if err := u.program.verifyDebug(&loaded); err != nil {
			try(inFunction(int(f.index), f, err))
		}
		loaded.unread = nil
		*f = loaded
	})
	return true
}

func (u *unreadFile) needDebugPart() {
	if u.debugIsRead || u.debugIsLost {
		return
	}
	part, isIntact := u.debugPart.read()
	if !isIntact {
		u.debugIsLost = true
		return
	}
	u.debug = readDebugPart(part, u.program)
	u.debugIsRead = true
}
