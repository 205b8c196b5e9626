package prot_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// This file makes random programs. They are well typed by construction: the generator
// keeps the labels of each prototype, and takes only the steps that the rules allow.
// They end, because a method sends only labels that come before its own in the alphabet.

// The label that self may send publicly. It is always an integer, and every instance shows it.
const alwaysPublic = "a"

func allLabels() []string { return []string{alwaysPublic, "b", "c", "d", "e", "f"} }

// A sort is the type of a method.
type sort int

const (
	intSort sort = iota
	stringSort
	functionSort // int -> int
	selfSort
	sortCount
)

// A template is the text of a prototype or a class, with its type.
type template struct {
	text            string
	isClass         bool
	sorts           map[string]sort
	defined, public map[string]bool
}

func emptyTemplate(isClass bool) template {
	return template{isClass: isClass, sorts: map[string]sort{}, defined: map[string]bool{}, public: map[string]bool{}}
}

func (t template) clone() template {
	return template{t.text, t.isClass, maps.Clone(t.sorts), maps.Clone(t.defined), maps.Clone(t.public)}
}

func (t template) has(label string) bool {
	_, found := t.sorts[label]
	return found
}

// A receiver is a variable of type Obj, to which the labels before limit may be sent.
type receiver struct {
	name, limit string
	sorts       map[string]sort
}

// A scope is what an expression may name.
type scope struct {
	ints      []string
	receivers []receiver
	templates []template
	depth     int
}

func (s scope) deeper() scope {
	s.depth--
	return s
}

func with[T any](list []T, more T) []T { return append(slices.Clip(list), more) }

type generator struct {
	*rand.Rand
	names int
	// carelessness is the chance, in a thousand, that a premise of a rule is ignored.
	carelessness int
	// used counts the forms that have been generated.
	used map[string]int
}

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func pick[T any](g *generator, choices []T) T { return choices[g.IntN(len(choices))] }

// allows reports whether a step with this premise may be taken.
func (g *generator) allows(premise bool) bool { return premise || g.IntN(1000) < g.carelessness }

// label returns a label that meets a premise, or "".
func (g *generator) label(premise func(label string) bool) string {
	labels := slices.DeleteFunc(allLabels(), func(label string) bool { return !g.allows(premise(label)) })
	if len(labels) == 0 {
		return ""
	}
	return pick(g, labels)
}

func (g *generator) program() string {
	var text strings.Builder
	s := scope{depth: 3}
	for range 4 {
		name, param := g.name("p"), g.name("x")
		inner := s
		inner.ints = with(s.ints, param)
		t := g.template(inner, g.IntN(2) == 0)
		fmt.Fprintf(&text, "let %s %s = %s\n", name, param, t.text)
		t.text = fmt.Sprintf("(%s %d)", name, g.IntN(9))
		s.templates = with(s.templates, t)
	}
	for range 3 {
		instance, shown := g.instance(s)
		text.WriteString("let o = " + instance + "\n")
		for _, label := range slices.Sorted(maps.Keys(shown)) {
			fmt.Fprintf(&text, "let () = print_string \" \"; %s\n", g.observation("o", label, shown, s))
		}
	}
	return text.String()
}

// observation prints what a public method gives.
func (g *generator) observation(object, label string, shown map[string]sort, s scope) string {
	switch shown[label] {
	case stringSort:
		return fmt.Sprintf("print_string %s#%s", object, label)
	case functionSort:
		return fmt.Sprintf("print_int (%s#%s %s)", object, label, g.integer(scope{depth: 1}))
	case selfSort:
		next := pick(g, slices.Sorted(maps.Keys(shown)))
		if s.depth <= 0 {
			next = alwaysPublic
		}
		return g.observation(object+"#"+label, next, shown, s.deeper())
	}
	return fmt.Sprintf("print_int %s#%s", object, label)
}

// instance completes a template and instantiates it. It returns the public methods too.
func (g *generator) instance(s scope) (text string, shown map[string]sort) {
	t := g.template(s, g.IntN(2) == 0)
	if !t.has(alwaysPublic) && !t.isClass {
		t.text = "(" + t.text + " + {" + alwaysPublic + "})"
	}
	members := "inherit " + t.text
	self := g.name("s")
	t.sorts[alwaysPublic] = intSort
	if t.isClass && !t.defined[alwaysPublic] {
		members += g.member(s, t, self, alwaysPublic)
	}
	shown = map[string]sort{}
	for _, label := range slices.Sorted(maps.Keys(t.sorts)) {
		switch {
		case g.allows(t.defined[label]):
		case t.isClass:
			members += g.member(s, t, self, label)
		default:
			t = g.redefined(s, t, label)
		}
		if label == alwaysPublic || t.public[label] || g.IntN(4) > 0 {
			shown[label] = t.sorts[label]
			members += " public " + label
		}
	}
	if t.isClass {
		return fmt.Sprintf("(new object (%s) %s end)", self, members), shown
	}
	return fmt.Sprintf("(new {%s} %s)", strings.Join(slices.Sorted(maps.Keys(shown)), ", "), t.text), shown
}

