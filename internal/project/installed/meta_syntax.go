package installed

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file reads META files, as findlib's manual page META(5) defines them:
//
//	file  ::= entry*
//	entry ::= "package" STRING "(" file ")"
//	        | NAME [ "(" ["-"] NAME { "," ["-"] NAME } ")" ] ( "=" | "+=" ) STRING

// maxPackageDepth is how deep packages may nest.
const maxPackageDepth = 100

// A metaPackage is a META file, or a package inside one.
type metaPackage struct {
	name        string
	definitions []definition
	packages    []*metaPackage
}

// A definition gives a value to a variable, or adds to it, when its predicates hold.
type definition struct {
	variable, value string
	predicates      []string // a negated one starts with "-"
	isAddition      bool
}

// applies reports whether d holds for a bytecode program that is built without threads.
func (d definition) applies() bool {
	return !slices.ContainsFunc(d.predicates, func(predicate string) bool {
		name, isNegated := strings.CutPrefix(predicate, "-")
		return (name == "byte") == isNegated
	})
}

// value returns that of a variable: the first of the assignments with the most predicates, then all
// additions, among the definitions that apply.
func (p *metaPackage) value(variable string) string {
	var assigned, added string
	mostPredicates := -1
	for _, d := range p.definitions {
		switch {
		case d.variable != variable || !d.applies():
		case d.isAddition:
			added += " " + d.value
		case len(d.predicates) > mostPredicates:
			assigned = d.value
			mostPredicates = len(d.predicates)
		}
	}
	return assigned + added
}

// list returns the words of a variable's value.
func (p *metaPackage) list(variable string) []string {
	return strings.Fields(strings.ReplaceAll(p.value(variable), ",", " "))
}

func parseMetaFile(path string) (*metaPackage, error) {
	file, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parseMeta(file)
}

func parseMeta(file *source.File) (main *metaPackage, err error) {
	defer source.Recover(&err)
	p := &metaParser{file: file}
	main = p.entries(0)
	if p.rest() != "" {
		p.fail("a name")
	}
	return main, nil
}

type metaParser struct {
	file   *source.File
	offset int
}

// rest passes over blanks and comments, and returns the text after them.
func (p *metaParser) rest() string {
	for {
		rest := strings.TrimLeft(p.file.Text[p.offset:], " \t\r\n\f")
		p.offset = len(p.file.Text) - len(rest)
		if !strings.HasPrefix(rest, "#") {
			return rest
		}
		comment, _, _ := strings.Cut(rest, "\n")
		p.offset += len(comment)
	}
}

func (p *metaParser) fail(expected string) {
	panic(source.Errorf(p.file.Span(p.offset, p.offset), "Syntax error in a META file: %s is expected here.", expected))
}

func (p *metaParser) accept(token string) bool {
	found := strings.HasPrefix(p.rest(), token)
	if found {
		p.offset += len(token)
	}
	return found
}

func (p *metaParser) expect(token string) {
	if !p.accept(token) {
		p.fail("'" + token + "'")
	}
}

// name returns "" if no name comes next.
func (p *metaParser) name() string {
	rest := p.rest()
	length := len(rest) - len(strings.TrimLeftFunc(rest, isNameCharacter))
	p.offset += length
	return rest[:length]
}

func isNameCharacter(r rune) bool {
	isLetter := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
	return isLetter || strings.ContainsRune("0123456789_.", r)
}

func (p *metaParser) quoted() string {
	p.expect(`"`)
	var value strings.Builder
	for i := p.offset; i < len(p.file.Text); i++ {
		switch c := p.file.Text[i]; {
		case c == '"':
			p.offset = i + 1
			return value.String()
		case c == '\\' && i+1 < len(p.file.Text):
			i++
		}
		value.WriteByte(p.file.Text[i])
	}
	p.fail("a string that ends")
	return ""
}

func (p *metaParser) entries(depth int) *metaPackage {
	if depth > maxPackageDepth {
		panic(source.Errorf(p.file.Span(p.offset, p.offset), "Packages nest too deeply here: the limit is %d.", maxPackageDepth))
	}
	all := &metaPackage{}
	for {
		switch name := p.name(); name {
		case "":
			return all
		case "package":
			all.packages = append(all.packages, p.subpackage(depth))
		default:
			all.definitions = append(all.definitions, p.definition(name))
		}
	}
}

func (p *metaParser) subpackage(depth int) *metaPackage {
	name := p.quoted()
	p.expect("(")
	inner := p.entries(depth + 1)
	p.expect(")")
	inner.name = name
	return inner
}

func (p *metaParser) definition(variable string) definition {
	d := definition{variable: variable}
	if p.accept("(") {
		d.predicates = append(d.predicates, p.predicate())
		for p.accept(",") {
			d.predicates = append(d.predicates, p.predicate())
		}
		p.expect(")")
	}
	d.isAddition = p.accept("+")
	p.expect("=")
	d.value = p.quoted()
	return d
}

func (p *metaParser) predicate() string {
	sign := ""
	if p.accept("-") {
		sign = "-"
	}
	name := p.name()
	if name == "" {
		p.fail("a predicate")
	}
	return sign + name
}
