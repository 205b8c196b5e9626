package generate

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
)

var (
	first    = flag.Uint64("first", 0, "the first seed")
	programs = flag.Uint64("programs", 100, "how many programs to run")
	oracle   = flag.Uint64("ocaml", 0, "compare every Nth program with the ocaml on PATH")
	ocaml5   = flag.String("ocaml5", "", "the command of OCaml 5.3, with which -ocaml also compares programs that use effects")
	keep     = flag.String("keep", "", "the folder in which to leave the programs that fail")
)

func TestEnginesAgree(t *testing.T) {
	var tooLong, checked uint64
	for seed := *first; seed < *first+*programs; seed++ {
		text := Program(seed)
		err := compare(t, seed, text)
		stop, stopped := errors.AsType[*machine.Stop](err)
		switch {
		case stopped && stop.Kind == machine.StepLimit:
			tooLong++
		case err != nil:
			t.Errorf("seed %d: %.1500v", seed, err)
			if *keep != "" {
				t.Log(os.WriteFile(filepath.Join(*keep, fmt.Sprint("seed", seed, ".ml")), []byte(text), 0o666))
			}
		default:
			checked++
		}
	}
	t.Logf("%d programs agree; %d ran too long", checked, tooLong)
	if tooLong > *programs/10 {
		t.Error("too few programs end in time")
	}
}

func compare(t *testing.T, seed uint64, text string) error {
	program, err := compiler.CompileString("random.ml", text, compiler.Options{Warnings: "-a"})
	if err != nil {
		return err
	}
	p := enginetest.Open(program)
	want, err := enginetest.Interp().Run(p, machine.Config{Limits: machine.Limits{Steps: 2_000_000}})
	if err != nil {
		return err
	}
	if native.Supported {
		// Code is optimised at once, or late in the first phase. Some runs also force the collector.
		warmUp := []int{1, roundsInAPhase - 1, roundsInAPhase - 1}[seed%3]
		stress := []int{0, 0, 0, 53}[seed%4]
		got, err := enginetest.Native(warmUp).Run(p, machine.Config{Stress: stress})
		if err != nil || got != want {
			return fmt.Errorf("error %v; output (-interp +native):\n%s", err, cmp.Diff(want, got))
		}
	}
	if *oracle == 0 || seed%*oracle != 0 {
		return nil
	}
	command := []string{"ocaml"}
	if UsesEffects(seed) {
		// OCaml 5 has no Obj.set_tag.
		if *ocaml5 == "" || strings.Contains(text, "Obj.set_tag") {
			return nil
		}
		command = append(strings.Fields(*ocaml5), "-I", "+unix", "-I", "+threads", "unix.cma", "threads.cma")
	}
	ocaml := exec.Command(command[0], append(command[1:], "-w", "-a", "-stdin")...)
	ocaml.Stdin = strings.NewReader(text)
	output, err := ocaml.CombinedOutput()
	if bytes.Contains(output, []byte(">> Fatal error")) {
		t.Logf("seed %d: OCaml's own compiler fails", seed)
	} else if err != nil || string(output) != want {
		return fmt.Errorf("error %v; output (-ocaml +omlvm):\n%s", err, cmp.Diff(string(output), want))
	}
	return nil
}

func TestSeedFixesProgram(t *testing.T) {
	if a, again, b := Program(1), Program(1), Program(2); a != again || a == b {
		t.Error("programs do not follow their seeds")
	}
}
