package session

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file finds functions, methods and classes by their names.

// findFunctions makes a breakpoint on f, M.f, c#m or #m, which is not yet set.
func (s *Session) findFunctions(name string) (*Breakpoint, error) {
	b := &Breakpoint{Kind: AtBreakpoint, What: "on " + name}
	name = regexp.MustCompile(`\(\s*([^\w\s]\S*)\s*\)$`).ReplaceAllString(name, "$1") // an operator's own name has no parentheses
	if class, method, isMethod := strings.Cut(name, "#"); isMethod {
		if err := s.checkMethod(class, method); err != nil {
			return nil, err
		}
		b.class = class
		b.places = s.bodies(func(f *code.Function) bool { return strings.HasSuffix(f.Name, "#"+method) })
	} else {
		b.places = s.bodies(func(f *code.Function) bool { return isNamed(s.qualifiedName(f), name) })
	}
	if b.places == nil {
		s.findInstance(b, name)
	}
	if b.places == nil {
		return nil, unknown("function or method", name, s.FunctionNames())
	}
	return b, nil
}

// bodies lists the bodies of the user's functions that match, or else of the library's.
func (s *Session) bodies(matches func(*code.Function) bool) []place {
	all := s.allBodies(matches)
	own := slices.DeleteFunc(slices.Clone(all), func(at place) bool { return !s.hasSource(s.program.Functions[at.function]) })
	if len(own) > 0 {
		return own
	}
	return all
}

func (s *Session) allBodies(matches func(*code.Function) bool) (places []place) {
	for i, f := range s.program.Functions {
		if !f.Debug.Hidden && matches(f) && !slices.Contains(s.program.Inits, int32(i)) {
			places = append(places, place{int32(i), bodyOf(f)})
		}
	}
	return places
}

// findInstance serves a name that is not a function's own, such as Two.bump after
// "module Two = Make (...)". The program may not yet have made that closure. So the breakpoint
// is on every function called bump, and applies when the one running is the value of the name.
func (s *Session) findInstance(b *Breakpoint, name string) {
	dot := strings.LastIndexByte(name, '.')
	last := name[dot+1:]
	scope := s.scope(nil)
	isPath := isName(last) && (dot < 0 || isModulePath(name[:dot]))
	if scope == nil || !isPath {
		return
	}
	paths := []string{name}
	for _, file := range s.program.Files {
		if !file.Library {
			paths = append(paths, file.Unit+"."+name)
		}
	}
	for _, path := range paths {
		if e, err := s.compile(scope, path); err == nil {
			b.closure = e
			break
		}
	}
	if b.closure == nil {
		return
	}
	running := s.functionOf(b.closure)
	b.places = s.allBodies(func(f *code.Function) bool { return f == running || isNamed(f.Name, last) })
}

// functionOf returns the function of the closure that a top-level name has, or nil if it has none yet.
func (s *Session) functionOf(e *Expression) *code.Function {
	if s.timeline == nil {
		return nil
	}
	m := s.timeline.Machine
	closure, isSure := s.glance(e.quick, nil)
	if !isSure || !m.Is(closure, code.TagClosure) {
		return nil
	}
	return m.InstanceOf(closure).Function
}

func (b *Breakpoint) isNarrowed() bool { return b.class != "" || b.closure != nil }

// applies reports whether an activation at one of a breakpoint's places is of its class or closure.
func (s *Session) applies(b *Breakpoint, at interp.Frame) bool {
	f := at.Instance.Function
	switch {
	case b.class != "":
		return s.isInstance(at.Slots[f.Arity-1], b.class)
	case b.closure == nil:
		return true
	case f.Captures == 0: // all its closures are one
		return s.functionOf(b.closure) == f
	}
	closure, isSure := s.glance(b.closure.quick, nil)
	return isSure && closure == at.Slots[f.Arity]
}

func (s *Session) isInstance(v heap.Value, class string) bool {
	table := s.timeline.Machine.ClassOf(v)
	return table != nil && slices.ContainsFunc(table.Bindings, func(b *dispatch.Binding) bool { return s.isClassNamed(b.Class, class) })
}

// isNamed reports whether name is a dotted name, or the end of one.
func isNamed(full, name string) bool { return full == name || strings.HasSuffix(full, "."+name) }

// isClassNamed reports whether a name is that of a class, with or without its unit.
func (s *Session) isClassNamed(c *code.Class, name string) bool {
	if isNamed(c.Name, name) {
		return true
	}
	unit, _, _ := strings.Cut(c.Symbol, ":")
	return strings.HasSuffix(name, "."+c.Name) && isNamed(s.program.ShownUnit(unit)+"."+c.Name, name)
}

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
	if class != "" && !slices.ContainsFunc(s.program.Classes, func(c *code.Class) bool { return s.isClassNamed(c, class) }) {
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
		if class == "" || s.isClassNamed(c, class) {
			for _, m := range c.Methods {
				names = append(names, m.Name)
			}
		}
	}
	return names
}
