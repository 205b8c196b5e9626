package vm_test

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

const shapes = `
type size = Small | Extra_large
type shape = Dot | Circle of float | Rect of float * float
type user = { id : int; first_name : string }

let larger (_ : size) = Extra_large
let area = function Dot -> 0. | Circle r -> Float.pi *. r *. r | Rect (w, h) -> w *. h
let square side = Rect (side, side)
let greet u = Printf.sprintf "%s (%d)" u.first_name u.id
let stock table = Hashtbl.replace table "tea" 3; table
let parse text =
  match int_of_string_opt text with
  | Some n -> Ok n
  | None -> Error ("not a number: " ^ text)
`

// runShapes returns the program above, and a machine that has run it.
func runShapes(ctx context.Context) (*bytecode.Program, *vm.Machine) {
	program, err := compiler.CompileString("shapes.ml", shapes, compiler.Options{Export: true})
	check(err)
	m, err := vm.New(program, vm.Config{})
	check(err)
	check(m.Run(ctx))
	return program, m
}

func Example_recordsAndMaps() {
	ctx := context.Background()
	_, m := runShapes(ctx)
	defer func() { check(m.Close()) }()

	type Model struct{ ID int }
	type User struct {
		Model
		FirstName string
		Password  string // the script never sees it
	}
	var greeting string
	check(m.Call(ctx, &greeting, "greet", User{Model{7}, "Ada", "secret"}))

	var stock map[string]int
	check(m.Call(ctx, &stock, "stock", map[string]int{"pot": 1}))
	fmt.Println(greeting, stock)
	// Output: Ada (7) map[pot:1 tea:3]
}

func Example_variants() {
	ctx := context.Background()
	_, m := runShapes(ctx)
	defer func() { check(m.Close()) }()

	type Size int
	const (
		Small Size = iota
		ExtraLarge
	)
	var size Size
	check(m.Call(ctx, &size, "larger", Small))
	var name string
	check(m.Call(ctx, &name, "larger", "Small"))
	fmt.Println(size == ExtraLarge, name)

	type Shape struct {
		Dot    bool
		Circle *float64
		Rect   *struct{ Width, Height float64 }
	}
	var area float64
	check(m.Call(ctx, &area, "area", Shape{Circle: new(1.0)}))
	var square Shape
	check(m.Call(ctx, &square, "square", 2.0))
	fmt.Println(area == math.Pi, square.Rect.Width)
	// Output:
	// true Extra_large
	// true 2
}

func ExampleVariant() {
	ctx := context.Background()
	_, m := runShapes(ctx)
	defer func() { check(m.Close()) }()

	var area float64
	check(m.Call(ctx, &area, "area", vm.Variant{Name: "Rect", Args: []any{2.0, 3.0}}))
	fmt.Println(area)
	fmt.Println(m.Call(ctx, &area, "area", vm.Variant{Name: "Rect", Args: []any{2.0, "3"}}))
	// Output:
	// 6
	// vm: argument 1 of area: constructor Rect: element 1: the Go type string does not match the ML type float
}

func ExampleResultError() {
	ctx := context.Background()
	_, m := runShapes(ctx)
	defer func() { check(m.Close()) }()

	var n int
	err := m.Call(ctx, &n, "parse", "ten")
	if failure, ok := errors.AsType[*vm.ResultError](err); ok {
		fmt.Println(failure.Text)
	}
	// Output: not a number: ten
}

func ExampleExports() {
	ctx := context.Background()
	program, m := runShapes(ctx)
	defer func() { check(m.Close()) }()

	var value *vm.Value
	check(m.Call(ctx, &value, "square", 1.5))
	fmt.Println(value, ":", value.Type())
	for _, export := range vm.Exports(program)[:2] {
		fmt.Println(export.Name, ":", export.Type)
	}
	// Output:
	// Rect (1.5, 1.5) : Shapes.shape
	// area : Shapes.shape -> float
	// greet : Shapes.user -> string
}
