package expose

import (
	"encoding/binary"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file copies the checker's types into the graph of a code.Interface. Each node and
// each declaration is copied once, through a queue, so the work is linear in the size of
// the graph however deep or shared that is.

// A describer copies types into the graph of a code.Interface.
type describer struct {
	env     *types.Env
	result  *code.Interface
	indices map[*types.Type]int32
	// applied finds a constructor that was met before with the same arguments. Each
	// expansion of a recursive class type mentions it by a new node.
	applied   map[application]int32
	ids       map[*types.Type]uint64
	records   map[*types.Path]int32
	variants  map[*types.Path]int32
	pending   []pendingType
	variables int // named so far in the type being described
}

type application struct {
	path *types.Path
	args string // their ids
}

type pendingType struct {
	index             int32
	written, expanded *types.Type
}

func newDescriber(env *types.Env) describer {
	return describer{
		env: env, result: &code.Interface{}, indices: map[*types.Type]int32{},
		applied: map[application]int32{}, ids: map[*types.Type]uint64{},
		records: map[*types.Path]int32{}, variants: map[*types.Path]int32{},
	}
}

// describe returns the index of t, once all that it reaches is in the graph.
func (d *describer) describe(t *types.Type) int32 {
	d.env.Ctx().StartDefinition()
	index := d.index(t)
	for i := 0; i < len(d.pending); i++ {
		next := d.pending[i]
		node := d.node(next.written, next.expanded)
		d.result.Types[next.index] = node
	}
	d.pending, d.variables = d.pending[:0], 0
	return index
}

// index returns the place of t in the graph, which may be yet to be filled.
func (d *describer) index(t *types.Type) int32 {
	if poly, ok := t.Desc().(*types.Poly); ok {
		return d.index(poly.Body)
	}
	constr, ok := t.Desc().(*types.Constr)
	if !ok {
		return d.place(t, t.Repr())
	}
	var args []byte
	for _, arg := range constr.Args {
		if d.ids[arg.Repr()] == 0 {
			d.ids[arg.Repr()] = uint64(len(d.ids) + 1)
		}
		args = binary.AppendUvarint(args, d.ids[arg.Repr()])
	}
	key := application{d.env.NormalizePath(constr.Path), string(args)}
	if _, met := d.applied[key]; !met {
		d.applied[key] = d.place(t, d.env.Expand(t))
	}
	return d.applied[key]
}

func (d *describer) place(written, expanded *types.Type) int32 {
	identity := identityOf(expanded)
	if index, placed := d.indices[identity]; placed {
		return index
	}
	index := int32(len(d.result.Types))
	if index == code.MaxTypes {
		panic(types.TooLarge{})
	}
	const typeSteps = 50
	d.env.Ctx().Budget.Spend(typeSteps)
	d.indices[identity] = index
	d.result.Types = append(d.result.Types, code.Type{})
	d.pending = append(d.pending, pendingType{index, written, expanded})
	return index
}

func (d *describer) all(ts ...*types.Type) []int32 {
	indices := make([]int32, len(ts))
	for i, t := range ts {
		indices[i] = d.index(t)
	}
	return indices
}

func (d *describer) node(written, t *types.Type) code.Type {
	switch desc := t.Desc().(type) {
	case *types.Var:
		return code.Type{Kind: code.TypeVariable, Name: d.variableName()}
	case *types.Univar:
		return code.Type{Kind: code.MethodVariable, Name: d.variableName()}
	case *types.Arrow:
		label := desc.Label.Name
		if desc.Label.Optional {
			label = "?" + label
		}
		return code.Type{Kind: code.FunctionType, Name: label, Args: d.all(desc.Param, desc.Result)}
	case *types.Tuple:
		return code.Type{Kind: code.TupleType, Args: d.all(desc.Elems...)}
	case *types.Object:
		return d.object(written, t)
	case *types.Constr:
		return d.constructed(desc)
	case *types.Variant:
		if row := desc.Row(); isPlainRow(row) {
			return d.tags(row)
		}
	}
	// Packages and the other rows are equal if they are written alike.
	return code.Type{Kind: code.OtherType, Name: printer.New(d.env).Type(t), Args: d.all(d.env.Ctx().FreeVariables(t)...)}
}

func (d *describer) variableName() string {
	const letters = 26
	d.variables++
	return "'" + string(rune('a'+(d.variables-1)%letters))
}

func (d *describer) object(written, t *types.Type) code.Type {
	node := code.Type{Kind: code.ObjectType}
	if constr, ok := written.Desc().(*types.Constr); ok && len(constr.Args) == 0 {
		node.Name = d.name(constr.Path)
	}
	methods, rest := types.Methods(t)
	for _, method := range methods {
		node.Labels, node.Args = append(node.Labels, method.Name), append(node.Args, d.index(method.Type))
	}
	if _, closed := rest.Desc().(*types.Nil); !closed {
		node.Args = append(node.Args, d.index(rest))
	}
	return node
}

// name tells a type from all others, however it was written.
func (d *describer) name(path *types.Path) string {
	return strings.ReplaceAll(d.env.NormalizePath(path).String(), "Stdlib__", "Stdlib.")
}

func (d *describer) constructed(constr *types.Constr) code.Type {
	path := d.env.NormalizePath(constr.Path)
	node := code.Type{Kind: builtinKind(path.Builtin()), Name: d.name(path), Args: d.all(constr.Args...)}
	decl := d.env.FindType(path)
	switch {
	case decl == nil || node.Kind != code.OtherType:
	case node.Name == "Stdlib.Hashtbl.t" && len(node.Args) == 2:
		node.Kind = code.TableType
	case decl.Kind == types.RecordType:
		node.Kind = code.RecordType
		node.Record = d.record(path, decl)
	case decl.Kind == types.VariantType:
		node.Kind = code.VariantType
		node.Variant = d.variant(path, decl)
	}
	return node
}

func builtinKind(builtin types.Builtin) code.TypeKind {
	kinds := [...]code.TypeKind{
		types.Unit: code.UnitType, types.Bool: code.BoolType, types.Char: code.CharType, types.Int: code.IntType,
		types.Int32: code.Int32Type, types.Int64: code.Int64Type, types.Nativeint: code.NativeintType,
		types.Float: code.FloatType, types.String: code.StringType, types.Bytes: code.BytesType,
		types.Option: code.OptionType, types.List: code.ListType, types.Array: code.ArrayType,
	}
	if int(builtin) < len(kinds) && kinds[builtin] != 0 {
		return kinds[builtin]
	}
	return code.OtherType
}
