package convert

// This file writes types in ML's syntax.

import (
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
)

// String writes t briefly, for a message. Parts that lie deep or far are left out.
func (t *Type) String() string {
	const depth, longest = 6, 400
	w := typeWriter{longest: longest}
	w.write(t, depth, false)
	return w.text.String()
}

// Signature writes t as an interface would: its variables are named in order, and a part
// that must be shared has an alias. Only a huge type is cut short.
func (t *Type) Signature() string {
	const depth, longest = 100, 4000
	aliased := map[*Type]bool{}
	var w typeWriter
	for range 2 { // the first time finds what needs an alias
		w = typeWriter{longest: longest, aliased: aliased, names: map[*Type]string{}, met: map[*Type]bool{}}
		w.write(t, depth, false)
	}
	return w.text.String()
}

type typeWriter struct {
	text    strings.Builder
	longest int // the length past which parts are left out
	// The maps are nil in a brief text.
	names   map[*Type]string
	aliased map[*Type]bool
	met     map[*Type]bool // the parts that need an alias if they come again
}

func (w *typeWriter) isBrief() bool { return w.names == nil }

// isFull reports whether there is no room even to close what has been opened.
func (w *typeWriter) isFull() bool { return w.text.Len() >= 2*w.longest }

func (w *typeWriter) put(texts ...string) {
	for _, text := range texts {
		w.text.WriteString(text[:min(len(text), 2*w.longest-w.text.Len())])
	}
}

func (w *typeWriter) nameOf(t *Type) string {
	const letters = 26
	if w.names[t] == "" {
		n := len(w.names)
		w.names[t] = "'" + string(rune('a'+n%letters))
		if n >= letters {
			w.names[t] += strconv.Itoa(n / letters)
		}
	}
	return w.names[t]
}

func (w *typeWriter) write(t *Type, depth int, operand bool) {
	t = t.resolved()
	switch {
	case depth == 0 || w.text.Len() > w.longest:
		w.put("...")
	case w.isBrief():
		w.writeShape(t, depth, operand)
	case t.kind == code.TypeVariable || t.kind == code.MethodVariable:
		w.put(w.nameOf(t))
	case w.met[t]:
		w.aliased[t] = true
		w.put(w.nameOf(t))
	case w.aliased[t]:
		w.met[t] = true
		w.put("(")
		w.writeShape(t, depth, false)
		w.put(" as ", w.nameOf(t), ")")
	default:
		w.met[t] = true
		w.writeShape(t, depth, operand)
		w.met[t] = t.isOpenRow()
	}
}

func (t *Type) isOpenRow() bool {
	if t.kind == code.TagsType {
		return t.row.isVariable()
	}
	return t.kind == code.ObjectType && len(t.args) > len(t.labels)
}

func (w *typeWriter) writeShape(t *Type, depth int, operand bool) {
	if operand && (t.kind == code.FunctionType || t.kind == code.TupleType) {
		w.put("(")
		defer w.put(")")
	}
	switch {
	case t.kind == code.FunctionType:
		w.writeFunction(t, depth)
		return
	case t.kind == code.TupleType:
		w.writeArgs(t, " * ", depth)
	case t.kind == code.ObjectType && t.name == "":
		w.writeMethods(t, depth)
	case t.kind == code.ObjectType:
	case t.kind == code.TagsType:
		w.writeTags(t, depth)
	case len(t.args) == 1:
		w.writeArgs(t, "", depth)
		w.put(" ")
	case len(t.args) > 1:
		w.put("(")
		w.writeArgs(t, ", ", depth)
		w.put(") ")
	}
	w.put(t.name)
}

func (w *typeWriter) writeArgs(t *Type, separator string, depth int) {
	for i := 0; i < len(t.args) && !w.isFull(); i++ {
		if i > 0 {
			w.put(separator)
		}
		w.write(t.args[i], depth-1, true)
	}
}

func (w *typeWriter) writeFunction(t *Type, depth int) {
	param := t.args[0].resolved()
	if t.name != "" {
		w.put(t.name, ":")
	}
	if !w.isBrief() && strings.HasPrefix(t.name, "?") && param.kind == code.OptionType {
		param = param.args[0]
	}
	w.write(param, depth-1, param.Kind() == code.FunctionType)
	w.put(" -> ")
	w.write(t.args[1], depth, false)
}

func (w *typeWriter) writeMethods(t *Type, depth int) {
	w.put("<")
	for i := 0; i < len(t.args) && !w.isFull(); i++ {
		if i > 0 {
			w.put(";")
		}
		if i == len(t.labels) {
			w.put(" ..")
			break
		}
		w.put(" ", t.labels[i], " : ")
		w.write(t.args[i], depth-1, false)
	}
	w.put(" >")
}

func (w *typeWriter) writeTags(t *Type, depth int) {
	bounded := !t.row.open && t.row.isVariable()
	switch {
	case t.row.open:
		w.put("[>")
	case bounded:
		w.put("[<")
	default:
		w.put("[")
	}
	var required []string
	for i := 0; i < len(t.labels) && !w.isFull(); i++ {
		if i > 0 {
			w.put(" |")
		}
		w.put(" `", t.labels[i])
		if t.row.tags[i]&code.TagHasArgument != 0 {
			w.put(" of ")
			w.write(t.args[i], depth-1, false)
		}
		if bounded && t.row.tags[i]&code.TagIsOptional == 0 {
			required = append(required, " `", t.labels[i])
		}
	}
	if len(required) > 0 {
		w.put(" >")
		w.put(required...)
	}
	w.put(" ]")
}
