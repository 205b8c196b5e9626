package subtyping

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// signature returns the types of the parameters and of the result of a
// predefined function on base types, or nil.
func signature(text string) []types.Builtin {
	switch text {
	case "+", "-", "*", "/", "mod":
		return []types.Builtin{types.Int, types.Int, types.Int}
	case "=", "<>", "<", ">", "<=", ">=":
		return []types.Builtin{types.Int, types.Int, types.Bool}
	case "&&", "||":
		return []types.Builtin{types.Bool, types.Bool, types.Bool}
	case "^":
		return []types.Builtin{types.String, types.String, types.String}
	case "print_int":
		return []types.Builtin{types.Int, types.Unit}
	case "print_string", "print_endline":
		return []types.Builtin{types.String, types.Unit}
	case "print_newline":
		return []types.Builtin{types.Unit, types.Unit}
	case "string_of_int":
		return []types.Builtin{types.Int, types.String}
	case "string_of_bool":
		return []types.Builtin{types.Bool, types.String}
	case "not":
		return []types.Builtin{types.Bool, types.Bool}
	}
	return nil
}

func isPredefined(text string) bool { return signature(text) != nil || text == "fst" || text == "snd" }

// predefined gives a use of a predefined name bounds of its own, placed at that use.
func (c *checker) predefined(node *typed.Expr, e *syntax.ExprIdent) *variable {
	text := e.Name.Name
	if !isPredefined(text) {
		panic(c.unbound(node.Env, e))
	}
	path, decl := c.library.Lookup(types.Values, text)
	node.Desc = &typed.Var{Path: path, Decl: decl.(*types.Value)}
	chain := signature(text)
	if chain == nil {
		node.Type = decl.(*types.Value).Type
		return c.projection(e.Span, text == "fst")
	}
	last := len(chain) - 1
	result := c.produce(base(chain[last], e.Span))
	node.Type = c.ctx.Builtin(chain[last])
	for _, b := range slices.Backward(chain[:last]) {
		parameter := &variable{uses: []*shape{base(b, e.Span)}}
		result = c.produce(&shape{kind: functionKind, first: parameter, second: result, span: e.Span})
		node.Type = c.ctx.NewArrow(types.Label{}, c.ctx.Builtin(b), node.Type)
	}
	return result
}

func (c *checker) projection(span source.Span, first bool) *variable {
	pair := &shape{kind: pairKind, first: &variable{}, second: &variable{}, span: span}
	function := &shape{kind: functionKind, first: &variable{uses: []*shape{pair}}, second: pair.second, span: span}
	if first {
		function.second = pair.first
	}
	return c.produce(function)
}

func (c *checker) unbound(env *types.Env, e *syntax.ExprIdent) *source.Diagnostic {
	if path, _ := c.library.Lookup(types.Values, e.Name.Name); path != nil {
		return source.Errorf(e.Span, "%s is not predefined with -subtyping.", e.Name.Name)
	}
	names := slices.DeleteFunc(env.Names(types.Values), func(text string) bool {
		path, _ := env.Lookup(types.Values, text)
		return c.names[path.Ident] == nil && !isPredefined(text)
	})
	return source.Errorf(e.Span, "Unbound value %s", e.Name.Name).Suggest(e.Name.Name, names)
}
