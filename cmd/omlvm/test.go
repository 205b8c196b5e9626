package main

// This file is omlvm test. Each test runs in a process of its own, as under dune, since it has a
// current folder and an environment of its own.

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/dune"
)

// A suite is a project's tests, compiled.
type suite struct {
	tests []builtTest
	// unread are the faults of dune files that may hold more tests.
	unread []error
	// passedOver are the kinds of test that omlvm does not run.
	passedOver []error
}

// A builtTest has its bytecode, or the reason why it has none.
type builtTest struct {
	*dune.Test
	bytecode []byte
	// supplied has the program of each of its Supplies, or nil for one that is a copy.
	supplied []*bytecode.Program
	err      error
}

// A tester runs tests.
type tester struct {
	// runFlags are passed on to omlvm run.
	runFlags []string
	// scratch is a temporary folder for bytecode.
	scratch string
}

func defineTest(flags *flag.FlagSet) action {
	options := compilerFlags(flags)
	t := &tester{}
	t.passOn(flags, "engine", "execute with `ENGINE`: auto, native or interp (default auto)")
	t.passOn(flags, "timeout", "stop each test after `DURATION`, such as 1.5s")
	return func(args []string) int {
		if len(args) > 1 || len(args) == 1 && !isFolder(args[0]) {
			return refuse(errors.New("test takes one folder, or none (to run one test: omlvm run test/NAME.exe)"))
		}
		folder := strings.Join(args, "")
		s, err := inProject(options, folder, func(p *project) (*suite, error) { return p.buildTests(folder == "") }).accept()
		if s == nil {
			return refuse(outsideProject(folder, err))
		}
		return t.runSuite(s)
	}
}

// passOn declares a flag of run, whose value run's own definition checks.
func (t *tester) passOn(flags *flag.FlagSet, name, usage string) {
	flags.Func(name, usage, func(value string) error {
		t.runFlags = append(t.runFlags, "-"+name, value)
		ofRun := flag.NewFlagSet("run", flag.ContinueOnError)
		defineRun(ofRun)
		return ofRun.Set(name, value)
	})
}

// buildTests compiles those in and below the opened folder. The error is the first among theirs.
func (p *project) buildTests(mayWiden bool) (*suite, error) {
	tests, passedOver := p.Tests()
	if len(tests)+len(passedOver) == 0 && mayWiden {
		p.Widen()
		tests, passedOver = p.Tests()
	}
	s := &suite{unread: p.Faults(), passedOver: passedOver}
	var first error
	for _, test := range tests {
		built := builtTest{Test: test, err: test.Refusal}
		if built.err == nil {
			built.err = p.buildTest(&built)
		}
		s.tests = append(s.tests, built)
		first = cmp.Or(first, built.err)
	}
	return s, first
}

// buildTest compiles a test, and the executables that it depends on.
func (p *project) buildTest(test *builtTest) error {
	program, err := sealed(p.compile(test.Executable))
	if err != nil {
		return err
	}
	test.bytecode = program.Encode()
	test.supplied = make([]*bytecode.Program, len(test.Supplies))
	for i, supply := range test.Supplies {
		if supply.Executable != nil && err == nil {
			test.supplied[i], err = sealed(p.compile(supply.Executable))
		}
	}
	return err
}

func (t *tester) runSuite(s *suite) int {
	var err error
	t.scratch, err = os.MkdirTemp("", "omlvm-test-")
	if err != nil {
		return refuse(err)
	}
	defer func() { _ = os.RemoveAll(t.scratch) }()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()

	for _, fault := range s.unread {
		refuse(fault)
	}
	failed := len(s.unread)
	passed := 0
	for _, test := range s.tests {
		err := t.run(ctx, test)
		switch {
		case ctx.Err() != nil:
			return exitInterrupted
		case err == nil:
			passed++
			tell("ok    %s", test.title())
		default:
			failed++
			tell("FAIL  %s: %v", test.title(), err)
		}
	}
	for _, reason := range s.passedOver {
		tell("skip  %s", strings.ReplaceAll(reason.Error(), "\n", " "))
	}
	tell("%d passed, %d failed, %d skipped", passed, failed, len(s.passedOver))
	if failed > 0 {
		return exitRefused
	}
	return exitOK
}

// tell writes a line of the report.
func tell(format string, args ...any) {
	fmt.Fprintln(os.Stderr, source.Printable(fmt.Sprintf(format, args...)))
}

func (test builtTest) title() string {
	return strings.Join(append([]string{test.Executable.Path}, test.Arguments...), " ")
}

// run returns why a test fails, in a few words. Any more is already on stderr.
func (t *tester) run(ctx context.Context, test builtTest) error {
	if test.err != nil {
		refuse(test.err)
		return errors.New("it cannot be built")
	}
	command, err := t.command(ctx, test)
	if err != nil {
		return err
	}
	if test.Input != "" {
		input, err := os.Open(test.Input)
		if err != nil {
			return fmt.Errorf("cannot read %s: %w", test.Input, cause(err))
		}
		defer func() { _ = input.Close() }()
		command.Stdin = input
	}
	var output bytes.Buffer
	if test.Expected != "" {
		command.Stdout = &output
	}
	// OUnit's first API heeds no variable, and leaves this file.
	litter := filepath.Join(command.Dir, "oUnit-anon.cache")
	if !exists(litter) {
		defer func() { _ = os.Remove(litter) }()
	}
	err = command.Run()
	if err != nil && len(test.Absent) > 0 {
		return fmt.Errorf("%w (it depends on %s, which only a rule of dune would make)", err, strings.Join(test.Absent, ", "))
	}
	if err != nil || test.Expected == "" {
		return err
	}
	return compareOutput(test.Expected, output.Bytes())
}

func (t *tester) command(ctx context.Context, test builtTest) (*exec.Cmd, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	program, err := filepath.Abs(filepath.Join(t.scratch, filepath.Base(test.Executable.Path)))
	if err != nil {
		return nil, err
	}
	err = os.WriteFile(program, test.bytecode, 0o600)
	if err != nil {
		return nil, err
	}
	// An output that has the program's name in it must be the same each time, and the same as under dune.
	name := "./" + filepath.Base(program)
	arguments := slices.Concat([]string{"run", "-argv0", name}, t.runFlags, []string{program, "--"}, test.Arguments)
	command := exec.CommandContext(ctx, self, arguments...)
	command.Dir, err = test.workingFolder(t.scratch)
	if err != nil {
		return nil, fmt.Errorf("cannot make the files that it depends on: %w", err)
	}
	// OUnit2 would leave its files among the sources. A later setting of a variable wins.
	defaults := []string{"OUNIT_OUTPUT_FILE=none", "OUNIT_CACHE_FILENAME=none"}
	command.Env = slices.Concat(defaults, command.Environ(), test.Environment)
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	return command, nil
}

// compareOutput prints the differences, if any. Those that an editor or git may make do not count.
func compareOutput(expectedPath string, output []byte) error {
	expected, err := os.ReadFile(expectedPath)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", expectedPath, cause(err))
	}
	differences := diff.Diff(expectedPath, plainText(expected), "the output", plainText(output))
	if len(differences) == 0 {
		return nil
	}
	for line := range bytes.Lines(differences) {
		tell("%s", bytes.TrimSuffix(line, []byte("\n")))
	}
	return fmt.Errorf("its output differs from %s", expectedPath)
}

// plainText drops a byte-order mark, and turns CRLF into LF.
func plainText(text []byte) []byte {
	return bytes.ReplaceAll(bytes.TrimPrefix(text, []byte("\uFEFF")), []byte("\r\n"), []byte("\n"))
}
