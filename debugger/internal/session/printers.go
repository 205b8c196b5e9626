package session

// This file runs the user's printers. A value is printed twice: the first time notes the
// parts that a printer is for, then the printers are run and undone, and the second time
// uses their texts. Undoing puts each block back where it was, so the notes stay true.

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A userPrinter is a function of the user's that prints the values of a type.
type userPrinter struct {
	name string
	form show.PrinterType
	// definition, unless nil, is the type that it prints as that is known inside its module.
	definition *types.Path
	// function is of type t -> string * (int * Obj.t) list. Each NUL of the string stands for
	// the next value of the list, which is of the type parameter with that number.
	function *Expression
}

// printerWrapper makes the function of a userPrinter, given how to call the printer.
const printerWrapper = `(fun printer -> let open! Stdlib in fun x ->
  let buffer = Buffer.create 16 and holes = ref [] in
  let hole i f v = holes := (i, Obj.repr v) :: !holes; Format.pp_print_char f '\000' in
  let f = Format.std_formatter in
  Format.pp_print_flush f ();
  Format.pp_set_formatter_output_functions f (Buffer.add_substring buffer) ignore;
  Format.pp_set_margin f max_int;
  %s;
  Format.pp_print_flush f ();
  (Buffer.contents buffer, List.rev !holes)) (%s)`

// AddPrinter has a function print the values of its type from now on, in place of any earlier
// printer. It is named in the scope of a frame, which may be nil. The result is that type.
func (s *Session) AddPrinter(f *Frame, text string) (string, error) {
	scope := cmp.Or(s.scope(f), s.scope(nil))
	if scope == nil || s.isUntypedLanguage {
		return "", errors.New("no types are known for this code, so it can have no printer")
	}
	named, err := s.compile(scope, text)
	if err != nil && f != nil { // it may be defined further on
		if subject, topErr := s.AddPrinter(nil, text); topErr == nil {
			return subject, nil
		}
	}
	if err != nil {
		return "", err
	}
	if named.usesFrame {
		return "", fmt.Errorf("%s uses a variable of this frame, but a printer must outlive it", text)
	}
	p, err := s.wrapPrinter(scope, named)
	if err != nil {
		return "", err
	}
	subject := p.form.Subject(scope.Env)
	p.definition = s.definitionOf(scope.Env, subject)
	s.printers = append(s.printers, p)
	return typeText(scope.Env, subject), nil
}

// definitionOf returns the record or variant that a type without parameters is, whatever hides
// it, or nil. An abstract integer has none, so that its printer is not used for all integers.
func (s *Session) definitionOf(env *types.Env, t *types.Type) *types.Path {
	_, path, decl := env.ConcreteDecl(s.unseal(env, t))
	if decl == nil || decl.Kind == types.AbstractType || len(decl.Params) > 0 {
		return nil
	}
	if path.Builtin() != 0 { // such as bool, behind a signature
		return nil
	}
	return path
}

func (s *Session) wrapPrinter(scope *driver.Scope, named *Expression) (*userPrinter, error) {
	printer := named.text
	form, fits := show.ReadPrinterType(named.env, named.typ)
	if !fits {
		// A function to a string is made into a printer.
		printer = "let p = (" + printer + ") in fun f x -> Stdlib.Format.pp_print_string f (p x)"
		converted, err := s.compile(scope, printer)
		if err != nil {
			return nil, fmt.Errorf("%s has type %s, but a printer has type Format.formatter -> t -> unit, or t -> string",
				named.text, typeText(named.env, named.typ))
		}
		form, _ = show.ReadPrinterType(converted.env, converted.typ)
	}
	call := "printer"
	for i := range form.Parameters {
		call += fmt.Sprintf(" (hole %d)", i)
	}
	if form.TakesFormatter {
		call += " f"
	}
	function, err := s.compile(scope, fmt.Sprintf(printerWrapper, call+" x", printer))
	return &userPrinter{name: named.text, form: form, function: function}, err
}

// A printJob is a value for a printer.
type printJob struct {
	printer    *userPrinter
	value      show.Value
	parameters []*types.Type
	text       string
	failure    error
	isDone     bool
}

// A printQueue has the jobs of the value that is being printed.
type printQueue struct {
	session *Session
	printer *show.Printer
	jobs    []*printJob
}

// usePrinters has p use the user's printers.
func (s *Session) usePrinters(p *show.Printer) {
	// A printer for 'a t leaves the values of type 'a to the others, which may be cyclic.
	const maxNesting = 4
	if len(s.printers) > 0 && s.printerNesting < maxNesting {
		q := &printQueue{session: s, printer: p}
		p.Custom = q.text
		p.RunCustom = q.run
	}
}

// withoutPrinters returns a printer that shows the parts of a value, whatever its type.
func withoutPrinters(p *show.Printer) *show.Printer {
	if p.Custom == nil {
		return p
	}
	plain := *p
	plain.Custom = nil
	plain.RunCustom = nil
	return &plain
}

