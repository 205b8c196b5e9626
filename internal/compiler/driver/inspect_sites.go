package driver

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file gives a debugger the types inside a program's functions and modules. The library
// is compiled ahead and keeps none, so a unit of it is compiled again when they are asked for.

// Sites returns the types of the program's functions, calls and modules, and the scope in
// which a unit starts. Both are nil if no types are known.
func (i *Inspector) Sites() (*lower.Sites, *types.Env) {
	if i.prepare() != nil || i.build.standard == nil {
		return nil, nil
	}
	return i.build.lowering.Sites, i.build.standard
}

// Emitted returns what a function of the program was compiled from, or nil.
func (i *Inspector) Emitted(f *code.Function) *ir.Emitted {
	if i.prepare() != nil {
		return nil
	}
	u := i.build.units[object.UnitOf(f.Symbol)]
	if u != nil && u.library && !i.library(u).has(f) {
		return nil
	}
	return i.build.lowering.Sites.Trace.Function(f.Symbol)
}

// Structure returns the implementation of a unit, or nil if it is not known.
func (i *Inspector) Structure(name string) *typed.Structure {
	u := i.build.find(name)
	switch {
	case u == nil:
		return nil
	case u.library:
		return i.library(u).structure
	case u.checked == nil:
		return nil
	default:
		return u.checked.Structure
	}
}

// SpanAt returns the expression that an instruction belongs to. It is zero in the library.
func (i *Inspector) SpanAt(f *code.Function, pc int32) source.Span {
	place, found := f.Debug.PlaceAt(pc)
	if !found {
		return source.Span{}
	}
	file := i.files[i.program.Files[f.Debug.File].Name]
	if file == nil {
		return source.Span{}
	}
	return file.Span(int(place.Start), int(place.End))
}

// IsStatic reports whether a value is defined outside all functions and functors.
func (i *Inspector) IsStatic(id *types.Ident) bool { return i.build.lowering.IsStatic(id) }

// A libraryUnit is one that has been compiled again. It is empty if that has failed.
type libraryUnit struct {
	structure *typed.Structure
	functions []*code.Function
}

// has reports whether a linked function has the instructions of the one of its name.
func (u libraryUnit) has(linked *code.Function) bool {
	sameOp := func(a, b code.Instr) bool { return a.Op == b.Op }
	return slices.ContainsFunc(u.functions, func(f *code.Function) bool {
		return f.Symbol == linked.Symbol && slices.EqualFunc(f.Code, linked.Code, sameOp)
	})
}

func (i *Inspector) library(u *unit) libraryUnit {
	again, isKnown := i.libraries[u]
	if !isKnown {
		i.build.types.Untrailed(func() { again, _ = i.build.compileAgain(u) })
		i.libraries[u] = again
	}
	return again
}

// compileAgain compiles a unit of the library from its source. The program keeps the code
// that it has.
func (b *build) compileAgain(u *unit) (again libraryUnit, err error) {
	defer Recover(&err)
	b.specify(u)
	b.signatureOf(u)
	name, text, _ := stdlib.Implementation(u.name, b.Edition)
	copied := *u
	copied.implementation = source.NewFile(name, string(text)).In(b.Edition)
	defer b.enter(u)()
	checked := must(b.checkImplementation(&copied, b.environment(u), must(b.parseImplementation(&copied))))
	lowered := &ir.Unit{Name: u.name, File: copied.implementation, Library: true}
	must(b.lowering.Unit(lowered, checked))
	return libraryUnit{checked.Structure, b.emit(lowered).Code.Functions}, nil
}
