package vm_test

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

var resulting = script(`
type error
val after : string -> string option
val cut : string -> string * string * bool
val parse : string -> (int, string) result
val finish : bool -> (unit, error) result
val is_end : error -> bool`, `
let after = Host.after
let cut = Host.cut
let parse s = match Host.parse s with Ok n -> string_of_int n | Error why -> "error: " ^ why | exception Not_found -> "raised"
let finish b = match Host.finish b with Ok () -> "ok" | Error e -> string_of_bool (Host.is_end e)
let find = int_of_string_opt
let divide a b = if b = 0 then Error "by zero" else Ok (a / b, a mod b)
let pass_on = Host.finish
let not_a_result () : (int, string) result = Obj.magic 1
let not_a_pair () : int * int = Obj.magic (ref 1)
`)

func resultFunctions() map[string]any {
	return map[string]any{
		"after": func(s string) (string, bool) { return strings.CutPrefix(s, "-") },
		"cut":   func(s string) (string, string, bool) { return strings.Cut(s, "=") },
		"parse": func(s string) (int, error) {
			if s == "" {
				return 0, vm.Raise("Not_found")
			}
			n, err := strconv.Atoi(s)
			return n, errors.Unwrap(err)
		},
		"finish": func(well bool) error {
			if well {
				return nil
			}
			return io.EOF
		},
		"is_end": func(err error) bool { return errors.Is(err, io.EOF) },
	}
}

func TestTheResultsOfAGoFuncMakeOneValue(t *testing.T) {
	onMachines(t, resulting(), vm.Config{Functions: resultFunctions(), Stress: 1}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[any](t, m, "after", "-a"), "a")
		equal(t, call[any](t, m, "after", "a"), nil)
		equal(t, fmt.Sprint(call[any](t, m, "cut", "a=b")), "[a b true]")
		equal(t, call[string](t, m, "parse", "12"), "12")
		equal(t, call[string](t, m, "parse", "x"), "error: invalid syntax")
		equal(t, call[string](t, m, "parse", ""), "raised")
		equal(t, call[string](t, m, "finish", true), "ok")
		equal(t, call[string](t, m, "finish", false), "true")
	})
}

func typed[F any](t *testing.T, m *vm.Machine, name string) (f F) {
	t.Helper()
	value, err := m.Lookup(name)
	succeed(t, err)
	succeed(t, value.Decode(&f))
	return f
}

func TestAnMLResultMakesThoseOfAGoFunc(t *testing.T) {
	onMachines(t, resulting(), vm.Config{Functions: resultFunctions(), Stress: 1}, func(t *testing.T, m *vm.Machine) {
		find := typed[func(string) (int, bool)](t, m, "find")
		equal(t, fmt.Sprint(find("7")), "7 true")
		equal(t, fmt.Sprint(find("x")), "0 false")
		divide := typed[func(a, b int) (int, int, error)](t, m, "divide")
		equal(t, fmt.Sprint(divide(7, 2)), "3 1 <nil>")
		equal(t, fmt.Sprint(divide(7, 0)), "0 0 by zero")
		passOn := typed[func(bool) error](t, m, "pass_on")
		equal(t, passOn(true), nil)
		equal(t, passOn(false), io.EOF)

		_, err := typed[func() (int, error)](t, m, "not_a_result")()
		fails(t, err, "the result of an ML function")
		_, _, err = typed[func() (int, int, error)](t, m, "not_a_pair")()
		fails(t, err, "the result of an ML function")
	})
}
