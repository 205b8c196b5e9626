package driver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/emit"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

// An Inspector recovers the types in a program, by compiling its sources again,
// and compiles expressions in the scopes of its frames.
type Inspector struct {
	// Unseal is as in typing.Options.
	Unseal func(*types.Env, *types.Type) *types.Type

	program   *code.Program
	files     embedded
	build     *build
	err       error
	queries   int
	libraries map[*unit]libraryUnit
	scopes    map[[2]int32]*Scope // by function and instruction
}

// NewInspector returns an inspector that does no work until it is used.
func NewInspector(p *code.Program) *Inspector {
	return &Inspector{program: p, libraries: map[*unit]libraryUnit{}, scopes: map[[2]int32]*Scope{}}
}

var (
	errStripped = errors.New("the program was built without debug information")
	errForeign  = errors.New("the program was built by another version of omlvm; build it again to see its types")
	errNoScope  = errors.New("no types are known for this code")
)

func (i *Inspector) prepare() error {
	if i.build == nil && i.err == nil {
		if len(i.program.Files) == 0 {
			i.err = errStripped
		} else if i.recompile() != nil {
			i.build, i.err = nil, errForeign
		}
	}
	return i.err
}

func (i *Inspector) recompile() (err error) {
	defer Recover(&err)
	var listed []*source.File
	i.build, i.files, listed = restoreBuild(i.program)
	defer i.build.Budget.Lift()
	i.build.lowering.Sites = lower.NewSites()
	again := i.build.again(listed).Program
	if !sameCode(again, i.program) {
		return errForeign
	}
	// An expression is checked inside the scope of every type that the program declares.
	const innermostLevel = 1 << 24
	i.build.types.Level = innermostLevel
	return nil
}

// sameCode reports whether what extends a also extends b.
func sameCode(a, b *code.Program) bool {
	return slices.Equal(a.Globals, b.Globals) && slices.Equal(a.Labels, b.Labels) && slices.Equal(a.Primitives, b.Primitives) &&
		len(a.Constants) == len(b.Constants) && len(a.Classes) == len(b.Classes) &&
		slices.EqualFunc(a.Functions, b.Functions, func(f, g *code.Function) bool {
			return f.Symbol == g.Symbol && slices.Equal(f.Code, g.Code)
		})
}

// A Scope is what can be named at an instruction.
type Scope struct {
	Function int32 // code.None at the end of the program
	Env      *types.Env
	// Type, unless nil, is that of the expression that the instruction belongs to.
	Type *types.Type
	// Locals are the frame's variables, outermost first. The
	// receiver is there as code.SelfName too.
	Locals []Local

	lowering  lower.Scope
	objective bool // expressions here are in the .oml dialect
	live      []code.LocalName
}

// A Local is a variable of a frame.
type Local struct {
	code.LocalName
	Type *types.Type // nil if not known
	// IsComponent marks a module, an exception, a class, or a function that a module defines.
	IsComponent bool
}

// Scope returns the scope at an instruction or, if function is code.None, at the
// end of the last unit.
func (i *Inspector) Scope(function, pc int32) (*Scope, error) {
	if err := i.prepare(); err != nil {
		return nil, err
	}
	if function == code.None {
		last := i.build.listed[len(i.build.listed)-1]
		if last.checked == nil {
			return &Scope{Function: code.None, Env: i.build.standard}, nil
		}
		return &Scope{Function: code.None, Env: last.checked.Structure.Env}, nil
	}
	at := [2]int32{function, pc}
	if i.scopes[at] == nil {
		i.scopes[at] = i.newScope(function, pc)
	}
	if i.scopes[at] == nil {
		return nil, errNoScope
	}
	return i.scopes[at], nil
}

func (i *Inspector) newScope(function, pc int32) *Scope {
	debug := &i.program.Functions[function].Debug
	scope, found := i.scopeAt(debug, pc)
	if !found {
		return nil
	}
	s := &Scope{Function: function, Env: scope.Env, Type: scope.Type, lowering: scope, objective: syntax.IsObjective(source.NewFile(i.program.Files[debug.File].Name, ""))}
	for _, local := range debug.Locals {
		if local.From <= pc && pc < local.To {
			i.describeLocal(s, local)
		}
	}
	i.nameArgument(s, i.program.Functions[function])
	return s
}