// template returns an atom, whose type the caller may change.
func (g *generator) template(s scope, isClass bool) template {
	var t template
	named := slices.DeleteFunc(slices.Clone(s.templates), func(t template) bool { return !g.allows(t.isClass == isClass) })
	switch {
	case len(named) > 0 && g.IntN(3) > 0:
		t = pick(g, named).clone()
	case isClass:
		t = g.class(s)
	default:
		t = g.prototype(s)
	}
	for range g.IntN(max(s.depth, 0) + 2) {
		t = g.operate(s.deeper(), t)
	}
	return t
}

// add gives a template a new label.
func (g *generator) add(t template, label string) {
	t.sorts[label] = intSort
	if label != alwaysPublic && g.IntN(2) == 0 {
		t.sorts[label] = sort(g.IntN(int(sortCount)))
	}
}

func (g *generator) prototype(s scope) template {
	t := emptyTemplate(false)
	for range 1 + g.IntN(4) {
		g.add(t, pick(g, allLabels()))
	}
	var components []string
	for _, label := range slices.Sorted(maps.Keys(t.sorts)) {
		if g.IntN(6) == 0 {
			components = append(components, label)
			continue
		}
		self := g.name("s")
		t.defined[label] = true
		components = append(components, fmt.Sprintf("%s = ς(%s) %s", label, self, g.body(s, self, label, t.sorts)))
	}
	t.text = "[" + strings.Join(components, "; ") + "]"
	return t
}

func (g *generator) class(s scope) template {
	t := emptyTemplate(true)
	self := g.name("s")
	members := ""
	for range 2 + g.IntN(5) {
		label := pick(g, allLabels())
		switch choice := g.IntN(8); {
		case choice == 0 && g.allows(!t.has(label)):
			g.add(t, label)
			members += " abstract " + label
		case choice == 1 && t.has(label):
			t.public[label] = true
			members += " public " + label
		case choice == 2:
			if original := g.copyTo(t, label); original != "" {
				g.used["rename"]++
				members += " rename " + original + " as " + label
			}
		case choice <= 4 && s.depth > 0:
			if parent := g.template(s.deeper(), true); g.merge(t, &parent) {
				g.used["inherit"]++
				members += " inherit " + parent.text
			}
		default:
			members += g.member(s, t, self, label)
		}
	}
	t.text = fmt.Sprintf("object (%s)%s end", self, members)
	return t
}

// member defines a method of a class.
func (g *generator) member(s scope, t template, self, label string) string {
	if !t.has(label) {
		g.add(t, label)
	}
	t.defined[label] = true
	return " method " + label + " = " + g.body(s, self, label, t.sorts)
}

// redefined defines a method in a prototype, or in an heir of a class.
func (g *generator) redefined(s scope, t template, label string) template {
	self := g.name("s")
	if t.isClass {
		t.text = fmt.Sprintf("object (%s) inherit %s%s end", self, t.text, g.member(s, t, self, label))
		return t
	}
	t.defined[label] = true
	t.text = fmt.Sprintf("(%s.%s <- ς(%s) %s)", t.text, label, self, g.body(s, self, label, t.sorts))
	return t
}

// copyTo copies a definition to a label, and returns where it is from, or "".
func (g *generator) copyTo(t template, target string) (original string) {
	original = g.label(func(label string) bool {
		fits := !t.has(target) && target != alwaysPublic || t.has(target) && t.sorts[target] == t.sorts[label]
		return t.defined[label] && fits
	})
	if original == "" || original > target {
		return ""
	}
	t.sorts[target] = t.sorts[original]
	t.defined[target] = true
	return original
}

// merge adds other to t, once it has hidden the methods whose types differ. It fails if it cannot.
func (g *generator) merge(t template, other *template) bool {
	for _, label := range slices.Sorted(maps.Keys(other.sorts)) {
		if g.allows(!t.has(label) || t.sorts[label] == other.sorts[label]) {
			continue
		}
		if !other.defined[label] || other.public[label] {
			return false
		}
		*other = g.hidden(*other, label)
	}
	maps.Copy(t.sorts, other.sorts)
	maps.Copy(t.defined, other.defined)
	maps.Copy(t.public, other.public)
	return true
}

func (g *generator) hidden(t template, label string) template {
	g.used["hide"]++
	delete(t.sorts, label)
	delete(t.defined, label)
	t.text += ` \ {` + label + "}"
	return t
}

