package typing

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file has the hints for reaching into a value with the wrong notation:
// l[0] for an element, o.area for a method, list.map for a module's function.

// An indexing is a container and an index, in whatever notation.
type indexing struct {
	container, index syntax.Expr
	isArgument       bool // so a call in its place needs parentheses
}

// A containerKind is a kind of container, with its notation for an element.
type containerKind struct {
	module, function string // what the notation stands for
	sentence         string
	open, close      string // around the index, or "" if the function is written out
}

func containerKinds() []containerKind {
	return []containerKind{
		{"Array", "get", "An element of an array is read with a dot and parentheses", ".(", ")"},
		{"String", "get", "A character of a string is read with a dot and brackets", ".[", "]"},
		{"List", "nth", "A list has no notation for an index, but there is a function", "", ""},
		{"Bytes", "get", "A byte is read with a function", "", ""},
		{"Hashtbl", "find", "A hash table is searched with a function", "", ""},
	}
}

// elementHint gives the right notation for an element, if the error at fault comes from a wrong one.
func (c *Checker) elementHint(fault source.Span) string {
	for steps := range 2 { // the error is in the call, or in one of its arguments
		f := c.enclosing(steps)
		for _, access := range indexings(f, fault) {
			if hint := c.indexingHint(f.env, access); hint != "" {
				return hint
			}
		}
	}
	return ""
}

// indexings lists what may be meant as an access to an element in a call that has an error at fault.
func indexings(f frame, fault source.Span) (found []indexing) {
	if f.function == nil {
		return nil
	}
	first := f.args[0].Value
	isDotted := f.function.Pos().Contains(first.Pos()) // a.(i) or s.[i]
	if isDotted {
		if len(f.args) == 2 && first.Pos() == fault {
			return []indexing{{first, f.args[1].Value, true}}
		}
		return nil
	}
	previous := f.function
	for i, arg := range f.args {
		touches := previous.Pos().End == arg.Value.Pos().Start
		if index := writtenIndex(arg); index != nil && (touches || i == 0) {
			found = append(found, indexing{previous, index, i > 0})
		}
		previous = arg.Value
	}
	return found
}

// writtenIndex returns the i of an argument [i] or (i), or nil.
func writtenIndex(arg syntax.Argument) syntax.Expr {
	list, isList := arg.Value.(*syntax.ExprList)
	switch {
	case hasLabel(arg):
		return nil
	case isList && len(list.Elems) == 1:
		return list.Elems[0]
	case isParenthesised(plainText(arg.Value)):
		return arg.Value
	}
	return nil
}

// indexingHint returns "" unless the container is of a known kind, and the index suits it.
func (c *Checker) indexingHint(env *types.Env, access indexing) string {
	if !c.hasType(env, access.container, func(t *types.Type) bool { return !t.IsVar() && !isArrow(t) }) {
		return ""
	}
	for _, kind := range containerKinds() {
		function := qualifiedValue(kind.module, kind.function, access.container.Pos())
		if !c.accepts(env, application(function, access.container, access.index), nil) {
			continue
		}
		container := argumentText(access.container)
		if kind.open != "" {
			return withExample(kind.sentence, container+kind.open+indexText(access.index)+kind.close)
		}
		code := function.Name.String() + " " + container + " " + argumentText(access.index)
		if access.isArgument {
			code = "(" + code + ")"
		}
		return withExample(kind.sentence, code)
	}
	return ""
}

// indexText returns the source of an index, without the parentheses of a(i).
func indexText(index syntax.Expr) string {
	text := plainText(index)
	if _, isAnnotated := index.(*syntax.ExprConstraint); isParenthesised(text) && !isAnnotated {
		return text[1 : len(text)-1]
	}
	return text
}

// qualifiedValue builds the syntax of module.name.
func qualifiedValue(module, name string, span source.Span) *syntax.ExprIdent {
	long := &syntax.LongName{Qualifier: simpleName(module, span), Name: name, Span: span}
	return &syntax.ExprIdent{Node: syntax.Node{Span: span}, Name: long}
}

// moduleHas reports whether a module in scope or of the library has a value of
// some name. It does not go looking for a source file to compile.
func (c *Checker) moduleHas(env *types.Env, module, name string) bool {
	_, _, inLibrary := stdlib.Interface(module, source.OCaml413)
	if !inLibrary && !slices.Contains(env.Names(types.Modules), module) {
		return false
	}
	return c.accepts(env, qualifiedValue(module, name, source.Span{}), nil)
}

