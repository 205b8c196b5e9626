package vm_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"testing/fstest"
	"time"

	"github.com/google/pprof/profile"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// run compiles a script and evaluates its definitions.
func run(host, text string, config vm.Config) *vm.Machine {
	program, err := compiler.CompileString("script.ml", text, compiler.Options{Host: host, Export: true})
	check(err)
	m, err := vm.New(program, config)
	check(err)
	check(m.Run(context.Background()))
	return m
}

func Example() {
	sources := fstest.MapFS{
		"main.ml":     {Data: []byte(`let () = print_endline (Greeting.to_ Sys.argv.(1))`)},
		"greeting.ml": {Data: []byte(`let to_ name = "hello, " ^ name`)},
	}
	program, err := compiler.CompileFiles([]string{"main.ml"}, compiler.Options{FS: sources})
	check(err)
	for _, name := range []string{"Ada", "Alan"} {
		m, err := vm.New(program, vm.Config{Stdout: os.Stdout, Args: []string{"main", name}})
		check(err)
		check(m.Run(context.Background()))
		check(m.Close())
	}
	// Output:
	// hello, Ada
	// hello, Alan
}

func Example_diagnostics() {
	_, err := compiler.CompileString("bad.ml", `let x = Host.price 3`, compiler.Options{Host: `val price : string -> float`})
	if d, ok := errors.AsType[*compiler.Diagnostic](err); ok {
		fmt.Println(d.File, d.Line, d.Column)
	}
	// Output: bad.ml 1 19
}

func ExampleMachine_NewObject() {
	ctx := context.Background()
	m := run("", `
		class account owner = object
		  val mutable cents = 0
		  method deposit n = cents <- cents + n
		  method summary = Printf.sprintf "%s has %d" owner cents
		end`, vm.Config{})
	defer func() { check(m.Close()) }()

	account, err := m.NewObject(ctx, "account", "Ada")
	check(err)
	check(account.Send(ctx, nil, "deposit", 250))
	var summary string
	check(account.Send(ctx, &summary, "summary"))
	fmt.Println(summary)
	fmt.Println(account.Send(ctx, nil, "deposit", "a lot"))
	// Output:
	// Ada has 250
	// vm: argument 1 of deposit: the Go type string does not match the ML type int
}

func ExampleValue_Call() {
	each := func(ctx context.Context, visit *vm.Value) error {
		defer visit.Release()
		return errors.Join(visit.Call(ctx, nil, "north"), visit.Call(ctx, nil, "south"))
	}
	m := run(`val each : (string -> unit) -> unit`, `let () = Host.each print_endline`,
		vm.Config{Functions: map[string]any{"each": each}, Stdout: os.Stdout})
	check(m.Close())
	// Output:
	// north
	// south
}

func ExampleException() {
	ctx := context.Background()
	load := func(string) (string, error) { return "", fs.ErrNotExist }
	m := run(`val load : string -> string`, `let size name = String.length (Host.load name)`,
		vm.Config{Functions: map[string]any{"load": load}})
	defer func() { check(m.Close()) }()

	err := m.Call(ctx, nil, "size", "notes")
	fmt.Println(err, errors.Is(err, fs.ErrNotExist))
	if e, ok := errors.AsType[*vm.Exception](err); ok {
		fmt.Print(e.Trace())
	}
	// Output:
	// exception Failure("file does not exist") true
	// Raised at size in file "script.ml", line 1, characters 30-46
}

func ExampleConfig_limits() {
	m := run("", `
		let rec spin () = spin ()
		let rec grow list = grow (0 :: list)`, vm.Config{MaxHeap: 1 << 20})
	defer func() { check(m.Close()) }()

	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	fmt.Println(m.Call(ctx, nil, "spin", nil))
	fmt.Println(m.Call(context.Background(), nil, "grow", []int{}))
	// Output:
	// context deadline exceeded
	// the heap limit is reached
}

func ExampleMachine_WriteProfile() {
	m := run("", `let o = object method tick = () end let () = for _ = 1 to 1000 do o#tick done`,
		vm.Config{Profiles: vm.CPUProfile | vm.SendProfile})
	defer func() { check(m.Close()) }()

	var file bytes.Buffer
	check(m.WriteProfile(&file, vm.SendProfile))

	p, err := profile.Parse(&file)
	check(err)
	fmt.Println(p.Sample[0].Label["method"], p.Sample[0].Value)
	// Output: [tick] [1000]
}