// scopeAt returns the scope of the nearest place at or before pc that has one.
func (i *Inspector) scopeAt(debug *code.FunctionDebug, pc int32) (lower.Scope, bool) {
	for _, place := range slices.Backward(debug.Places) {
		if file := i.files[i.program.Files[debug.File].Name]; place.PC <= pc && file != nil {
			if scope, ok := i.build.lowering.Sites.Scope(file.Span(int(place.Start), int(place.End))); ok {
				return scope, true
			}
		}
	}
	return lower.Scope{}, false
}

// Class returns the types of a class's members, the scope in which they make sense,
// and the path of its instances' type, if it has a name. All are nil if not known.
func (i *Inspector) Class(class int32) (*types.ClassSig, *types.Env, *types.Path) {
	if i.prepare() != nil || int(class) >= len(i.program.Classes) {
		return nil, nil, nil
	}
	site := i.build.lowering.Sites.Class(i.program.Classes[class].Symbol)
	return site.Sig, site.Env, site.TypePath
}

// An Extra is a name that an expression may use besides those in scope.
type Extra struct {
	Name string
	Type *types.Type
}

// A Query is a compiled expression.
type Query struct {
	lower.Needs
	Type *types.Type
	Env  *types.Env
	// ReadingAhead is the same expression with lower.Scope.ReadsAhead, or nil if that makes no difference.
	ReadingAhead *Query

	unit   *object.Unit
	linked map[*code.Program]LinkedQuery // by what they extend
}

// A LinkedQuery is a query within a program.
type LinkedQuery struct {
	Program *code.Program
	// Function takes the number of the frame's binding, the values of the query's Locals,
	// of the extras and of the Missing. For a Cell, it takes a reference.
	Function int32
}

// Compile compiles an expression in a scope.
func (i *Inspector) Compile(s *Scope, text string, extras []Extra) (q *Query, err error) {
	defer Recover(&err)
	b, env := i.build, s.Env
	name := "(expression)"
	if s.objective {
		name += ".oml"
	}
	file := source.NewFile(name, text)
	names := make([]*types.Ident, len(extras))
	for n, extra := range extras {
		names[n] = b.types.NewIdent(extra.Name, source.Span{})
		env = env.Add(names[n], &types.Value{Type: extra.Type})
	}
	b.types.RecTypes = b.RecTypes
	e := must(typing.Expression(env, must(syntax.ParseExpr(file.In(b.Edition))), typing.Options{Unseal: i.Unseal}))
	lowerIn := func(scope lower.Scope) *Query {
		i.queries++
		lowered := &ir.Unit{Name: fmt.Sprint("//query//", i.queries), File: file}
		needs := must(b.lowering.Query(lowered, scope, e, s.live, names))
		return &Query{Needs: needs, Type: e.Type, Env: env, unit: must(emit.Unit(lowered)), linked: map[*code.Program]LinkedQuery{}}
	}
	q = lowerIn(s.lowering)
	if q.ReadsVariables {
		ahead := s.lowering
		ahead.ReadsAhead = true
		q.ReadingAhead = lowerIn(ahead)
	}
	must(i.Link(q, i.program))
	return q, nil
}

// Link extends a program by a query. The program is the inspected one, or that with other
// queries. Each brings its own copy of what the inspected program lacks of the library.
func (i *Inspector) Link(q *Query, base *code.Program) (linked LinkedQuery, err error) {
	linked, isKnown := q.linked[base]
	if isKnown {
		return linked, nil
	}
	defer Recover(&err)
	i.build.linker.Rebase(base)
	linked.Program = i.build.link(true, q.unit)
	symbol := ir.Symbol(q.unit.Name, lower.QueryName)
	linked.Function = lastIndex(linked.Program.Functions, func(f *code.Function) bool { return f.Symbol == symbol })
	q.linked[base] = linked
	return linked, nil
}
