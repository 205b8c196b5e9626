package vm_test

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/omlvm/omlvm/vm"
)

type audited struct{ CreatedAt time.Time }

type parcel struct {
	audited
	UserIDs []int64
	Type    string
	Weight  *float32 `ml:"grams"`
	Secret  chan int `ml:"-"`
	Labels  map[string][]byte
	Size    struct{ W, H int }
	Inner   *parcel
	Ticket  *ticket
}

type depot interface {
	Name() string
	Open(ctx context.Context, day time.Weekday) (bool, error)
	End()
	Nearest() (depot, bool)
}

// A route and its stops mention each other, and only one of them can be a class type.
type route interface{ Stops() []halt }

type halt struct{ Onward func() route }

type delivery struct {
	_       struct{} `ml:"variant"`
	OnHold  bool
	At      *struct{ X, Y float64 }
	Boxed   *parcel
	Against *ticket
}

type warehouse struct{}

func (warehouse) Name() string           { return "north" }
func (warehouse) End()                   {}
func (warehouse) Nearest() (depot, bool) { return nil, false }

func (warehouse) Open(_ context.Context, day time.Weekday) (bool, error) {
	return day != time.Sunday, nil
}

func derivedFunctions() map[string]any {
	return map[string]any{
		"day":       reflect.TypeFor[time.Weekday](),
		"entry":     reflect.TypeFor[*fs.PathError](),
		"Not_found": fs.ErrNotExist,
		"Overdrawn": &overdrawnError{},
		"timeout":   2 * time.Second,
		"open":      func() depot { return warehouse{} },
		"plan":      func(route) {},
		"Post": map[string]any{
			"Closed": io.EOF,
			"pack":   func(kind string) parcel { return parcel{Type: kind, Ticket: &ticket{number: 4}} },
			"track":  func(p parcel) delivery { return delivery{Against: p.Ticket} },
		},
		"Post.split":   func(t *ticket) (int, string, error) { return t.number, "left", nil },
		"Post.counter": func(step func(int) int) func() int { return func() int { return step(1) } },
		"readers":      func(*strings.Reader, *io.PipeReader, strings.Reader) {},
	}
}

const derivedInterface = `type day = Sunday | Monday | Tuesday | Wednesday | Thursday | Friday | Saturday
type entry
type ticket
type parcel = { created_at : float; user_ids : int list; type_ : string; grams : float option; ` +
	`labels : (string * string) list; size : (int * int); inner : parcel option; ticket : ticket }
type delivery = On_hold | At of float * float | Boxed of parcel | Against of ticket
class type depot = object
  method end_ : unit
  method name : string
  method nearest : depot option
  method open_ : day -> bool
end
type route = < stops : halt list >
and halt = { onward : (unit -> route) }
type reader
type pipe_reader
type reader_2
exception Overdrawn of string * float
module Post : sig
  exception Closed
  val counter : (int -> int) -> (unit -> int)
  val pack : string -> parcel
  val split : ticket -> int * string
  val track : parcel -> delivery
end
val open_ : unit -> depot
val plan : route -> unit
val readers : reader -> pipe_reader -> reader_2 -> unit
val timeout : float
`

func TestADerivedInterfaceFitsItsFunctions(t *testing.T) {
	host, err := vm.HostInterface(derivedFunctions())
	succeed(t, err)
	equal(t, host, derivedInterface)

	p := script(host, `
		module All = (Host : module type of Host)
		open Host
		let all () =
		  let parcel = Post.pack "box" and depot = open_ () in
		  depot#end_;
		  let number, side = match Post.track parcel with Against t -> Post.split t | _ -> 0, "" in
		  parcel.type_, number, side, depot#open_ Sunday, depot#open_ Monday, depot#nearest = None, timeout, Post.counter succ ()
		let unused = plan, readers`)
	onMachines(t, p(), vm.Config{Functions: derivedFunctions()}, func(t *testing.T, m *vm.Machine) {
		equal(t, fmt.Sprint(call[any](t, m, "all", nil)), "[box 4 left false true true 2 2]")
	})
}

type (
	selfHolding []selfHolding
	withChannel struct{ Done chan bool }
	withKeyword struct {
		Kind int `ml:"type"`
	}
	withTwins struct{ UserID, UserId int } //nolint:revive,staticcheck // they must be alike
	notChoice struct {
		_ struct{} `ml:"variant"`
		N int
	}
)

func TestWhatCannotBeDerivedIsAnError(t *testing.T) {
	cyclic := map[string]any{}
	cyclic["M"] = cyclic
	for want, functions := range map[string]map[string]any{
		"Host.f: argument 2: the Go type chan int cannot cross":       {"f": func(int, chan int) {}},
		"Host.M.f: the result: the field Done of vm_test.withChannel": {"M.f": func() (w withChannel) { return w }},
		"the method Done of context.Context":                          {"f": func(int, context.Context) {}},
		"the Go type interface {} may hold any ML type":               {"f": func(any) {}},
		"the Go type *vm.Value may hold any ML type":                  {"f": func(*vm.Value) {}},
		"the Go type vm.Variant may hold any ML type":                 {"f": func(vm.Variant) {}},
		"is variadic":                                                       {"f": fmt.Sprint},
		"the Go type map[*int]int cannot cross":                             {"m": map[*int]int{}},
		"Host.e: the Go type vm_test.selfHolding holds itself":              {"e": selfHolding{}},
		"Host.t: the Go type vm_test.selfHolding holds itself":              {"t": reflect.TypeFor[selfHolding]()},
		`ML cannot have the name "type"`:                                    {"k": withKeyword{}},
		"the field UserId of vm_test.withTwins: its name in ML":             {"k": withTwins{}},
		"a constructor must be a bool, or a pointer":                        {"k": notChoice{}},
		"too few exported fields for a tuple":                               {"k": struct{ N int }{}},
		"Host.Price: the name of a value must start with a small letter":    {"Price": 1},
		"Host.n : int val m: the name of a value":                           {"n : int val m": 1},
		"Host.nothing: nil has no type":                                     {"nothing": nil},
		"two members named f":                                               {"M.f": 1, "M": map[string]any{"f": 2}},
		"Host.b: the Go type vm_test.parcel is already named a":             {"a": reflect.TypeFor[parcel](), "b": reflect.TypeFor[parcel]()},
		"Host.mode: the String method of fs.FileMode gives no name that a ": {"mode": reflect.TypeFor[fs.FileMode]()},
		"nest too deeply":                                                   cyclic,
	} {
		_, err := vm.HostInterface(functions)
		fails(t, err, want)
	}
}
