package toplevel

// This file implements #install_printer and #remove_printer.

import (
	"fmt"
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const showPrimitive = "toplevel_show"

// runPrinter returns what a printer writes for a value. It passes the printer count printers,
// which call the session back with the numbers from first on.
const runPrinter = `
let module Session = struct external show : int -> Obj.t -> string = "` + showPrimitive + `" end in
fun (printer : Obj.t) takes_formatter first count (value : Obj.t) ->
  let open Format in
  let print_as n ppf part =
    match String.split_on_char '\n' (Session.show n part) with
    | [ line ] -> pp_print_string ppf line
    | lines -> fprintf ppf "@[<v>%a@]" (pp_print_list pp_print_string) lines
  in
  let rec pass printer n = if n = first + count then printer else pass (Obj.obj printer (print_as n)) (n + 1) in
  let text = Buffer.create 64 in
  let ppf = formatter_of_buffer text in
  if takes_formatter then fprintf ppf "%a@?" (Obj.obj (pass printer first)) value
  else begin
    print_flush ();
    let usual = get_formatter_out_functions () in
    set_formatter_out_functions (pp_get_formatter_out_functions ppf ());
    Fun.protect (fun () -> Obj.obj printer value) ~finally:(fun () -> print_flush (); set_formatter_out_functions usual)
  end;
  Buffer.contents text`

type userPrinter struct {
	namedValue
	form show.PrinterType
}

func (s *Session) installPrinter(name *syntax.LongName) {
	v, found := s.lookUpValue(name)
	if !found {
		return
	}
	form, isPrinter := show.ReadPrinterType(s.compiler.Env(), v.decl.Type)
	if !isPrinter {
		s.print(fmt.Sprintf("%s has a wrong type for a printing function.\n", v.name))
		return
	}
	if _, ok := s.prepare(helper{text: runPrinter}); ok {
		s.printers = slices.Insert(s.printers, 0, &userPrinter{v, form})
	}
}

func (s *Session) removePrinter(name *syntax.LongName) {
	v, found := s.lookUpValue(name)
	if !found {
		return
	}
	i := slices.IndexFunc(s.printers, func(p *userPrinter) bool { return p.path == v.path })
	if i < 0 {
		s.print(fmt.Sprintf("No printer named %s.\n", v.name))
		return
	}
	s.printers = slices.Delete(s.printers, i, i+1)
}

// A printing is a part of a value that a user's printer is to print.
type printing struct {
	printer    *userPrinter
	parameters []*types.Type
	part       show.Value
	root       heap.Root // of the part, unless it is flat
}

// withUserPrinters prints a value twice, since no printer may run while p reads the heap. The
// first time finds the parts that have a printer, and the second puts in what was printed for them.
func (s *Session) withUserPrinters(p *show.Printer, v show.Value) layout.Doc {
	m := s.machine
	whole := m.Hold(v.Word)
	defer m.Release(whole)

	var wanted []printing
	p.Custom = func(part show.Value) (string, bool) {
		job, found := s.printingOf(part)
		if found && !part.Flat {
			job.root = m.Hold(part.Word)
		}
		if found {
			wanted = append(wanted, job)
		}
		return "", found
	}
	p.Doc(v)

	var texts []string
	for _, job := range wanted {
		texts = append(texts, s.runPrinter(job))
	}
	p.Custom = func(part show.Value) (text string, found bool) {
		_, found = s.printingOf(part)
		if !found || len(texts) == 0 { // a printer may have added to the value
			return "", false
		}
		text = texts[0]
		texts = texts[1:]
		return text, true
	}
	v.Word = m.Held(whole)
	return p.Doc(v)
}

func (s *Session) printingOf(part show.Value) (printing, bool) {
	for _, printer := range s.printers {
		if parameters, ok := printer.form.Accepts(s.compiler.Env(), part.Type); ok {
			return printing{printer: printer, parameters: parameters, part: part}, true
		}
	}
	return printing{}, false
}

func (s *Session) runPrinter(job printing) string {
	m := s.machine
	first := len(s.printing)
	s.printing = append(s.printing, job.parameters...)
	defer func() { s.printing = s.printing[:first] }()

	var part heap.Value
	if job.part.Flat {
		part = m.NewFloat(math.Float64frombits(uint64(job.part.Word)))
	} else {
		part = m.Held(job.root)
	}
	text := m.Apply(s.at(s.helpers[runPrinter]), s.at(job.printer.place), heap.Bool(job.printer.form.TakesFormatter),
		heap.Int(int64(first)), heap.Int(int64(len(job.parameters))), part)
	if text == heap.Raised {
		return fmt.Sprintf("<printer %s raised an exception: %s>", job.printer.name, m.DescribeException(m.Exception))
	}
	if !m.Is(text, code.TagString) {
		return "<abstr>"
	}
	return m.String(text)
}

// showParameter is the primitive behind the printers that a printer is passed.
func (s *Session) showParameter(m *machine.Machine, a machine.Args) heap.Value {
	number := a.At(0).Int()
	if number < 0 || number >= int64(len(s.printing)) {
		return m.RaiseMessage(code.InvalidArgument, "a printer is used after the value that it was passed for")
	}
	return m.NewString(layout.Render(s.value(a.At(1), s.printing[number]), layout.Width))
}
