package driver

import (
	"fmt"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/stored"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A graphMatch compares two graphs field by field, unexported fields too, and pairs their pointers.
type graphMatch struct {
	forward, backward map[uintptr]uintptr
	seen              map[string]bool // the structures met
}

// derived are the fields that are rebuilt on demand, or that only mean something in one context.
var derived = map[string]bool{
	"Type.image": true, "Type.mark": true, "Ident.Stamp": true, "Ident.path": true, "Path.members": true, "Path.applied": true,
}

// hasIdentity are the structures whose sharing has a meaning.
var hasIdentity = map[string]bool{
	"Type": true, "Ident": true, "Path": true, "Guess": true, "Privacy": true, "TagState": true, "sharedPresence": true, "Signature": true,
}

// representative follows the links that only lead to another node.
func representative(p reflect.Value) reflect.Value {
	name := p.Type().Elem().Name()
	for !p.IsNil() && (name == "Type" || name == "Guess" || name == "Privacy") && !p.Elem().FieldByName("link").IsNil() {
		p = p.Elem().FieldByName("link")
	}
	if name == "Guess" && !p.IsNil() && p.Elem().FieldByName("confirmed").Bool() {
		return reflect.Zero(p.Type())
	}
	return p
}

// difference returns the way to where a and b differ, or "".
func (m *graphMatch) difference(a, b reflect.Value) string {
	switch a.Kind() {
	case reflect.Pointer:
		return m.pointerDifference(representative(a), representative(b))
	case reflect.Interface:
		if a.IsNil() || b.IsNil() || a.Elem().Type() != b.Elem().Type() {
			return unless(a.IsNil() && b.IsNil(), " has another kind")
		}
		return m.difference(a.Elem(), b.Elem())
	case reflect.Struct:
		m.seen[a.Type().Name()] = true
		for i := range a.NumField() {
			name := a.Type().Name() + "." + a.Type().Field(i).Name
			if derived[name] {
				continue
			}
			if d := m.difference(a.Field(i), b.Field(i)); d != "" {
				return " " + name + d
			}
		}
		return ""
	case reflect.Slice:
		for i := range min(a.Len(), b.Len()) {
			if d := m.difference(a.Index(i), b.Index(i)); d != "" {
				return d
			}
		}
		return unless(a.Len() == b.Len(), " has another length")
	}
	return unless(fmt.Sprint(a) == fmt.Sprint(b), fmt.Sprintf(" is %v and not %v", b, a))
}

func (m *graphMatch) pointerDifference(a, b reflect.Value) string {
	name := a.Type().Elem().Name()
	if a.IsNil() || b.IsNil() || name == "File" {
		return unless(a.Pointer() == b.Pointer(), " is another pointer")
	}
	if hasIdentity[name] {
		if m.forward[a.Pointer()] != 0 || m.backward[b.Pointer()] != 0 {
			return unless(m.forward[a.Pointer()] == b.Pointer(), " is shared otherwise")
		}
		m.forward[a.Pointer()], m.backward[b.Pointer()] = b.Pointer(), a.Pointer()
	}
	return m.difference(a.Elem(), b.Elem())
}

func unless(ok bool, complaint string) string {
	if ok {
		return ""
	}
	return complaint
}

// checkRoundTrip restores a signature in another build, and reports whether it could be stored.
func checkRoundTrip(t *testing.T, name string, from, to *build, sig *types.Signature, seen map[string]bool) bool {
	writer := stored.NewWriter()
	if !from.standardEnvironment().Store(writer, sig) {
		return false
	}
	reader := stored.NewReader(writer.Written())
	for _, places := range writer.Places() {
		reader.AddPlaces(places)
	}
	restored := to.standardEnvironment().Restore(reader)
	m := &graphMatch{map[uintptr]uintptr{}, map[uintptr]uintptr{}, seen}
	if d := m.difference(reflect.ValueOf(sig), reflect.ValueOf(restored)); d != "" {
		t.Errorf("%s:%s", name, d)
	}
	return true
}

func TestSignaturesSurviveStoring(t *testing.T) {
	o := Options{Edition: source.OCaml53, KeepWeak: true}
	seen, other := map[string]bool{}, newBuild(o)
	library := newBuild(o)
	library.libraryFromSource = true
	for _, name := range stdlib.Units(o.Edition) {
		library.types.HasUnit(name)
		if !checkRoundTrip(t, name, library, other, library.units[name].signature, seen) {
			t.Errorf("%s cannot be stored", name)
		}
	}
	for _, folder := range []string{"objects", "modules", "language", "records", "modclass"} {
		programs, _ := filepath.Glob("../../../testdata/cases/" + folder + "/*ml")
		for _, program := range programs {
			a := newAttempt(func(b *build) *Result {
				b.list(must(source.ReadFile(program)).In(o.Edition))
				b.implement(b.listed[0])
				return nil
			}, o, false)
			if a.err == nil && !checkRoundTrip(t, program, a.build, other, a.listed[0].signature, seen) {
				t.Logf("%s cannot be stored", program)
			}
		}
	}
	for _, name := range []string{
		"Functor", "Alias", "NamedModuleType", "Extension", "Class", "ClassTypeDecl", "NamedClassType", "ClassArrow", "InstanceVar", "Primitive",
		"Poly", "Package", "Fields", "Privacy", "RowName", "Variant", "TagState", "Guess", "Record", "Presence", "FieldDecl",
	} {
		if !seen[name] {
			t.Errorf("no signature had a %s", name)
		}
	}
}

func TestSignatureWithAWeakVariableIsNotStored(t *testing.T) {
	b := newBuild(Options{Edition: source.OCaml413, KeepWeak: true})
	b.program([]*source.File{source.NewFile("main.ml", "let r = ref []")})
	if b.standard.Store(stored.NewWriter(), b.listed[0].signature) {
		t.Error("it was stored")
	}
}

func TestSignatureOfAVeryDeepTypeIsNotStored(t *testing.T) {
	text := "let f0 x = [x]"
	for i := range 15 {
		text += fmt.Sprintf(" let f%d x = f%d (f%[2]d x)", i+1, i)
	}
	_, kept := rebuild(t, sources{"main.ml": "let _ = A.f0", "a.ml": text}.setup(), newMemoryCache())
	if kept != "" {
		t.Errorf("it stored %s", kept)
	}
}
