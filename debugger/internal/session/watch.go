package session

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// This file chooses what to watch. assignment.go sees it change.

// A watch is one cell: a field or an element of one block, or one local reference.
type watch struct {
	name string
	typ  *types.Type
	env  *types.Env

	field     int
	isElement bool
	note      dialect.Note
	// An object is known by its identity, and any other block by its trail.
	identity heap.Value
	trail    *timeline.Trail
	local    *localCell

	condition *watchCondition // or nil
	// letsPass, unless nil, may deal with an assignment that is about to be made, and so save a pause.
	letsPass func() bool
	seesSets bool // what a `set` does to the cell is a hit too
}

// outlastsRun reports whether a watch still means something in the next run.
func (w *watch) outlastsRun() bool { return w.trail == nil && w.local == nil }

// ParseWatch finds the cell that WatchTarget reads in a text.
func (s *Session) ParseWatch(f *Frame, text string) (*Watchable, error) {
	owner, field, err := s.WatchTarget(f, text)
	if err != nil {
		return nil, err
	}
	return s.FindWatchable(f, owner, field)
}

// WatchTarget reads EXPR.x as a value and the name of one of its fields, and EXPR.(i) as an
// array and an index in digits. A lone name may be an instance variable of self. Anything else
// is a reference, with or without its "!".
func (s *Session) WatchTarget(f *Frame, text string) (owner *Expression, field string, err error) {
	if array, index, isElement := splitElement(text); isElement {
		return s.elementTarget(f, array, index)
	}
	if reference, isRead := strings.CutPrefix(text, "!"); isRead && isName(reference) {
		text = reference
	}
	if dot := strings.LastIndexByte(text, '.'); dot > 0 && isName(text[dot+1:]) && !isModulePath(text[:dot]) {
		owner, err = s.CompileSubject(f, text[:dot])
		return owner, text[dot+1:], err
	}
	if self := s.Self(f); self != nil && slices.ContainsFunc(f.classVariables(), func(v code.ClassVariable) bool {
		return v.Name == text && !v.Anonymous
	}) {
		return self, text, nil
	}
	owner, err = s.CompileSubject(f, text)
	return owner, "contents", err
}

// splitElement reads ARRAY.(INDEX). After the name of a module, the same signs open it.
func splitElement(text string) (array, index string, isElement bool) {
	words, depth := syntax.Words(source.NewFile("", text)), 0
	for i, word := range slices.Backward(words) {
		switch word.Span.Text() {
		case ")":
			depth++
		case "(":
			depth--
		}
		if depth > 0 {
			continue
		}
		if i < 2 || i == len(words)-1 || words[i-1].Span.Text() != "." {
			break
		}
		array = text[:words[i-1].Span.Start]
		return array, text[word.Span.Start:], !isModulePath(array)
	}
	return "", "", false
}

func (s *Session) elementTarget(f *Frame, array, index string) (owner *Expression, digits string, err error) {
	owner, err = s.CompileSubject(f, array)
	if err != nil {
		return nil, "", err
	}
	digits = strings.Trim(index, "() ")
	if _, isDigits := parseIndex(digits); isDigits {
		return owner, digits, nil
	}
	number, err := s.Compile(f, index)
	if err != nil {
		return nil, "", err
	}
	err = s.with(f, number, func(p *show.Printer, v show.Value) error {
		if v.Type == nil || types.BuiltinOf(p.Env.Expand(v.Type)) != types.Int {
			return fmt.Errorf("the index %s must have type int", index)
		}
		digits = fmt.Sprint(v.Word.Int())
		return nil
	})
	return owner, digits, err
}

func parseIndex(field string) (index int, isIndex bool) {
	index, err := strconv.Atoi(field)
	return index, err == nil
}

func isName(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '\''
	})
}

func isModulePath(text string) bool {
	return !slices.ContainsFunc(strings.Split(text, "."), func(name string) bool {
		return !isName(name) || !unicode.IsUpper([]rune(name)[0])
	})
}

// A Watchable is a cell that has been found fit to watch.
type Watchable struct {
	What  string
	watch watch
	owner *Expression
	frame *Frame
}

