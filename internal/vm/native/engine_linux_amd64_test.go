package native

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/omlvm/omlvm/internal/generate"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var (
	firstSeed = flag.Uint64("first", 0, "the seed of the first random program")
	programs  = flag.Uint64("programs", 40, "how many random programs to run")
)

// Each warm-up optimises with another part of the profile missing.
func TestOptimisedCodeAgreesWithInterpreter(t *testing.T) {
	var compared uint64
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		p := compileSource(t, generate.Program(seed))
		want := interpret(t, p, machine.Limits{Steps: 1_000_000})
		if want.stopped(machine.StepLimit) {
			continue
		}
		compared++
		config := machine.Config{NewEngine: Options{WarmUp: []int{1, 2, 3, 7, 20}[seed%5]}.New, Stress: []int{0, 0, 31}[seed%3]}
		if got := run(t, p, config); got.output != want.output || fmt.Sprint(got.err) != fmt.Sprint(want.err) {
			t.Errorf("seed %d: error %v, want %v; output:\n%.1000s", seed, got.err, want.err, cmp.Diff(want.output, got.output))
		}
	}
	if compared < *programs/2 {
		t.Errorf("only %d programs ended in time", compared)
	}
}

func TestMachineFieldsHaveTheWidthsThatCodeReads(t *testing.T) {
	m := &machine.Machine{}
	tables := reflect.ValueOf(&m.Tables).Elem()
	addresses := reflect.ValueOf(addressesIn(m))
	for i, name := range reflect.VisibleFields(addresses.Type()) {
		field := reflect.ValueOf(m).Elem().FieldByName(name.Name)
		if !field.IsValid() {
			field = tables.FieldByName(name.Name)
		}
		want, special := map[string]uintptr{"SampleDue": 4, "RecordBacktraces": 1}[name.Name]
		if field.Kind() == reflect.Slice {
			want = reflect.TypeFor[[]byte]().Size()
		} else if !special {
			want = 8
		}
		if field.Addr().Pointer() != uintptr(addresses.Field(i).Int()) || field.Type().Size() != want {
			t.Errorf("%s is a %v at %#x, want %d bytes at %#x", name.Name, field.Type(), field.Addr().Pointer(), want, addresses.Field(i).Int())
		}
	}
	for _, name := range []string{"Rows", "Buckets"} {
		if size := tables.FieldByName(name).Type().Elem().Size(); size != 4 {
			t.Errorf("the entries of %s take %d bytes, want 4", name, size)
		}
	}
}

// A mapsChecker looks at the process's mappings each time that it is written to.
type mapsChecker struct {
	t      *testing.T
	checks int
}

func (c *mapsChecker) Write(text []byte) (int, error) {
	maps, err := os.ReadFile("/proc/self/maps")
	if c.checks++; err != nil || strings.Contains(string(maps), " rwx") {
		c.t.Fatalf("error %v, or a page is writable and executable:\n%s", err, maps)
	}
	return len(text), nil
}

func TestNoPageIsWritableAndExecutable(t *testing.T) {
	checker := &mapsChecker{t: t}
	got := run(t, compileSource(t, `print_int (List.length [1; 2])`), machine.Config{NewEngine: Options{WarmUp: 1, Dump: checker}.New})
	if got != (outcome{output: "2"}) || checker.checks == 0 {
		t.Errorf("got %+v after %d checks", got, checker.checks)
	}
}

func TestEndlessCodeMeetsTheStepLimit(t *testing.T) {
	for _, source := range []string{
		`while true do () done`,
		`let rec f x = f x let () = f ()`,
		`let rec f x = g x and g x = f x let () = f ()`,
		`let o = object (self) method m : unit = self#m end let () = o#m`,
		`let rec f x y = let g = Sys.opaque_identity f x in g y let () = f 1 2`,
		`let rec f () = (try raise Exit with Exit -> ()); f () let () = f ()`,
	} {
		if got := run(t, compileSource(t, source), machine.Config{Limits: machine.Limits{Steps: 100_000, Stack: 8 << 10}}); !got.stopped(machine.StepLimit) {
			t.Errorf("%s: got %+v", source, got)
		}
	}
}

func TestBacktracesShowInlinedFrames(t *testing.T) {
	const prelude = `
		let table = [| 1; 2 |]
		let check n = if n = 5000 then raise Exit else n
		let bounds n = 1 + table.(n / 2500)
		let divide n = 1 + 7 / (5000 - n)
		let parse n = 1 + int_of_string (if n < 5000 then "1" else "x")
		let passes f n = 1 + (try f n with Not_found -> 0)
		let cleans f n = 1 + (try f n with e -> print_string "cleaning"; raise e)
		let o = object method m f n = 1 + f n end
		let tail f n = o#m f n
		let loop f = for n = 0 to 5000 do ignore (tail f n) done
	`
	for _, f := range []string{"check", "bounds", "divide", "parse", "(passes check)", "(cleans check)", "(passes (cleans parse))"} {
		p := compileSource(t, prelude+"let () = loop "+f+"; print_newline ()")
		frames := func(o outcome) (names []string) {
			uncaught, ok := errors.AsType[*machine.Uncaught](o.err)
			if !ok {
				t.Fatalf("%s: got %+v", f, o)
			}
			for _, l := range uncaught.Backtrace {
				// A handler that only passes an exception on need not appear twice.
				if name := fmt.Sprint(l.Function, ":", l.Line); len(names) == 0 || names[len(names)-1] != name {
					names = append(names, name)
				}
			}
			return names
		}
		if diff := cmp.Diff(frames(interpret(t, p, machine.Limits{})), frames(run(t, p, machine.Config{}))); diff != "" {
			t.Errorf("%s: (-interp +native):\n%s", f, diff)
		}
	}
}
