package generate

import "strings"

// match writes a match of a few values against random rows, which may leave some out.
func (g *generator) match(result string, depth int) {
	columns := make([]string, 1+g.IntN(3))
	g.write("(match ")
	for i := range columns {
		columns[i] = pick(g, []string{"int", "shape", "shape", "list", "bool", "string", "tagged", "pair", "ints", "wide"})
		g.write("%s", strings.Repeat(", ", min(i, 1)))
		g.expr(columns[i], depth-1)
	}
	g.write(" with")
	for range 1 + g.IntN(7) {
		var bound []production
		g.write("\n  | ")
		for i, column := range columns {
			g.write("%s", strings.Repeat(", ", min(i, 1)))
			g.pattern(column, 3, &bound)
		}
		g.within(bound, func() {
			if g.IntN(4) == 0 {
				g.write(" when ")
				g.expand(production{"bool", "note 1 + $int land 1 = 1"}, 1)
			}
			g.write(" -> ignore (note %d); ", g.IntN(1000))
			g.expr(result, depth-2)
		})
	}
	if g.IntN(8) > 0 {
		g.write("\n  | _ -> ")
		g.expr(result, depth-2)
	}
	g.write(")")
}

// patternForms returns the patterns of a type, in which a word after $ is a subpattern.
func patternForms(kind string) []string {
	switch kind {
	case "int":
		return []string{"0", "1", "2", "3", "7", "-1", "-8", "255", "1000003"}
	case "float":
		return []string{"0.", "1.", "2.5"}
	case "wide":
		return []string{"0L", "1L", "-1L"}
	case "bool":
		return []string{"true", "false"}
	case "string":
		return []string{`""`, `"a"`, `"ab"`, `"0"`, `"1"`, `"abcdefgh"`}
	case "list":
		return []string{"[]", "[ $int ]", "$int :: $list"}
	case "pair":
		return []string{"$int , $float"}
	case "ints":
		return []string{"[||]", "[| $int ; _; $int |]", "[| _; $int ; $int ; _ |]"}
	case "tagged":
		return []string{"`P", "`Q", "`R $int", "`S $float"}
	default:
		return []string{"A", "B", "F", "C $int", "D ( $float , $shape )", "E { e = $int ; next = $shape }"}
	}
}

// pattern writes a pattern, and adds its variables to bound. If that is nil, it has none.
func (g *generator) pattern(kind string, depth int, bound *[]production) {
	g.write("(")
	defer g.write(")")
	roll := g.IntN(10)
	switch {
	case depth == 0 || roll < 3:
		g.write("_")
	case roll < 5:
		g.pattern(kind, depth-1, nil)
		g.write(" | ")
		g.pattern(kind, depth, nil)
	case roll == 5 && kind == "shape" && bound != nil:
		name := g.fresh("v")
		g.write("C %[1]s | D (_, C %[1]s) | E { e = %[1]s; next = A }", name)
		*bound = append(*bound, production{"int", name})
	default:
		for word := range strings.FieldsSeq(pick(g, patternForms(kind))) {
			if part, ok := strings.CutPrefix(word, "$"); ok {
				g.pattern(part, depth-1, bound)
			} else {
				g.write("%s ", word)
			}
		}
	}
	if bound != nil && kind != "tagged" && g.IntN(3) == 0 {
		name := g.fresh("v")
		g.write(" as %s", name)
		*bound = append(*bound, production{kind, name})
	}
}
