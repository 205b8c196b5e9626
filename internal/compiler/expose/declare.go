package expose

// This file describes what Go supplies to a program, and the exceptions that cross.

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A GlobalFinder returns the symbol of the global that holds an exception's constructor, and the
// fields that lead from there to it.
type GlobalFinder func(env *types.Env, constructor *types.Path) (symbol string, fields []int)

// declared is what a Builder has found in the units, until the program is linked.
type declared struct {
	hostValues map[string]*types.Value // by the names that Go gives them
	exceptions []foundException
}

type foundException struct {
	name, symbol string
	args         []*types.Type
}

// eachModule visits a module and the submodules that it defines, each with the prefix of its
// members' names.
func (b *Builder) eachModule(module *types.Path, prefix string, visit func(module *types.Path, prefix string)) {
	visit(module, prefix)
	for _, name := range b.env.NamesIn(module, types.Modules) {
		path, decl := b.env.LookupIn(module, types.Modules, name)
		_, isAlias := decl.(*types.Module).Type.(*types.Alias)
		if !isAlias && b.env.IsStructure(path) {
			b.eachModule(path, prefix+name+".", visit)
		}
	}
}

// DeclareHost notes the values and types of the unit Host. It must come before any other
// type is described, so that the object types so far are all the host's own.
func (b *Builder) DeclareHost() {
	b.hostValues = map[string]*types.Value{}
	b.eachModule(b.env.Ctx().UnitIdent(HostUnit).Path(), "", func(module *types.Path, prefix string) {
		for _, name := range b.env.NamesIn(module, types.Values) {
			_, decl := b.env.LookupIn(module, types.Values, name)
			b.hostValues[prefix+name] = decl.(*types.Value)
			b.describe(decl.(*types.Value).Type)
		}
		for _, name := range b.env.NamesIn(module, types.Types) {
			path, decl := b.env.LookupIn(module, types.Types, name)
			b.declareHostType(path, decl.(*types.TypeDecl))
		}
	})
	for i := range b.result.Types {
		if b.result.Types[i].IsClosedObject() {
			b.result.ObjectTypes = append(b.result.ObjectTypes, int32(i))
		}
	}
	methods := func(index int32) int { return len(b.result.Types[index].Labels) }
	slices.SortStableFunc(b.result.ObjectTypes, func(x, y int32) int { return methods(x) - methods(y) })
}

func (b *Builder) declareHostType(path *types.Path, decl *types.TypeDecl) {
	if decl.Kind == types.AbstractType && decl.Manifest == nil {
		b.result.AbstractTypes = append(b.result.AbstractTypes, b.name(path))
		return
	}
	b.describe(types.NewGeneric(&types.Constr{Path: path, Args: decl.Params}))
}

// DeclareExceptions notes the exceptions that a unit and its submodules define.
func (b *Builder) DeclareExceptions(unit string, globalOf GlobalFinder) {
	b.eachModule(b.env.Ctx().UnitIdent(unit).Path(), unit+".", func(module *types.Path, prefix string) {
		for _, name := range b.env.NamesIn(module, types.Constructors) {
			path, decl := b.env.LookupIn(module, types.Constructors, name)
			extension, ok := decl.(*types.Extension)
			if !ok || b.env.NormalizePath(extension.TypePath).Builtin() != types.Exn {
				continue
			}
			symbol, fields := globalOf(b.env, path)
			if symbol != "" && len(fields) == 0 {
				b.exceptions = append(b.exceptions, foundException{prefix + name, symbol, argumentsOf(extension)})
			}
		}
	})
}

// argumentsOf takes the fields of an inline record as arguments, which is how they are stored.
func argumentsOf(exception *types.Extension) []*types.Type {
	args := slices.Clone(exception.Args)
	for _, field := range exception.Fields {
		args = append(args, field.Type)
	}
	return args
}

// addImports lists the host's functions and constants that the linked program uses.
func (b *Builder) addImports(p *code.Program) {
	for _, ref := range p.Primitives {
		name, imported := strings.CutPrefix(ref.Name, code.ImportPrefix)
		value := b.hostValues[name]
		if !imported || value == nil {
			continue
		}
		entry := code.Export{Name: name, Type: b.describe(value.Type)}
		if value.Primitive != nil {
			b.result.Imports = append(b.result.Imports, entry)
		} else {
			b.result.Constants = append(b.result.Constants, entry)
		}
	}
}

// addExceptions lists the exceptions that the linked program has.
func (b *Builder) addExceptions(p *code.Program) {
	globals := make(map[string]int32, len(p.Globals))
	for i, symbol := range p.Globals {
		globals[symbol] = int32(i)
	}
	for _, found := range b.exceptions {
		global, isLinked := globals[found.symbol]
		if !isLinked {
			continue
		}
		exception := code.DeclaredException{Name: found.name, Global: global}
		for _, arg := range found.args {
			exception.Args = append(exception.Args, b.describe(arg))
		}
		b.result.Exceptions = append(b.result.Exceptions, exception)
	}
}

// prepareForGoCalls gives the linked program what a machine needs to make Go's funcs and methods
// callable: their primitive, and a label for each method, even one that only Go sends.
func (b *Builder) prepareForGoCalls(p *code.Program) {
	callGo := code.PrimitiveRef{Name: code.CallGo, Arity: code.CallGoArity}
	if !slices.Contains(p.Primitives, callGo) {
		p.Primitives = append(p.Primitives, callGo)
	}
	hasLabel := make(map[string]bool, len(p.Labels))
	for _, label := range p.Labels {
		hasLabel[label] = true
	}
	for _, index := range b.result.ObjectTypes {
		for _, method := range b.result.Types[index].Labels {
			if !hasLabel[method] {
				hasLabel[method] = true
				p.Labels = append(p.Labels, method)
			}
		}
	}
}
