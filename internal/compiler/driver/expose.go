package driver

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/emit"
	"github.com/omlvm/omlvm/internal/compiler/expose"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

// hostFile names Options.Host in diagnostics.
const hostFile = "host.mli"

// addHost makes the unit of the host's functions, if there are any.
func (b *build) addHost() {
	if b.Host != "" {
		file := b.accept(must(source.Decode(hostFile, []byte(b.Host))))
		b.units[expose.HostUnit] = &unit{name: expose.HostUnit, implementation: file, host: true}
		b.implement(b.units[expose.HostUnit])
	}
}

// linkForHost links the program together with what Go needs to know of it. The
// exports of last have no prefix.
func (b *build) linkForHost(last *unit) *code.Program {
	if b.Host == "" && !b.Export {
		return b.link(false)
	}
	builder := expose.NewBuilder(b.standard)
	if b.Host != "" {
		builder.DeclareHost()
		builder.DeclareExceptions(expose.HostUnit, b.lowering.GlobalOf)
		// Go may raise an exception of Host that the program never names.
		b.order = slices.Insert(b.order, 0, b.units[expose.HostUnit])
	}
	var extra []*object.Unit
	if b.Export {
		for _, u := range b.listed {
			if u != last && u.checked != nil {
				builder.Export(u.name, u.name+".")
				builder.DeclareExceptions(u.name, b.lowering.GlobalOf)
			}
		}
		if last.checked != nil {
			builder.Export(last.name, "")
			builder.DeclareExceptions(last.name, b.lowering.GlobalOf)
		}
		extra = append(extra, b.compileAccessor(builder, last))
	}
	program := b.link(false, extra...)
	program.Interface = builder.Interface(program)
	return program
}

// compileAccessor compiles a file that the user never sees, so it blames the file of last.
func (b *build) compileAccessor(builder *expose.Builder, last *unit) *object.Unit {
	file, env := builder.Accessor()
	file.Budget = b.Budget
	compiled, err := b.tryAccessor(file, env)
	b.Budget.Place = last.file().Span(0, 0)
	if err != nil {
		refusal := diagnosticOf(err)
		refusal.Span = b.Budget.Place
		panic(refusal)
	}
	return compiled
}

func (b *build) tryAccessor(file *source.File, env *types.Env) (compiled *object.Unit, err error) {
	defer source.Recover(&err)
	checked := must(typing.Implementation(env, must(syntax.ParseImplementation(file)), nil, typing.Options{}))
	lowered := &ir.Unit{Name: expose.AccessorUnit, File: file}
	must(b.lowering.Unit(lowered, checked))
	return emit.Unit(lowered)
}
