package main

import (
	"fmt"
	"strings"
)

// A comparison is the CPU time of a job beside that of another.
type comparison struct {
	job, peer            string
	seconds, peerSeconds float64
}

func (r *report) compare(w *workshop, runs int, job string, command []string, peer string, peerCommand []string) error {
	if !installed(peerCommand[0]) {
		return nil
	}
	medians, err := w.inTurn(runs, command, peerCommand)
	if err == nil {
		r.comparisons = append(r.comparisons, comparison{job, peer, medians[0], medians[1]})
	}
	return err
}

func (r *report) addStartUp(w *workshop) error {
	const samplesPerRun = 40
	if !installed("ocamlc") {
		return nil
	}
	err := w.write("hello.ml", `let () = Printf.printf "hello %d\n" 42`)
	for _, build := range [][]string{{w.omlvm, "build", "hello.ml"}, {"ocamlc", "-o", "hello.byte", "hello.ml"}} {
		if err == nil {
			_, err = w.execute(build)
		}
	}
	if err == nil {
		err = r.compare(w, r.runs*samplesPerRun, "start a one-line `.omlb`", []string{w.omlvm, "run", "hello.omlb"},
			"`ocamlrun`", []string{ocamlrun, "hello.byte"})
	}
	if err == nil {
		err = r.compare(w, r.runs*samplesPerRun, "run it from source", []string{w.omlvm, "run", "hello.ml"},
			"`ocaml`", []string{"ocaml", "hello.ml"})
	}
	return err
}

func (r *report) addBuild(w *workshop) error {
	const job, classes = "build 2,000 classes in 10,000 lines", 2000
	build := []string{w.omlvm, "build", "large.ml"}
	err := w.write("large.ml", classProgram(classes))
	if err == nil {
		err = w.write("small.ml", classProgram(classes/10))
	}
	if err == nil {
		err = r.compare(w, r.runs, job, build, "`ocamlc -g`", []string{"ocamlc", "-g", "-o", "large.byte", "large.ml"})
	}
	if err == nil {
		err = r.compare(w, r.runs, job, build, "omlvm on a tenth of it", []string{w.omlvm, "build", "small.ml"})
	}
	return err
}

// classProgram has five lines for each class, in families of ten that inherit in a chain.
func classProgram(classes int) string {
	var text strings.Builder
	for i := range classes {
		parent, inherited := "", "0"
		if i%10 > 0 {
			parent, inherited = fmt.Sprintf(" inherit c%d (n + 1) as super", i-1), "super#total"
		}
		fmt.Fprintf(&text, `class c%[1]d (n : int) = object (self)%[2]s
  val mutable v%[1]d = n * %[1]d
  method m%[1]d k = v%[1]d <- v%[1]d + k; v%[1]d
  method total : int = %[3]s + self#m%[1]d 1 end
let () = Printf.printf "%%d\n" (new c%[1]d 2)#total
`, i, parent, inherited)
	}
	return text.String()
}
