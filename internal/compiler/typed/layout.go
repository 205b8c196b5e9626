package typed

import "github.com/omlvm/omlvm/internal/compiler/types"

// HasField reports whether a component takes a field in its module's block.
func HasField(d types.Decl) bool {
	switch d := d.(type) {
	case *types.Value:
		return d.Primitive == nil && !d.Method
	case *types.Module:
		return !d.Absent
	case *types.Extension, *types.Class:
		return true
	}
	return false
}

// FieldItems returns the components that take a field, in the block's order.
func FieldItems(items []types.Item) []types.Item {
	var fields []types.Item
	for _, item := range items {
		if HasField(item.Decl) {
			fields = append(fields, item)
		}
	}
	return fields
}

// Address locates a value at run time: Root, which may be a compilation unit or
// a predefined exception, then one field after another.
type Address struct {
	Root   *types.Ident
	Fields []int
}

// Layouts finds addresses, and remembers the signatures that it has numbered.
// The zero value is ready to use.
type Layouts struct {
	positions map[*types.Signature]map[component]int
}

type component struct {
	namespace types.Namespace
	name      string
}

// Address returns the address of the value, extension constructor, module or
// class at p. It must be one that takes a field, or an alias of such a module.
func (l *Layouts) Address(env *types.Env, ns types.Namespace, p *types.Path) Address {
	if ns == types.Modules {
		return l.locate(env, ns, env.NormalizeModule(p))
	}
	return l.locate(env, ns, env.NormalizePath(p))
}

func (l *Layouts) locate(env *types.Env, ns types.Namespace, p *types.Path) Address {
	if p.Ident != nil {
		return Address{Root: p.Ident}
	}
	address := l.locate(env, types.Modules, p.Parent)
	sig := env.Resolve(env.FindModule(p.Parent).Type).(*types.Signature)
	address.Fields = append(address.Fields, l.Position(sig, ns, p.Name))
	return address
}

// Position returns the field of the component of that name.
func (l *Layouts) Position(sig *types.Signature, ns types.Namespace, name string) int {
	positions := l.positions[sig]
	if positions == nil {
		positions = map[component]int{}
		for i, item := range FieldItems(sig.Items) {
			positions[component{item.Decl.Namespace(), item.Ident.Name}] = i
		}
		if l.positions == nil {
			l.positions = map[*types.Signature]map[component]int{}
		}
		l.positions[sig] = positions
	}
	position, ok := positions[component{ns, name}]
	if !ok {
		panic("BUG: no field for the component " + name)
	}
	return position
}
