package prot

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

// This file puts types into words, for messages, check -i and the debugger.

// spell prints a type on one line. With brief, it is cut down to the size of a message.
func spell(env *types.Env, k kind, brief bool) string {
	params, _ := generated(k)
	paramDocs, docs := printer.New(env).Together(params, k.parts()[len(params):], brief)
	var whole []layout.Doc
	for _, param := range paramDocs {
		whole = append(whole, param, " -> ")
	}
	switch k := k.(type) {
	case simple:
		whole = docs
	case complete:
		whole = append(whole, "Obj(", k.interfaces(docs), ")")
	case *template:
		whole = append(whole, k.doc(docs))
	case *generator:
		whole = append(whole, k.result.doc(docs))
	}
	return layout.RenderCounting(whole, layout.Unlimited, func() { env.Ctx().Budget.Spend(1) })
}

// doc prints a template, given its printed parts.
func (t *template) doc(parts []layout.Doc) layout.Doc {
	if t.isClass {
		return []layout.Doc{"Cl(", t.interfaces(parts), ", ", spellSet(t.defined), ", ", spellSet(t.public), ")"}
	}
	return []layout.Doc{"Prot(", t.interfaces(parts), ", ", spellSet(t.defined), ")"}
}

// interfaces prints the methods and then the public type.
func (t *template) interfaces(parts []layout.Doc) layout.Doc {
	var methods []layout.Doc
	for i, label := range t.labels() {
		methods = append(methods, []layout.Doc{label, " : ", parts[i]})
	}
	return []layout.Doc{"(", layout.Join(methods, "; "), "), ", parts[len(methods)]}
}

func spellSet(labels labelSet) string { return "{" + strings.Join(sorted(labels), ", ") + "}" }

// baseName returns the name of a base type, or "" for any other.
func baseName(t *types.Type) string {
	if base := types.BuiltinOf(t); base != 0 {
		return base.String()
	}
	return ""
}

// A spelling is a type that is spelt on demand.
type spelling struct {
	env  *types.Env
	kind kind
}

func (s spelling) String() string { return spell(s.env, s.kind, false) }

// noteOf tells the debugger how to show a value of a type.
func noteOf(env *types.Env, k kind) dialect.Note {
	note := dialect.Note{Type: spelling{env, k}}
	switch k := k.(type) {
	case simple:
		note.Words = dialect.WordsOf(baseName(env.Expand(k.Type)))
	case *template:
		note.Summary = k.summary()
	}
	return note
}

// summary lists the methods of a prototype or a class, as in <class abstract a; public b; c>.
func (t *template) summary() string {
	var members []string
	for _, label := range t.labels() {
		member := label
		if !t.defined[label] {
			member = "abstract " + member
		}
		if t.public[label] {
			member = "public " + member
		}
		members = append(members, member)
	}
	return "<" + strings.TrimSpace(t.noun()+" "+strings.Join(members, "; ")) + ">"
}

func (t *template) methodNotes(env *types.Env) dialect.MethodNotes {
	return func(name string) dialect.Note {
		if !t.has(name) {
			return dialect.Note{}
		}
		return noteOf(env, simple{t.methods[name]})
	}
}