// text returns what a printer has made of a value, or else notes the job.
func (q *printQueue) text(v show.Value) (string, bool) {
	for _, printer := range slices.Backward(q.session.printers) {
		parameters, accepts := printer.form.Accepts(q.printer.Env, v.Type)
		if !accepts && (printer.definition == nil || printer.definition != q.session.definitionOf(q.printer.Env, v.Type)) {
			continue
		}
		i := slices.IndexFunc(q.jobs, func(job *printJob) bool { return job.printer == printer && q.isFor(job, v) })
		if i >= 0 {
			return q.jobs[i].text, true
		}
		v.Type = q.printer.Env.Ctx().Duplicate(v.Type) // so that it outlasts the printing
		q.jobs = append(q.jobs, &printJob{printer: printer, value: v, parameters: parameters})
		return "", true
	}
	return "", false
}

// isFor reports whether a job is for a value. To a printer with parameters, its type matters too.
func (q *printQueue) isFor(job *printJob, v show.Value) bool {
	if job.value.Word != v.Word {
		return false
	}
	return len(job.parameters) == 0 || typeText(q.printer.Env, job.value.Type) == typeText(q.printer.Env, v.Type)
}

// run does the jobs that wait, and reports whether there were any. If not, the value has
// been printed, and its texts are forgotten.
func (q *printQueue) run() bool {
	hasRun := false
	for _, printer := range q.session.printers {
		isOther := func(job *printJob) bool { return job.printer != printer || job.isDone }
		waiting := slices.DeleteFunc(slices.Clone(q.jobs), isOther)
		if len(waiting) > 0 {
			q.runAll(printer, waiting)
			hasRun = true
		}
	}
	if !hasRun {
		q.jobs = nil
	}
	return hasRun
}

// runAll gives each job its text. Where the printer fails, that is the usual one, with the reason.
func (q *printQueue) runAll(printer *userPrinter, jobs []*printJob) {
	err := explainAbandoned(q.session.timeline.Aside(func() error { return q.apply(printer, jobs) }))
	plain := withoutPrinters(q.printer)
	for _, job := range jobs {
		if !job.isDone {
			job.failure = err
		}
		if job.failure != nil {
			reason := strings.Replace(job.failure.Error(), "the expression", printer.name, 1)
			job.text = plain.Line(job.value) + " (* " + reason + " *)"
		}
		job.isDone = true
	}
}

func (q *printQueue) apply(printer *userPrinter, jobs []*printJob) error {
	s, m := q.session, q.session.timeline.Machine
	first := m.NextRoot()
	defer m.Release(first)
	for _, job := range jobs {
		if job.value.Flat {
			m.Hold(heap.Unit)
		} else {
			m.Hold(job.value.Word)
		}
	}
	linked, err := s.inspector.Link(printer.function.quick.query, m.Program)
	if err != nil {
		return err
	}
	if s.readsUndefined(linked.Program, linked.Function, map[int32]bool{}) {
		return errors.New("the expression is not yet defined")
	}
	function, err := printer.function.compute(nil)
	if err != nil {
		return err
	}
	held := m.Hold(function.Word)
	s.printerNesting++
	defer func() { s.printerNesting-- }()
	for i, job := range jobs {
		argument := m.Held(first + heap.Root(i))
		if job.value.Flat {
			argument = m.NewFloat(math.Float64frombits(uint64(job.value.Word)))
		}
		result := m.Apply(m.Held(held), argument)
		if result == heap.Raised {
			job.failure = errors.New("the expression raised " + m.DescribeException(m.Exception))
		} else {
			job.text = q.fillHoles(result, job.parameters)
		}
		job.isDone = true
	}
	return nil
}

// readsUndefined reports whether a function, or one that it names, reads a top-level value
// that the run has not yet reached. A printer may have been named at a later moment.
func (s *Session) readsUndefined(p *code.Program, function int32, seen map[int32]bool) bool {
	if seen[function] {
		return false
	}
	seen[function] = true
	return slices.ContainsFunc(p.Functions[function].Code, func(in code.Instr) bool {
		switch {
		case in.Op == code.Global:
			return int(in.A) < len(s.program.Globals) && s.timeline.Machine.Globals[in.A] == heap.Unset
		case in.Op == code.Const && p.Constants[in.A].Kind == code.ConstClosure:
			return s.readsUndefined(p, int32(p.Constants[in.A].Bits), seen)
		default:
			return in.Op.Info().A == code.OperandFunction && s.readsUndefined(p, in.A, seen)
		}
	})
}

// fillHoles makes one line of what the function of a userPrinter has returned.
func (q *printQueue) fillHoles(result heap.Value, parameters []*types.Type) string {
	const most = 2000 // bytes
	m := q.session.timeline.Machine
	printed, holes := m.Bytes(m.Field(result, 0)), m.Field(result, 1)
	isCut := len(printed) > most
	var text strings.Builder
	for piece := range strings.SplitAfterSeq(string(printed[:min(len(printed), most)]), "\x00") {
		piece, hasHole := strings.CutSuffix(piece, "\x00")
		text.WriteString(piece)
		if text.Len() > most {
			isCut = true
			break
		}
		if hasHole && m.Is(holes, code.Tag(0)) {
			hole := m.Field(holes, 0)
			value := show.Value{Word: m.Field(hole, 1), Type: parameters[m.Field(hole, 0).Int()]}
			text.WriteString(q.session.printer(q.printer.Env).Line(value))
			holes = m.Field(holes, 1)
		}
	}
	return strings.ReplaceAll(strings.TrimRight(text.String(), "\n"), "\n", " ") + when(isCut, "...")
}