// FindWatchable checks that a field of a value, or the element whose index it spells, can be
// watched. The result is valid until the next motion.
func (s *Session) FindWatchable(f *Frame, owner *Expression, field string) (*Watchable, error) {
	m := s.timeline.Machine
	w, born := &Watchable{owner: owner, frame: f}, m.NextIdentity
	err := s.with(f, owner, func(p *show.Printer, v show.Value) (err error) {
		w.watch = watch{name: field, env: p.Env}
		if index, isIndex := parseIndex(field); isIndex {
			w.watch.name = fmt.Sprintf("%s.(%d)", owner.text, index)
			w.What = "on " + w.watch.name
			return findElement(&w.watch, p, v, index)
		}
		if owner.isCell && v.Type == nil && field == "contents" {
			w.What = "on " + owner.text + ".contents"
			return nil
		}
		class := m.ClassOf(v.Word)
		if v.Flat || class == nil {
			w.What = "on " + owner.text + "." + field
			return findRecordField(&w.watch, p.Env, s.unseal(p.Env, v.Type))
		}
		w.watch.identity = m.Field(v.Word, 1)
		if w.watch.identity.Int() >= born.Int() {
			return timeline.ErrFresh
		}
		w.What = fmt.Sprintf("on @%d.%s", w.watch.identity.Int(), field)
		return s.findVariable(&w.watch, class, v)
	})
	if err == nil {
		w.watch.local = s.findLocalCell(f, owner)
	}
	return w, err
}

func findElement(w *watch, p *show.Printer, array show.Value, index int) error {
	if array.Type == nil || types.BuiltinOf(p.Env.Expand(array.Type)) != types.Array {
		return errors.New("only the elements of an array can be watched by index")
	}
	if length := p.Heap.Length(array.Word); index < 0 || index >= length {
		return fmt.Errorf("there is no element %d: the array has %d", index, length)
	}
	w.field = index
	w.isElement = true
	w.typ = p.Env.Expand(array.Type).Desc().(*types.Constr).Args[0]
	return nil
}

func (s *Session) findVariable(w *watch, class *dispatch.Class, object show.Value) error {
	var names []string
	for i, v := range slices.Backward(class.Variables) {
		names = append(names, v.Name)
		if v.Name == w.name && v.Mutable {
			w.note = s.variableNote(class, v)
			w.field, w.typ = code.FirstVariable+i, s.trueVariableType(object, v)
			return nil
		}
	}
	if slices.Contains(names, w.name) {
		return fmt.Errorf("the instance variable %s is not mutable", w.name)
	}
	return fmt.Errorf("the object has no instance variable %s; it has %s", w.name, listOrNone(names))
}

var errNoCell = errors.New("only an instance variable, a field of a record, an element of an array or a reference can be watched")

func findRecordField(w *watch, env *types.Env, typ *types.Type) error {
	var decl *types.TypeDecl
	if typ != nil {
		_, _, decl = env.ConcreteDecl(typ)
	}
	if decl == nil || decl.Kind != types.RecordType {
		return errNoCell
	}
	var names []string
	for i, field := range decl.Fields {
		names = append(names, field.Name)
		if field.Name != w.name {
			continue
		}
		if !field.Mutable {
			return fmt.Errorf("the field %s is not mutable", w.name)
		}
		w.field, w.typ = i, field.Type
		if decl.Layout == types.ExtensionRecord {
			w.field++
		}
		if name, ok := env.Expand(typ).Desc().(*types.Constr); ok {
			w.typ, _ = env.Apply(decl.Params, field.Type, name.Args)
		}
		return nil
	}
	if w.name == "contents" { // the user has named no field
		return errNoCell
	}
	return fmt.Errorf("the record has no field %s; it has %s", w.name, listOrNone(names))
}

func listOrNone(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ", ")
}

// WatchIf stops after the assignments to a cell that a trigger admits. A watch has no message.
func (s *Session) WatchIf(target *Watchable, trigger Trigger) (*Breakpoint, error) {
	b, err := s.newWatch(target)
	if err != nil {
		return nil, err
	}
	err = b.setTrigger(Trigger{Condition: trigger.Condition, Hits: trigger.Hits})
	if err == nil && trigger.Condition != "" {
		b.watch.condition, err = s.compileWatchCondition(b.watch, target.frame, trigger.Condition)
	}
	if err != nil {
		s.remove(b)
		return nil, err
	}
	return s.add(b), nil
}

// newWatch makes a watch, which is not yet set. It follows its block until it is removed.
func (s *Session) newWatch(target *Watchable) (*Breakpoint, error) {
	w := target.watch
	if w.local == nil && !w.identity.IsInt() {
		var err error
		w.trail, err = s.follow(target.frame, target.owner)
		if err != nil {
			return nil, err
		}
	}
	return &Breakpoint{Kind: AtWatch, What: target.What, watch: &w}, nil
}

// follow starts the trail of the block that an expression gives in a frame.
func (s *Session) follow(f *Frame, e *Expression) (*timeline.Trail, error) {
	return s.timeline.Follow(func() (heap.Value, error) {
		v, err := e.compute(f)
		return v.Word, err
	})
}
