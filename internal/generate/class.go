package generate

import (
	"slices"
	"strings"
)

// methods lists those of the type obj, with their parameters, in an order in which
// each may call the ones before it.
func methods() []production {
	return []production{{"int", "m0"}, {"int", "m1 $int"}, {"float", "m2 $float $int"}, {"unit", "m3"}}
}

// class writes a subclass of one or two earlier classes.
func (g *generator) class() {
	name, field := g.fresh("c"), g.fresh("w")
	g.write("class %s", name)
	params, arguments := g.parameters(g.IntN(3))
	g.write(" = object (self)\n")
	g.within(params, func() {
		for range 1 + g.IntN(4)/3 {
			g.inherit()
		}
		g.write(" as super\n  val mutable %s = ", field)
		g.expr("int", 1)
		g.within([]production{
			{"int", "i"}, {"float", "r"}, {"int", field},
			{"unit", "i <- $int"}, {"unit", "r <- $float"}, {"unit", field + " <- $int"},
		}, func() { g.members(field) })
	})
	g.write("\nend\n")
	g.scope = append(g.scope, production{"obj", "new " + name + arguments + " :> obj"})
}

func (g *generator) inherit() {
	parents := []string{"root $int"}
	for _, p := range g.scope {
		if constructor, ok := strings.CutPrefix(p.template, "new "); ok {
			parents = append(parents, strings.TrimSuffix(constructor, " :> obj"))
		}
	}
	g.write("\n  inherit ")
	g.expand(production{"obj", pick(g, parents)}, 1)
}

func (g *generator) members(field string) {
	for _, m := range methods() {
		g.scope = append(g.scope, production{m.result, "super#" + m.template})
		if g.IntN(3) > 0 {
			header := strings.NewReplacer("$int", "@a:int", "$float", "@b:float").Replace(m.template)
			name, params, _ := strings.Cut(header, " ")
			g.write("\n  method %s = ", name)
			if params != "" {
				params = "fun " + params + " -> "
			}
			g.expand(production{m.result, params + "$T"}, 4)
		}
		g.scope = append(slices.Clip(g.scope), production{m.result, "self#" + m.template})
	}
	if g.IntN(2) == 0 {
		g.write("\n  method m4 = ")
		g.expand(production{"obj", "fun @a:int -> {< " + field + " = $int; r = $float >}"}, 3)
	}
	if g.IntN(3) == 0 {
		g.write("\n  initializer ")
		g.expr("unit", 2)
	}
}
