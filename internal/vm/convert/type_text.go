package convert

// This file writes types in ML's syntax.

import (
	"strings"

	"github.com/omlvm/omlvm/internal/code"
)

// String writes t in ML's syntax. Parts that lie deep or far are left out.
func (t *Type) String() string {
	const depth = 6
	var text strings.Builder
	t.write(&text, depth, false)
	return text.String()
}

func (t *Type) write(text *strings.Builder, depth int, operand bool) {
	const longest = 400
	t = t.resolved()
	if depth == 0 || text.Len() > longest {
		text.WriteString("...")
		return
	}
	if operand && (t.kind == code.FunctionType || t.kind == code.TupleType) {
		text.WriteString("(")
		defer text.WriteString(")")
	}
	join := func(separator string) {
		for i, arg := range t.args {
			if i > 0 {
				text.WriteString(separator)
			}
			arg.write(text, depth-1, true)
		}
	}
	switch {
	case t.kind == code.FunctionType:
		if t.name != "" {
			text.WriteString(t.name + ":")
		}
		t.args[0].write(text, depth-1, t.args[0].Kind() == code.FunctionType)
		text.WriteString(" -> ")
		t.args[1].write(text, depth, false)
		return
	case t.kind == code.TupleType:
		join(" * ")
	case t.kind == code.ObjectType && t.name == "":
		t.writeMethods(text, depth)
	case t.kind == code.ObjectType:
	case t.kind == code.TagsType:
		t.writeTags(text, depth)
	case len(t.args) == 1:
		join("")
		text.WriteString(" ")
	case len(t.args) > 1:
		text.WriteString("(")
		join(", ")
		text.WriteString(") ")
	}
	text.WriteString(t.name)
}

func (t *Type) writeMethods(text *strings.Builder, depth int) {
	text.WriteString("<")
	for i, arg := range t.args {
		if i > 0 {
			text.WriteString(";")
		}
		if i == len(t.labels) {
			text.WriteString(" ..")
			break
		}
		text.WriteString(" " + t.labels[i] + " : ")
		arg.write(text, depth-1, false)
	}
	text.WriteString(" >")
}

func (t *Type) writeTags(text *strings.Builder, depth int) {
	var required []string
	for i, name := range t.labels {
		if t.row.tags[i]&code.TagIsOptional == 0 {
			required = append(required, "`"+name)
		}
	}
	bounded := len(required) < len(t.labels)
	switch {
	case t.row.open:
		text.WriteString("[>")
	case bounded:
		text.WriteString("[<")
	default:
		text.WriteString("[")
	}
	for i, name := range t.labels {
		if i > 0 {
			text.WriteString(" |")
		}
		text.WriteString(" `" + name)
		if t.row.tags[i]&code.TagHasArgument != 0 {
			text.WriteString(" of ")
			t.args[i].write(text, depth-1, false)
		}
	}
	if bounded && len(required) > 0 {
		text.WriteString(" > " + strings.Join(required, " "))
	}
	text.WriteString(" ]")
}
