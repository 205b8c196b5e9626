package session

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// A Breakpoint is a reason to stop: at some places, after an assignment, or at a raise.
type Breakpoint struct {
	Number int
	Kind   Reason // AtBreakpoint, AtWatch or AtCatch
	What   string // such as "at main.ml:3 if n > 0"

	places []place
	// class, unless "", is what the receiver must be or inherit from.
	class      string
	conditions map[place]*Expression
	watch      *watch
	exception  string // the constructor's name, or "" for any
}

// A place is an instruction of the program.
type place struct{ function, pc int32 }

// Title names the breakpoint by its kind and number.
func (b *Breakpoint) Title() string {
	kind := map[Reason]string{AtBreakpoint: "Breakpoint", AtWatch: "Watch", AtCatch: "Catch"}[b.Kind]
	return fmt.Sprintf("%s %d", kind, b.Number)
}

func (b *Breakpoint) String() string { return b.Title() + " " + b.What }

// IsOnFunction tells a breakpoint that was set by name from one set by line.
func (b *Breakpoint) IsOnFunction() bool {
	return b.Kind == AtBreakpoint && strings.HasPrefix(b.What, "on ")
}

// Breakpoints lists the breakpoints, watches and catches in order of number.
func (s *Session) Breakpoints() []*Breakpoint { return slices.Clone(s.breakpoints) }

// Delete removes the breakpoint, watch or catch with a number.
func (s *Session) Delete(number int) error {
	i := slices.IndexFunc(s.breakpoints, func(b *Breakpoint) bool { return b.Number == number })
	if i < 0 {
		return fmt.Errorf("there is no breakpoint, watch or catch %d", number)
	}
	s.remove(s.breakpoints[i])
	return nil
}

func (s *Session) remove(b *Breakpoint) {
	s.breakpoints = slices.DeleteFunc(s.breakpoints, func(other *Breakpoint) bool { return other == b })
	if b.watch != nil && b.watch.trail != nil {
		s.timeline.Abandon(b.watch.trail)
	}
}

func (s *Session) add(b *Breakpoint) *Breakpoint {
	s.lastNumber++
	b.Number, s.breakpoints = s.lastNumber, append(s.breakpoints, b)
	return b
}

// A NoCodeError says that a breakpoint was asked for on a line where nothing runs.
type NoCodeError struct {
	File          *source.File
	Line, Nearest int // Nearest is 0 if the file has no code at all
}

func (e *NoCodeError) Error() string {
	why := fmt.Sprintf("line %d of %s has no code", e.Line, e.File.Name)
	if e.Line > e.File.LineCount() {
		why = fmt.Sprintf("there is no line %d: %s has %d lines", e.Line, e.File.Name, e.File.LineCount())
	}
	if e.Nearest == 0 {
		return why + ", and nothing in that file runs"
	}
	return fmt.Sprintf("%s; the nearest place to stop is %s:%d", why, e.File.Name, e.Nearest)
}

// BreakAtLine sets a breakpoint on a line of one of Sources. The condition may be "".
func (s *Session) BreakAtLine(file *source.File, line int, condition string) (*Breakpoint, error) {
	byLine := s.placesByLine(int32(slices.Index(s.files, file)))
	if places := byLine[line]; places != nil {
		return s.addBreakpoint(&Breakpoint{What: fmt.Sprintf("at %s:%d", file.Name, line), places: places}, condition)
	}
	err := &NoCodeError{File: file, Line: line}
	distance := func(to int) int { return max(2*(to-line)-1, 2*(line-to)) } // the later one wins a tie
	for candidate := range byLine {
		if err.Nearest == 0 || distance(candidate) < distance(err.Nearest) {
			err.Nearest = candidate
		}
	}
	return nil, err
}

// BreakAtFunction sets a breakpoint on f, M.f, c#m or #m. The condition may be "".
func (s *Session) BreakAtFunction(name, condition string) (*Breakpoint, error) {
	b := &Breakpoint{What: "on " + name}
	class, method, isMethod := strings.Cut(name, "#")
	matches := func(f *code.Function) bool { return isNamed(s.qualifiedName(f), name) }
	if isMethod {
		if err := s.checkMethod(class, method); err != nil {
			return nil, err
		}
		b.class, matches = class, func(f *code.Function) bool { return strings.HasSuffix(f.Name, "#"+method) }
	}
	// The library is searched only for what the user's own code lacks.
	for _, own := range []bool{true, false} {
		for i, f := range s.program.Functions {
			if s.hasSource(f) == own && !f.Debug.Hidden && matches(f) && !slices.Contains(s.program.Inits, int32(i)) {
				b.places = append(b.places, place{int32(i), bodyOf(f)})
			}
		}
		if len(b.places) > 0 {
			return s.addBreakpoint(b, condition)
		}
	}
	return nil, unknown("function or method", name, s.FunctionNames())
}

// isNamed reports whether name is a dotted name, or the end of one.
func isNamed(full, name string) bool { return full == name || strings.HasSuffix(full, "."+name) }

func (s *Session) qualifiedName(f *code.Function) string {
	if !s.hasSource(f) {
		return f.Name
	}
	return s.program.Files[f.Debug.File].Unit + "." + f.Name
}

