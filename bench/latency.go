package main

import (
	"fmt"
	"slices"
	"strings"
)

// A comparison is the CPU time of one of omlvm's jobs, beside those of its peers.
type comparison struct {
	job     string
	seconds float64
	peers   []peer
}

// A peer is another way to do a job, or another job to set beside it.
type peer struct {
	name    string
	command []string
	seconds float64
}

// compare times a command and those of its peers that are installed, in turn.
func (r *report) compare(w *workshop, runs int, job string, command []string, peers ...peer) error {
	peers = slices.DeleteFunc(peers, func(p peer) bool { return !installed(p.command[0]) })
	if len(peers) == 0 {
		return nil
	}
	commands := [][]string{command}
	for _, p := range peers {
		commands = append(commands, p.command)
	}
	medians, err := w.inTurn(runs, commands...)
	if err != nil {
		return err
	}
	for i := range peers {
		peers[i].seconds = medians[1+i]
	}
	r.comparisons = append(r.comparisons, comparison{job, medians[0], peers})
	return nil
}

// rows has a row of the table for each peer. Only the first names the job and its time.
func (c comparison) rows() [][]string {
	var rows [][]string
	for _, p := range c.peers {
		rows = append(rows, []string{"", "", p.name, figure("%.1f", p.seconds*1000), figure("%.2f", c.seconds/p.seconds)})
	}
	rows[0][0] = c.job
	rows[0][1] = figure("%.1f", c.seconds*1000)
	return rows
}

func (r *report) addStartUp(w *workshop) error {
	const samplesPerRun = 40
	if !installed("ocamlc") {
		return nil
	}
	err := w.build("hello.ml", `let () = Printf.printf "hello %d\n" 42`,
		[]string{w.omlvm, "build", "hello.ml"}, []string{"ocamlc", "-o", "hello.byte", "hello.ml"})
	if err == nil {
		err = r.compare(w, r.runs*samplesPerRun, "start a one-line `.omlb`", []string{w.omlvm, "run", "hello.omlb"},
			peer{name: "`ocamlrun`", command: []string{ocamlrun, "hello.byte"}})
	}
	if err == nil {
		err = r.compare(w, r.runs*samplesPerRun, "run it from source", []string{w.omlvm, "run", "hello.ml"},
			peer{name: "`ocaml`", command: []string{"ocaml", "hello.ml"}})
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
		err = r.compare(w, r.runs, job, build,
			peer{name: "`ocamlc -g`", command: []string{"ocamlc", "-g", "-o", "large.byte", "large.ml"}},
			peer{name: "omlvm on a tenth of it", command: []string{w.omlvm, "build", "small.ml"}})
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
