package vm_test

import (
	"maps"
	"strconv"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

var modular = script(`
type point = { x : float; y : float }
type parser = string -> int
val origin : point
val limit : int
val motto : string option
val parse : parser
val unused : int
val open_ : string -> string
module Text : sig
  val separator : string
  val upper : string -> string
  module Deep : sig val ( +. ) : int -> int -> int end
end`, `
let all = Host.(Printf.sprintf "%g %d %s %d %s%s%s %d" origin.y limit (Option.get motto) (parse "12")
  (open_ " a ") Text.separator (Text.upper "b") Text.Deep.(1 +. 2))`)

func modularValues() map[string]any {
	return map[string]any{
		"origin": point{1, 2}, "limit": 10, "motto": "go", "parse": strconv.Atoi, "open": strings.TrimSpace,
		"Text.separator": ",",
		"Text": map[string]any{
			"upper": strings.ToUpper,
			"Deep":  map[string]any{"+.": func(a, b int) int { return a + b }},
		},
	}
}

func TestConstantsAndSubmodules(t *testing.T) {
	onMachines(t, modular(), vm.Config{Functions: modularValues(), Stress: 1}, func(t *testing.T, m *vm.Machine) {
		all, err := m.Lookup("all")
		succeed(t, err)
		var text string
		succeed(t, all.Decode(&text))
		equal(t, text, "2 10 go 12 a,B 3")
	})
}

func TestWrongConstantsAreRefused(t *testing.T) {
	with := func(name string, value any) vm.Config {
		values := modularValues()
		maps.Copy(values, map[string]any{name: value})
		return vm.Config{Functions: values}
	}
	_, err := vm.New(modular(), with("limit", "ten"))
	fails(t, err, "Host.limit : int: the Go type string does not match")
	_, err = vm.New(modular(), with("limit", nil))
	fails(t, err, "nil does not match")
	_, err = vm.New(modular(), with("Text", nil))
	fails(t, err, "Config.Functions has no function of that name")
	config := with("limit", 0)
	delete(config.Functions, "limit")
	_, err = vm.New(modular(), config)
	fails(t, err, "Host.limit : int: Config.Functions has no value of that name")
	fails(t, load(t, modular(), with("limit", uint64(1)<<63)).Run(t.Context()), "Host.limit: 9223372036854775808 does not fit")
}