// bodyOf returns the pc at which a function's arguments are bound.
func bodyOf(f *code.Function) int32 {
	if i := slices.IndexFunc(f.Debug.Places, func(p code.Place) bool { return p.Stop }); i >= 0 {
		return f.Debug.Places[i].PC
	}
	return 0
}

func unknown(kind, name string, known []string) error {
	message := fmt.Sprintf("the program has no %s %s", kind, name)
	if near := source.Nearest(name, known); len(near) > 0 {
		message += "; the nearest is " + near[0]
	}
	return errors.New(message)
}

func (s *Session) checkMethod(class, method string) error {
	if class != "" && !slices.ContainsFunc(s.program.Classes, func(c *code.Class) bool { return isNamed(c.Name, class) }) {
		return unknown("class", class, s.ClassNames())
	}
	if methods := s.MethodNames(class); !slices.Contains(methods, method) {
		for i := range methods {
			methods[i] = class + "#" + methods[i]
		}
		return unknown("method", class+"#"+method, methods)
	}
	return nil
}

// FunctionNames lists the user's functions and methods.
func (s *Session) FunctionNames() (names []string) {
	for _, f := range s.program.Functions {
		if s.hasSource(f) || len(s.files) == 0 {
			names = append(names, f.Name)
		}
	}
	return names
}

// ClassNames lists the classes that have names.
func (s *Session) ClassNames() (names []string) {
	for _, c := range s.program.Classes {
		if c.Name != "" {
			names = append(names, c.Name)
		}
	}
	return names
}

// MethodNames lists the methods of a class, or of all classes if that is "".
func (s *Session) MethodNames(class string) (names []string) {
	for _, c := range s.program.Classes {
		if class == "" || isNamed(c.Name, class) {
			for _, m := range c.Methods {
				names = append(names, m.Name)
			}
		}
	}
	return names
}

// addBreakpoint keeps the places at which the condition makes sense, if there are any.
func (s *Session) addBreakpoint(b *Breakpoint, condition string) (*Breakpoint, error) {
	b.Kind = AtBreakpoint
	if condition == "" {
		return s.add(b), nil
	}
	b.What, b.conditions = b.What+" if "+condition, map[place]*Expression{}
	var refusal error
	b.places = slices.DeleteFunc(b.places, func(p place) bool {
		e, err := s.compileCondition(p, condition)
		if err != nil && (refusal == nil || strings.HasPrefix(s.program.Functions[p.function].Name, b.class+"#")) {
			refusal = err
		}
		b.conditions[p] = e
		return err != nil
	})
	if len(b.places) == 0 {
		return nil, refusal
	}
	return s.add(b), nil
}

// Catch stops where an exception is raised: one with the given constructor, or any if that is "".
func (s *Session) Catch(name string) (*Breakpoint, error) {
	if name == "" {
		return s.add(&Breakpoint{Kind: AtCatch, What: "of any exception"}), nil
	}
	// A constructor's name is a string constant of the program that defines it.
	known := s.ExceptionNames()
	if !slices.ContainsFunc(known, func(full string) bool { return isNamed(full, name) }) {
		for i, full := range known {
			known[i] = full[strings.LastIndexByte(full, '.')+1:]
		}
		return nil, unknown("exception", name, known)
	}
	return s.add(&Breakpoint{Kind: AtCatch, What: "of " + name, exception: name}), nil
}

// ExceptionNames lists the exception constructors that the program may raise.
func (s *Session) ExceptionNames() (names []string) {
	for e := range code.ExceptionCount {
		names = append(names, e.String())
	}
	for _, f := range s.program.Functions {
		for pc, in := range f.Code {
			if in.Op == code.NewExtension && f.Code[pc-1].Op == code.Const {
				names = append(names, s.program.Constants[f.Code[pc-1].A].Text)
			}
		}
	}
	return names
}

// breakpointHere returns a stop if a breakpoint applies at an activation.
func (s *Session) breakpointHere(at interp.Frame) *Stop {
	here := place{at.Instance.Index, at.PC}
	for _, b := range s.byPlace[here] {
		if b.class != "" && !s.isInstance(at.Slots[at.Instance.Function.Arity-1], b.class) {
			continue
		}
		stop := &Stop{Reason: AtBreakpoint, Breakpoint: b}
		if condition := b.conditions[here]; condition != nil {
			holds, err := s.test(condition, &Frame{activation: at})
			if err != nil {
				stop.Detail = "its condition failed: " + err.Error()
			} else if !holds {
				continue
			}
		}
		return stop
	}
	return nil
}

func (s *Session) isInstance(v heap.Value, class string) bool {
	table := s.timeline.Machine.ClassOf(v)
	return table != nil && slices.ContainsFunc(table.Bindings, func(b *dispatch.Binding) bool { return isNamed(b.Class.Name, class) })
}

// catchHere returns a stop if the exception being raised is new, and is caught by the debugger.
func (s *Session) catchHere() *Stop {
	m := s.timeline.Machine
	if s.timeline.Thread.Origin() != s.timeline.Now() {
		return nil
	}
	constructor := m.Exception
	if m.Is(constructor, 0) {
		constructor = m.Field(constructor, 0)
	}
	for _, b := range s.breakpoints {
		if b.Kind == AtCatch && (b.exception == "" || isNamed(m.DescribeException(constructor), b.exception)) {
			return &Stop{Reason: AtCatch, Breakpoint: b}
		}
	}
	return nil
}
