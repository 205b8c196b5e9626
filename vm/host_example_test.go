package vm_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/vm"
)

type Item struct {
	Name      string
	UnitPrice float64
}

type Stock interface{ Count(name string) int }

type shelf map[string]int

func (s shelf) Count(name string) int { return s[name] }

func ExampleHostInterface() {
	functions := map[string]any{
		"currency": "EUR",
		"find":     func(name string) (Item, bool) { return Item{name, 4.5}, name == "tea" },
		"stock":    func() Stock { return shelf{"tea": 3} },
		"Text":     map[string]any{"upper": strings.ToUpper},
	}
	host, err := vm.HostInterface(functions)
	check(err)
	fmt.Print(host)

	m := run(host, `
		let item = Option.get (Host.find "tea")
		let () = Printf.printf "%d %s at %g %s"
		  ((Host.stock ())#count item.name) (Host.Text.upper item.name) item.unit_price Host.currency`,
		vm.Config{Functions: functions, Stdout: os.Stdout})
	check(m.Close())
	// Output:
	// type item = { name : string; unit_price : float }
	// class type stock = object
	//   method count : string -> int
	// end
	// module Text : sig
	//   val upper : string -> string
	// end
	// val currency : string
	// val find : string -> item option
	// val stock : unit -> stock
	// 3 TEA at 4.5 EUR
}

func Example_goValues() {
	const host = `
		type text
		val create : unit -> text
		val add : text -> string -> unit
		class type counter = object method len : int end
		val counter : text -> counter`
	functions := map[string]any{
		"create":  func() *strings.Builder { return new(strings.Builder) },
		"add":     func(b *strings.Builder, s string) { b.WriteString(s) },
		"counter": func(b *strings.Builder) *strings.Builder { return b },
	}
	m := run(host, `
		let hello () =
		  let text = Host.create () in
		  Host.add text "hello, ";
		  Host.add text (string_of_int (Host.counter text)#len);
		  text`, vm.Config{Functions: functions})
	defer func() { check(m.Close()) }()

	var text *strings.Builder
	check(m.Call(context.Background(), &text, "hello", nil))
	fmt.Println(text)
	// Output: hello, 7
}

func Example_funcs() {
	ctx := context.Background()
	sort := func(order func(a, b string) int, items []string) []string {
		return slices.SortedFunc(slices.Values(items), order)
	}
	m := run(`val sort : (string -> string -> int) -> string list -> string list`,
		`let shortest words = List.hd (Host.sort (fun a b -> String.length a - String.length b) words)`,
		vm.Config{Functions: map[string]any{"sort": sort}})
	defer func() { check(m.Close()) }()

	value, err := m.Lookup("shortest")
	check(err)
	var shortest func(context.Context, []string) (string, error)
	check(value.Decode(&shortest))
	fmt.Println(shortest(ctx, []string{"teapot", "tea", "cups"}))
	// Output: tea <nil>
}

func ExampleRaise() {
	ctx := context.Background()
	functions := map[string]any{
		"Not_found": sql.ErrNoRows,
		"balance": func(name string) (int, error) {
			if name == "eve" {
				return 0, vm.Raise("Frozen", name, 30)
			}
			return 0, sql.ErrNoRows
		},
	}
	m := run(`exception Frozen of string * int  val balance : string -> int`,
		`let balance name = try Host.balance name with Not_found -> -1`, vm.Config{Functions: functions})
	defer func() { check(m.Close()) }()

	var balance int
	check(m.Call(ctx, &balance, "balance", "ada"))
	fmt.Println(balance)
	if e, ok := errors.AsType[*vm.Exception](m.Call(ctx, nil, "balance", "eve")); ok {
		fmt.Println(e.Name, e.Args)
	}
	// Output:
	// -1
	// Host.Frozen [eve 30]
}
