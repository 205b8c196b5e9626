// Package driver runs the compiler's phases over the units of a program, a
// toplevel's phrases or a debugger's expressions.
//
// A unit goes through parsing, typing, lowering and emission, and then all are
// linked. Units that are not listed are compiled on demand: an interface when the
// checker first meets its name, and an implementation when code first uses one of its
// values. The library is compiled ahead, by go generate.
//
// A unit is the library's, or a loose file (files.go), or one that a plan offers (planned.go).
//
// The errors that it returns about sources are *source.Diagnostic.
package driver

import (
	"errors"
	"fmt"
	"io"
	"path"
	"runtime"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Options are the settings of a compilation.
type Options struct {
	// Files is where units that are not listed are looked for, unless it is nil.
	Files   FileSystem
	Include []string

	Edition  source.Edition
	Warnings source.WarningSet
	Warn     func(*source.Diagnostic) // may be nil
	// Dump, unless nil, receives the intermediate form of the user's units.
	Dump io.Writer

	// Budget bounds the work of one call, and can cancel it. If it is nil, each call and
	// each phrase has a new one, whose limit is MaxWork if that is positive.
	Budget  *source.Budget
	MaxWork int64

	// Cache, unless nil, keeps compiled units from one build to the next.
	Cache Cache
	// OnlyToRun says that one machine will run the program, and that nothing else will look at it.
	// Then the cache may hold the whole program, and give it as code.Open does, with no Signature.
	OnlyToRun bool

	// Libraries are those that loose files see. A target's units see what their group requires.
	Libraries []*plan.Group
	// Open are the modules that each loose file opens before its first line.
	Open []string

	// Scripts lets the last file be a script (script.go), whose directives may name any file.
	Scripts bool
	// FindLibrary, unless nil, finds the library that a #require names.
	FindLibrary func(name string) (*plan.Group, error)
	// AsOCamlScript has directives do two things as under "ocaml FILE": go on when a file or a
	// library is missing, with a warning, and name files by PathAsOCaml.
	AsOCamlScript bool

	RecTypes, NoLabels, Subtyping bool
	// KeepWeak lets the last unit keep type variables that cannot be generalised.
	KeepWeak bool

	// Host, unless empty, is the interface of the unit that Go implements. Export
	// lets Go use the definitions of the listed units.
	Host   string
	Export bool
	// Admit, unless nil, may refuse an external function that the user's code calls.
	Admit func(code.PrimitiveRef) error
}

// A Result is a compiled program.
type Result struct {
	Program *code.Program
	// Signature prints the signature of the last file.
	Signature func() (string, error)
}

// Compile compiles and links files, which are units in order.
//
// Two things can only be found by trying: the program's edition (edition.go), and whether
// the files beside it are meant to replace modules of the library (shadow.go).
func Compile(files []*source.File, o Options) (*Result, error) {
	return runOrRecall(request{files: files}, func(b *build) *Result { return b.program(files) }, o)
}

// CompileTarget compiles and links the units of a plan that its main unit needs.
func CompileTarget(target plan.Target, o Options) (*Result, error) {
	return runOrRecall(request{target: target}, func(b *build) *Result { return b.target(target) }, o)
}

// Check compiles every unit of some groups, named or not, and links nothing. It reports the
// warnings of those groups alone, and stops at the first error.
func Check(groups []*plan.Group, o Options) error {
	for _, group := range plan.Closure(groups...) {
		if !slices.Contains(groups, group) {
			continue
		}
		if _, err := run(func(b *build) *Result { return b.checkGroup(group) }, o); err != nil {
			return err
		}
	}
	return nil
}

// A job is the work of one build. It panics with a diagnostic if it fails.
type job func(*build) *Result

// runOrRecall does the job of a request, unless the cache has its program.
func runOrRecall(r request, j job, o Options) (result *Result, err error) {
	result = cachedOrBuilt(r, o, func(o Options) *Result {
		result, err = run(j, o)
		return result
	})
	return result, err
}

func run(j job, o Options) (_ *Result, err error) {
	defer Recover(&err) // looking into a failure also spends the budget
	o = o.withBudget()
	a := attemptEditions(j, o, true)
	if a.err != nil && !o.Budget.HasStopped() {
		a = a.retryWithoutShadows(j, o)
	}
	a.flushWarnings()
	if a.err != nil {
		a.explain(a.err, o.Edition)
		return nil, a.err
	}
	if o.Dump != nil {
		if _, err := o.Dump.Write(a.dump); err != nil {
			return nil, err
		}
	}
	return a.result, nil
}

// An attempt is a build that has ended, with its outcome.
type attempt struct {
	*build
	result *Result
	err    error
	// shadows are the usedShadows of a build that has failed.
	shadows []string
}

func newAttempt(j job, o Options, mayShadow bool) (a attempt) {
	a.build = newBuild(o)
	a.mayShadow = mayShadow
	defer func() {
		if a.err != nil {
			a.keepInterruptions(a.diagnostic())
			a.shadows = a.usedShadows()
			a.releaseResults()
		}
	}()
	defer a.recoverAll(&a.err)
	a.result = j(a.build)
	return a
}

// diagnostic returns the error of a failed attempt.
func (a attempt) diagnostic() *source.Diagnostic { return diagnosticOf(a.err) }

func diagnosticOf(err error) *source.Diagnostic {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		return d
	}
	return source.Errorf(source.Span{}, "%v", err)
}

// Recover, when deferred, turns any panic into an error, so that even a fault of
// the compiler does not end its host.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = diagnoseAt(source.Span{}, cause)
	}
}

// recoverAll is Recover, with the place where b was at work.
func (b *build) recoverAll(err *error) {
	if cause := recover(); cause != nil {
		*err = diagnoseAt(b.Budget.Place, cause)
	}
}

// diagnoseAt words the value of a panic that is being recovered.
func diagnoseAt(place source.Span, cause any) *source.Diagnostic {
	switch cause := cause.(type) {
	case *source.Diagnostic:
		return cause
	case types.TooLarge:
		return cause.At(place)
	}
	return source.Errorf(source.Span{}, "Internal error in the compiler: %v%s", cause, panicPlace())
}

// must returns value, or panics with err as a diagnostic.
func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(diagnosticOf(err))
	}
}

// panicPlace names the functions that a panic in progress came from.
func panicPlace() string {
	const skipped, shown = 5, 6
	var place strings.Builder
	callers := make([]uintptr, shown)
	frames := runtime.CallersFrames(callers[:runtime.Callers(skipped, callers)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		fmt.Fprintf(&place, "\nat %s (%s:%d)", path.Base(frame.Function), path.Base(frame.File), frame.Line)
	}
	return place.String()
}