// operate applies one operation to a template, if its premises allow.
func (g *generator) operate(s scope, t template) template {
	label := pick(g, allLabels())
	switch choice := g.IntN(9); {
	case choice <= 1 && g.allows(t.defined[label] && !t.public[label]):
		return g.hidden(t, label)
	case choice == 2 && g.allows(t.defined[label]):
		g.used["forget"]++
		delete(t.defined, label)
		t.text += " / {" + label + "}"
	case choice == 3 && g.allows(t.has(label)):
		g.used["define"]++
		return g.redefined(s, t, label)
	case choice == 4 && g.allows(t.defined[label]):
		g.used["choose"]++
		name, value := g.name("p"), t.text
		t.text = name
		t.text = fmt.Sprintf("(let %s = %s in if %s < 5 then %[1]s else %[4]s)", name, value, g.integer(s), g.redefined(s, t, label).text)
	case !t.isClass:
		return g.operateOnPrototype(s, t, label)
	}
	return t
}

func (g *generator) operateOnPrototype(s scope, t template, label string) template {
	switch choice := g.IntN(4); {
	case choice == 0 && g.allows(!t.has(label)):
		g.used["add"]++
		g.add(t, label)
		t.text += " + {" + label + "}"
	case choice == 1:
		if original := g.copyTo(t, label); original != "" {
			g.used["copy"]++
			t.text += " @ (" + label + " = " + original + ")"
		}
	case choice == 2 && s.depth > 0:
		g.used["merge with itself"]++
		name := g.name("p")
		other := t.clone()
		other.text = name
		if other.defined[label] {
			other.text += " / {" + label + "}"
		}
		t.text = fmt.Sprintf("(let %s = %s in %[1]s ++ %[3]s)", name, t.text, other.text)
	case s.depth > 0:
		if other := g.template(s.deeper(), false); g.merge(t, &other) {
			g.used["merge"]++
			t.text = "(" + t.text + " ++ " + other.text + ")"
		}
	}
	return t
}

// body returns the body of a method, as an atom.
func (g *generator) body(s scope, self, label string, sorts map[string]sort) string {
	own := receiver{self, label, maps.Clone(sorts)}
	s.receivers = with(s.receivers, own)
	s.depth = min(s.depth+1, 2)
	switch sorts[label] {
	case stringSort:
		return fmt.Sprintf(`("%s" ^ string_of_int %s)`, g.name(label), g.integer(s))
	case functionSort:
		param := g.name("x")
		s.ints = with(s.ints, param)
		return fmt.Sprintf(`(print_string "%s"; fun %s -> %s)`, g.name(label), param, g.integer(s))
	case selfSort:
		return g.updated(s, own)
	}
	return g.integer(s)
}

// updated returns a receiver, or a copy of it with a method replaced.
func (g *generator) updated(s scope, r receiver) string {
	label := g.label(func(label string) bool { return template{sorts: r.sorts}.has(label) })
	if s.depth <= 0 {
		return r.name
	}
	g.used["update"]++
	// The new body runs as that label, so that it may send only what that label may.
	s.receivers = slices.Clone(s.receivers)
	for i := range s.receivers {
		s.receivers[i].limit = min(s.receivers[i].limit, label)
	}
	s.depth -= 2
	self := g.name("s")
	return fmt.Sprintf("(%s.%s <- ς(%s) %s)", r.name, label, self, g.body(s, self, label, r.sorts))
}

// integer returns an atom of type int.
func (g *generator) integer(s scope) string {
	switch choice := g.IntN(12); {
	case choice <= 5 && len(s.receivers) > 0 && s.depth >= 0:
		return g.send(s.deeper())
	case choice <= 7 && s.depth > 0:
		return fmt.Sprintf("(%s %s %s)", g.integer(s.deeper()), pick(g, []string{"+", "-"}), g.integer(s.deeper()))
	case choice == 8 && s.depth > 0:
		return fmt.Sprintf(`(print_string "%s"; %s)`, g.name("_"), g.integer(s.deeper()))
	case choice == 9 && s.depth > 1:
		g.used["nested instance"]++
		s.depth = -1
		instance, _ := g.instance(s)
		return instance + "#" + alwaysPublic
	case choice <= 10 && len(s.ints) > 0:
		return pick(g, s.ints)
	}
	return fmt.Sprint(g.IntN(10))
}

// send returns an integer that some receiver in scope gives.
func (g *generator) send(s scope) string {
	i := g.IntN(len(s.receivers))
	r := s.receivers[i]
	label := g.label(func(label string) bool {
		return template{sorts: r.sorts}.has(label) && (r.sorts[label] == intSort || r.sorts[label] == functionSort) && label < r.limit
	})
	if label == "" || label >= r.limit {
		return fmt.Sprint(g.IntN(10))
	}
	if i < len(s.receivers)-1 {
		g.used["send to an outer self"]++
	}
	target := r.name
	if g.IntN(3) == 0 {
		s.depth++
		target = g.updated(s, r)
		s.depth--
	}
	switch {
	case r.sorts[label] == functionSort:
		return fmt.Sprintf("(%s.%s %s)", target, label, g.integer(s))
	case label == alwaysPublic && g.IntN(2) == 0:
		g.used["public send to self"]++
		return target + "#" + label
	}
	return target + "." + label
}
