package convert

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const declarations = `
type point = { x : float; y : float }
type 'a box = { contents : 'a }
type colour = Red
type shape = Dot
type 'a tree = Leaf | Node of 'a tree * 'a | Named of { inner : 'a tree }
type metres = Metres of float [@@unboxed]
type label = { text : string } [@@unboxed]
module Twin = struct type 'a box = { contents : 'a } end
`

type variant struct {
	Name string
	Args []any
}

// compiled returns a program with a function, named by a letter, that takes each of some types.
func compiled(t *testing.T, written ...string) *code.Program {
	t.Helper()
	text := declarations
	for i, typ := range written {
		text += "let " + string(rune('a'+i)) + " (_ : " + typ + ") = ()\n"
	}
	p, err := compiler.CompileString("test.ml", text, compiler.Options{Export: true})
	if err != nil {
		t.Fatal(err)
	}
	return enginetest.Open(p)
}

func newConverter(description *code.Interface) *Converter {
	c := New(description)
	c.HandleType, c.VariantType = reflect.TypeFor[*Handle](), reflect.TypeFor[variant]()
	c.ResultError = func(text string, _ *Handle) error { return errors.New(text) }
	return c
}

// converterOf returns a converter on an empty machine, and some types, which are written in ML.
func converterOf(t *testing.T, written ...string) (*Converter, []*Type) {
	t.Helper()
	description := compiled(t, written...).Interface
	c := newConverter(description)
	var err error
	c.Machine, err = machine.New(&code.Program{Finish: code.None}, machine.Config{NewEngine: interp.New})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Machine.Close)
	var types []*Type
	for i := range written {
		export := slices.IndexFunc(description.Exports, func(e code.Export) bool { return e.Name == string(rune('a'+i)) })
		param, _ := c.Type(description.Exports[export].Type).Function()
		types = append(types, param)
	}
	return c, types
}
