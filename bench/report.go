package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/safefile"
)

// A report holds the results of one run.
type report struct {
	runs        int
	contenders  []string
	programs    []programResult
	sets        []setResult
	longRuns    []longRun
	comparisons []comparison
	project     *projectResult // or nil
}

// A programResult has figures by contender.
type programResult struct {
	name               string
	seconds, megabytes map[string]float64
}

// baseline returns the contender that the others are divided by.
func (r *report) baseline() string {
	if slices.Contains(r.contenders, ocamlrun) {
		return ocamlrun
	}
	return r.contenders[len(r.contenders)-1]
}

func (p programResult) ratio(contender, baseline string) float64 {
	if p.seconds[baseline] == 0 {
		return 0
	}
	return p.seconds[contender] / p.seconds[baseline]
}

// mean is the geometric mean of a contender's ratios. It is 0 unless the contender ran
// every one of the programs, since means of different programs cannot be compared.
func mean(programs []programResult, contender, baseline string) float64 {
	if len(programs) == 0 {
		return 0
	}
	var logs float64
	for _, p := range programs {
		ratio := p.ratio(contender, baseline)
		if ratio == 0 {
			return 0
		}
		logs += math.Log(ratio)
	}
	return math.Exp(logs / float64(len(programs)))
}

// only returns the programs for which keep holds.
func (r *report) only(keep func(programResult) bool) []programResult {
	return slices.DeleteFunc(slices.Clone(r.programs), func(p programResult) bool { return !keep(p) })
}

// figure leaves what was not measured blank.
func figure(format string, x float64) string {
	if x == 0 {
		return ""
	}
	return fmt.Sprintf(format, x)
}

func (r *report) tables() string {
	var sections []string
	if len(r.sets) > 0 {
		sections = append(sections, r.setTables())
	}
	if len(r.programs) > 0 {
		sections = append(sections, r.timeTable(), r.memoryTable())
	}
	if len(r.comparisons) > 0 {
		rows := [][]string{{"job", "omlvm, ms", "beside", "ms", "ratio"}}
		for _, c := range r.comparisons {
			rows = append(rows, c.rows()...)
		}
		sections = append(sections, "CPU time of other jobs:\n\n"+markdown(rows))
	}
	if r.project != nil {
		sections = append(sections, r.project.table())
	}
	if len(r.longRuns) > 0 {
		sections = append(sections, r.debuggerTable())
	}
	return strings.Join(sections, "\n")
}

func (r *report) timeTable() string {
	baseline := r.baseline()
	others := slices.DeleteFunc(slices.Clone(r.contenders), func(name string) bool { return name == baseline })
	rows := [][]string{slices.Concat([]string{"program", baseline + ", s"}, others)}
	for _, p := range r.programs {
		rows = append(rows, row(others, func(c string) string { return figure("%.2f", p.ratio(c, baseline)) },
			p.name, figure("%.2f", p.seconds[baseline])))
	}
	addMeans := func(title string, programs []programResult) {
		cell := func(c string) string { return figure("**%.2f**", mean(programs, c, baseline)) }
		rows = append(rows, row(others, cell, fmt.Sprintf(title, len(programs)), ""))
	}
	addMeans("**geometric mean of all %d**", r.programs)
	common := r.only(func(p programResult) bool { return len(p.seconds) == len(r.contenders) })
	if len(common) > 0 && len(common) < len(r.programs) {
		addMeans("**of the %d that all ran**", common)
	}
	text := fmt.Sprintf("CPU time as a ratio to %s, median of %d runs:\n\n%s", baseline, r.runs, markdown(rows))
	withObjects := r.only(func(p programResult) bool { return strings.HasPrefix(p.name, "obj_") })
	if objects := mean(withObjects, native, ocamlopt); objects > 0 {
		text += fmt.Sprintf("\nOn the `obj_` programs, native takes **%.2f** of ocamlopt's time in geometric mean.\n", objects)
	}
	return text
}

func (r *report) memoryTable() string {
	rows := [][]string{append([]string{"program"}, r.contenders...)}
	for _, p := range r.programs {
		rows = append(rows, row(r.contenders, func(c string) string { return figure("%.0f", p.megabytes[c]) }, p.name))
	}
	return "Peak resident memory in MB, where GNU time is installed:\n\n" + markdown(rows)
}

func row(columns []string, cell func(string) string, leading ...string) []string {
	for _, column := range columns {
		leading = append(leading, cell(column))
	}
	return leading
}

// markdown lays out a table whose first row is its heading.
func markdown(rows [][]string) string {
	widths := make([]int, len(rows[0]))
	for _, cells := range rows {
		for i, cell := range cells {
			widths[i] = max(widths[i], len(cell))
		}
	}
	var text strings.Builder
	rule := make([]string, len(widths))
	for i, width := range widths {
		rule[i] = strings.Repeat("-", width)
	}
	for _, cells := range slices.Insert(rows, 1, rule) {
		for i, cell := range cells {
			fmt.Fprintf(&text, "| %-*s ", widths[i], cell)
		}
		text.WriteString("|\n")
	}
	return text.String()
}

// publish replaces the measured part of a page, and writes its chart.
func (r *report) publish(page string) error {
	const begin, end = "<!-- begin measured -->\n", "<!-- end measured -->\n"
	text, err := os.ReadFile(page)
	if err != nil {
		return err
	}
	before, rest, _ := strings.Cut(string(text), begin)
	_, after, found := strings.Cut(rest, end)
	if !found || len(r.programs) == 0 {
		return fmt.Errorf("%s needs the lines %q and %q, and a program to be measured", page, begin, end)
	}
	if err := safefile.Write(strings.TrimSuffix(page, filepath.Ext(page))+".svg", []byte(r.chart())); err != nil {
		return err
	}
	return safefile.Write(page, []byte(before+begin+r.tables()+end+after))
}
