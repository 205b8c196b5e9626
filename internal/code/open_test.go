package code_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/vm"
)

// partlyRun prints "start", and then fails in the function used.
const partlyRun = `
class idle = object method rest = 1 end
let far x = x + 1
let unused x = far x + (new idle)#rest
let used x = let o = object method m = x end in if o#m > 0 then raise Exit else x
let table = Sys.opaque_identity [| unused; used |]
let () = print_endline "start"
let () = print_int (table.(1) 1)
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// named returns a function that has been read, or nil.
func named(p *code.Program, name string) *code.Function {
	i := slices.IndexFunc(p.Functions, func(f *code.Function) bool { return f != nil && f.Name == name })
	if i < 0 {
		return nil
	}
	return p.Functions[i]
}

// forged returns the file of partlyRun after a change, with a right checksum.
func forged(t *testing.T, change func(*code.Program)) []byte {
	p := must(code.Decode(compile(t, partlyRun)))
	change(p)
	return code.Encode(p)
}

func TestARunReadsOnlyWhatItNeeds(t *testing.T) {
	for _, engine := range enginetest.All() {
		p := must(code.OpenBytes(compile(t, partlyRun)))
		if named(p, "used").Code != nil || p.Files[0].Text != "" {
			t.Error("code or sources are read before the run")
		}
		_, err := engine.Run(p, machine.Config{})
		uncaught, ok := errors.AsType[*machine.Uncaught](err)
		if !ok || uncaught.Backtrace[0].String() != `used in file "test.ml", line 5, characters 64-74` {
			t.Fatalf("%s: got %#v", engine.Name, err)
		}
		if named(p, "unused").Code != nil || named(p, "far") != nil {
			t.Errorf("%s: what did not run is read", engine.Name)
		}
	}
}

func TestAForgedPartEndsTheRunThatNeedsIt(t *testing.T) {
	for want, change := range map[string]func(*code.Program){
		`("used"): instruction 0: local has a bad operand`: func(p *code.Program) { named(p, "used").Code[0] = code.Instr{Op: code.Local, A: 1 << 20} },
		`("used"): instruction 0: opcode 255 is unknown`:   func(p *code.Program) { named(p, "used").Code[0].Op = 255 },
		`("used"): it has no code`:                         func(p *code.Program) { named(p, "used").Code = nil },
		`("used"): a source position is out of range`:      func(p *code.Program) { named(p, "used").Debug.Places[0].End = 1 << 20 },
		"is malformed": func(p *code.Program) {
			i := slices.IndexFunc(p.Classes, func(c *code.Class) bool { return c.Name == "" })
			p.Classes[i].Methods[0].Label = 1 << 20
		},
	} {
		file := forged(t, change)
		for _, engine := range enginetest.All() {
			output, err := engine.Run(must(code.OpenBytes(file)), machine.Config{})
			isClear := errors.Is(err, code.ErrInvalid) && strings.HasPrefix(err.Error(), "x.omlb is not a valid program: ")
			if output != "start\n" || !isClear || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %q and %v, want %q", engine.Name, output, err, want)
			}
		}
	}
}

func TestWhatFailsTheVerifierIsNotKept(t *testing.T) {
	p := must(code.OpenBytes(forged(t, func(p *code.Program) { named(p, "used").Code[0].Op = 255 })))
	load := func() (failure any) {
		defer func() { failure = recover() }()
		named(p, "used").Load()
		return nil
	}
	if load() == nil || named(p, "used").Code != nil || load() == nil {
		t.Error("a function is accepted the second time")
	}
}

func TestThePublicAPIVerifiesEverythingAtOnce(t *testing.T) {
	file := forged(t, func(p *code.Program) { named(p, "far").Code[0].Op = 255 })
	if _, err := bytecode.Decode("x.omlb", file); err == nil || !strings.Contains(err.Error(), `("far")`) {
		t.Errorf("got %v", err)
	}
}

func TestADecodedProgramIsSharedAndOutlivesItsBytes(t *testing.T) {
	file := compile(t, partlyRun)
	p := must(bytecode.Decode("x.omlb", file))
	clear(file)
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() {
			m := must(vm.New(p, vm.Config{}))
			exception, raised := errors.AsType[*vm.Exception](errors.Join(m.Run(t.Context()), m.Close()))
			if !raised || exception.Backtrace[0].Line != 5 {
				t.Errorf("got %v", exception)
			}
		})
	}
	all.Wait()
}

func TestOpenRefusesAnyDamageAtOnce(t *testing.T) {
	good := compile(t, `let () = print_int 1`)
	for at := range good {
		changed := slices.Clone(good)
		changed[at] ^= 0x10
		for _, file := range [][]byte{changed, good[:at]} {
			if _, err := code.OpenBytes(file); err == nil || !strings.HasPrefix(err.Error(), "x.omlb is damaged") {
				t.Fatalf("with damage at byte %d: %v", at, err)
			}
		}
	}
	shrunk := io.NewSectionReader(bytes.NewReader(good[:len(good)/2]), 0, int64(len(good)))
	if _, err := code.Open("x.omlb", shrunk); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("a file that shrinks as it is read: %v", err)
	}
}

func TestOpenReadsOnlyTheCurrentFormat(t *testing.T) {
	good := compile(t, `let () = print_int 1`)
	newer := framed(code.FormatVersion+1, good[headerSize:len(good)-4])
	if _, err := code.OpenBytes(newer); err == nil || code.IsCurrentFormat(bytes.NewReader(newer)) || !code.IsCurrentFormat(bytes.NewReader(good)) {
		t.Errorf("a newer file gives %v", err)
	}
}

func TestAFileThatChangesLosesOnlyItsDebugInformation(t *testing.T) {
	for name, change := range map[string]func(*bytes.Reader, []byte){
		"emptied":     func(r *bytes.Reader, _ []byte) { r.Reset(nil) },
		"overwritten": func(_ *bytes.Reader, file []byte) { clear(file) },
		"edited":      func(_ *bytes.Reader, file []byte) { file[bytes.Index(file, []byte("raise Exit"))]++ },
	} {
		for _, engine := range enginetest.All() {
			file := compile(t, partlyRun)
			reader := bytes.NewReader(file)
			p := must(code.Open("x.omlb", io.NewSectionReader(reader, 0, reader.Size())))
			change(reader, file)
			output, err := engine.Run(p, machine.Config{})
			uncaught, ok := errors.AsType[*machine.Uncaught](err)
			if output != "start\n" || !ok || uncaught.Backtrace[0].String() != "used (no debug information)" {
				t.Errorf("%s, on %s: got %q and %v", name, engine.Name, output, err)
			}
		}
	}
}

// TestNoForgedByteMakesOmlvmFail changes one byte at a time, and mends the checksum.
func TestNoForgedByteMakesOmlvmFail(t *testing.T) {
	good := compile(t, partlyRun)
	contents := good[headerSize : len(good)-4]
	random := rand.New(rand.NewPCG(1, 2))
	engines := enginetest.All()
	refusedLate := 0
	for trial := range 1500 {
		changed := slices.Clone(contents)
		changed[random.IntN(len(changed))] ^= 1 << random.IntN(8)
		p, err := code.OpenBytes(framed(code.FormatVersion, changed))
		if err != nil {
			continue
		}
		_, err = engines[trial%len(engines)].Run(p, machine.Config{Limits: machine.Limits{Steps: 1000, Heap: 1 << 20}})
		if errors.Is(err, machine.ErrInternal) {
			t.Fatalf("trial %d: %v", trial, err)
		}
		if errors.Is(err, code.ErrInvalid) {
			refusedLate++
		}
	}
	if refusedLate < 50 {
		t.Errorf("the test is too weak: only %d runs met the change", refusedLate)
	}
}
