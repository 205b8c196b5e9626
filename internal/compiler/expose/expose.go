// Package expose joins a program to the Go host that embeds it.
//
// The host's values are declared by an interface, which becomes the unit Host
// with an external for each value. The program's own definitions are reached
// through an accessor: a function, written here as source and compiled like any
// other, that returns one of them by number. The types of both go into the
// program's code.Interface, so the machine checks calls without the compiler.
package expose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// The names of the units that this package makes.
const (
	HostUnit     = "Host"
	AccessorUnit = "<exports>"
)

const accessorName = "export"

// A Builder gathers a program's interface.
type Builder struct {
	describer
	declared
	scope *types.Env // of the accessor
	units int
	cases strings.Builder
}

// NewBuilder returns a builder that finds units in env.
func NewBuilder(env *types.Env) *Builder { return &Builder{describer: newDescriber(env), scope: env} }

// Export adds the values and classes of a unit and of its submodules, with a
// prefix to their names.
func (b *Builder) Export(unit, prefix string) {
	ctx, path := b.env.Ctx(), b.env.Ctx().UnitIdent(unit).Path()
	// A unit is named after its file, so its own name may not be an identifier.
	alias := fmt.Sprint("Unit", b.units)
	b.units++
	b.scope = b.scope.Add(ctx.NewIdent(alias, source.Span{}), &types.Module{Type: &types.Alias{Path: path}, Absent: true})
	b.exportModule(path, alias+".", prefix)
}

func (b *Builder) exportModule(module *types.Path, qualifier, prefix string) {
	env := b.env
	for _, name := range env.NamesIn(module, types.Values) {
		b.exportValue(module, name, qualifier, prefix)
	}
	for _, name := range env.NamesIn(module, types.Classes) {
		b.exportClass(module, name, qualifier, prefix)
	}
	for _, name := range env.NamesIn(module, types.Modules) {
		path, decl := env.LookupIn(module, types.Modules, name)
		if _, alias := decl.(*types.Module).Type.(*types.Alias); !alias && env.IsStructure(path) {
			b.exportModule(path, qualifier+name+".", prefix+name+".")
		}
	}
}

func (b *Builder) exportValue(module *types.Path, name, qualifier, prefix string) {
	_, decl := b.env.LookupIn(module, types.Values, name)
	b.blame(decl)
	// An external may be one that exists only when it is applied, or not at all.
	if value := decl.(*types.Value); value.Primitive == nil {
		b.export(code.Export{Name: prefix + name}, value.Type, qualifier+printer.ValueName(name))
	}
}

func (b *Builder) exportClass(module *types.Path, name, qualifier, prefix string) {
	_, decl := b.env.LookupIn(module, types.Classes, name)
	b.blame(decl)
	if class := decl.(*types.Class); class.New != nil {
		maker := types.NewGeneric(&types.Arrow{Param: b.env.Ctx().Builtin(types.Unit), Result: class.New})
		b.export(code.Export{Name: prefix + name, Class: true}, maker, "(fun () -> new "+qualifier+name+")")
	}
}

// blame makes a definition the place of the error, if describing its type passes a limit.
func (b *Builder) blame(decl types.Decl) { b.env.Ctx().Budget.SpendAt(decl.Where(), 1) }

func (b *Builder) export(e code.Export, t *types.Type, expr string) {
	fmt.Fprintf(&b.cases, "| %d -> any %s\n", len(b.result.Exports), expr)
	b.env.Ctx().Budget.SpendOnText(len(e.Name) + len(expr))
	e.Type = b.describe(t)
	b.result.Exports = append(b.result.Exports, e)
}

// Accessor returns the source of AccessorUnit, and the scope in which to check it.
func (b *Builder) Accessor() (*source.File, *types.Env) {
	text := fmt.Sprintf("type any\nexternal any : 'a -> any = \"%%identity\"\nlet %s = function\n%s| _ -> any ()\n", accessorName, &b.cases)
	return source.NewFile(AccessorUnit, text), b.scope
}

// Interface completes the interface of the linked program p. It is nil if nothing
// is exported and none of the host's values is used.
func (b *Builder) Interface(p *code.Program) *code.Interface {
	b.addImports(p)
	if len(b.result.Exports)+len(b.result.Imports)+len(b.result.Constants) == 0 {
		return nil
	}
	b.addExceptions(p)
	b.prepareForGoCalls(p)
	b.result.Accessor = int32(slices.IndexFunc(p.Functions, func(f *code.Function) bool {
		return f.Name == accessorName && object.UnitOf(f.Symbol) == AccessorUnit
	}))
	return b.result
}