// capitalisedModuleHint is for list.map, where operand is "list" and no record has the field.
func (c *Checker) capitalisedModuleHint(env *types.Env, operand syntax.Expr, field *syntax.LongName) string {
	variable, ok := operand.(*syntax.ExprIdent)
	isUnboundField := field.IsSimple() && env.LookupField(field.Name) == nil
	if !ok || !variable.Name.IsSimple() || !isUnboundField {
		return ""
	}
	name := variable.Name.Name
	module := strings.ToUpper(name[:1]) + name[1:]
	if !c.moduleHas(env, module, field.Name) {
		return ""
	}
	return withExample("The name of a module starts with a capital letter", module+"."+field.Name)
}

// explainUnboundValue adds to d the hints for an unbound name without a qualifier.
func (c *Checker) explainUnboundValue(env *types.Env, d *source.Diagnostic, name *syntax.LongName) {
	if access, ok := c.enclosing(0).expr.(*syntax.ExprField); ok && access.Record.Pos() == name.Span {
		if hint := c.capitalisedModuleHint(env, access.Record, access.Field); hint != "" {
			d.Hints = []string{hint}
		}
		return
	}
	call, isCall := c.enclosing(1).expr.(*syntax.ExprApply)
	if len(d.Hints) > 0 || !isCall || call.Func.Pos() != name.Span {
		return
	}
	for _, module := range []string{"List", "Printf", "String", "Array", "Hashtbl"} {
		repaired := *call
		repaired.Func = qualifiedValue(module, name.Name, name.Span)
		if c.accepts(env, &repaired, c.enclosing(1).expected) {
			d.AddHint("Did you mean %s.%s?", module, name.Name)
			return
		}
	}
}

// checkMayBeRecord refuses operand.field with a hint if it is meant for
// something else than a record. Operand has the type t, which is no known record type.
func (c *Checker) checkMayBeRecord(env *types.Env, operand syntax.Expr, t *types.Type, field *syntax.LongName) {
	if !field.IsSimple() {
		return
	}
	expanded := env.Expand(t)
	if _, isObject := expanded.Desc().(*types.Object); isObject {
		d := source.Errorf(operand.Pos(), "This expression has type %s. It is an object, so it has no field %s.",
			showType(env, t), field)
		panic(d.WithHint("%s", objectMemberHint(env, operand, expanded, field.Name)))
	}
	if env.LookupField(field.Name) != nil {
		return
	}
	d := c.unbound(env, types.Labels, field)
	hint := c.capitalisedModuleHint(env, operand, field)
	switch {
	case hint != "":
	case expanded.IsVar() && len(d.Hints) == 0:
		hint = classMethodHint(env, operand, field.Name)
	default:
		hint = c.moduleFunctionHint(env, operand, expanded, field.Name)
	}
	if hint != "" {
		d.Hints = []string{hint}
		panic(d)
	}
}

// objectMemberHint is for o.area, where o has an object type.
func objectMemberHint(env *types.Env, operand syntax.Expr, object *types.Type, name string) string {
	if _, isMethod := types.FindMethod(object, name); isMethod {
		return withExample("A method is called with #", argumentText(operand)+"#"+name)
	}
	if memberAt(env, operand) != nil && slices.Contains(variablesInScope(env), name) {
		return withExample("An instance variable is named alone", name)
	}
	return "Only its methods can be reached, and they are called with #."
}

// classMethodHint is for o.area, where the type of o is not known.
func classMethodHint(env *types.Env, operand syntax.Expr, name string) string {
	for id, decl := range env.Bindings(types.ClassTypes) {
		method, found := types.FindMethod(types.SigOf(decl.(*types.ClassTypeDecl).Type).Self, name)
		if found && method.IsPublic() {
			sentence := "The class " + id.Name + " has a method of that name, which is called with #"
			return withExample(sentence, argumentText(operand)+"#"+name)
		}
	}
	return ""
}

// moduleFunctionHint is for items.length, where the module of the operand's type has such a function.
func (c *Checker) moduleFunctionHint(env *types.Env, operand syntax.Expr, t *types.Type, name string) string {
	modules := map[types.Builtin]string{types.List: "List", types.Array: "Array", types.String: "String", types.Bytes: "Bytes"}
	module := modules[types.BuiltinOf(t)]
	if module == "" || !c.moduleHas(env, module, name) {
		return ""
	}
	return "The value " + argumentText(operand) + " is no record. Did you mean the function " + module + "." + name + "?"
}

// recordFieldHint is for r#x, where r is a record with such a field.
func recordFieldHint(env *types.Env, t *types.Type, name string) string {
	record := concreteType(env, t, types.RecordType)
	if record == nil || !slices.ContainsFunc(env.FieldsOf(record), func(f *types.RecordField) bool { return f.Name == name }) {
		return ""
	}
	return "It is a record, and its field is read with a dot: ." + name
}
