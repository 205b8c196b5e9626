package debugger_test

import (
	"context"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/vm"
)

// BenchmarkRichards reports, as median ratios of CPU time, a run under the debugger to
// one on the plain interpreter, and to the former: twenty steps back from the end, a
// backtrace there, and a list of all the sends of the run.
func BenchmarkRichards(b *testing.B) {
	p := build(b, "../bench/programs/obj_richards.ml")
	cpuTime := func(f func() error) float64 {
		start := host.ProcessTime()
		if err := f(); err != nil {
			b.Fatal(err)
		}
		return float64(host.ProcessTime()-start) / float64(time.Second)
	}
	var forward, backward, backtraces, lists []float64
	for b.Loop() {
		plain := cpuTime(func() error {
			m, err := vm.New(p, vm.Config{Engine: vm.Interp})
			if err != nil {
				return err
			}
			defer func() { _ = m.Close() }()
			return m.Run(context.Background())
		})
		s := session.New((*code.Sealed)(p).Open(), session.Config{Stdout: io.Discard})
		debugged := cpuTime(func() error {
			_, err := s.Restart()
			if stop := s.Begin(session.Continue); stop.Reason != session.Exited || stop.Status != 0 {
				b.Fatal(stop.Cause())
			}
			return err
		})
		reversed := cpuTime(func() error {
			for range 20 {
				if stop, err := s.Move(session.Step, session.Backward, 0); err != nil || stop.Reason != session.Arrived {
					b.Fatal(stop, err)
				}
			}
			return nil
		})
		traced := cpuTime(func() error {
			_, err := s.Backtrace(50)
			return err
		})
		listed := cpuTime(func() error {
			_, err := s.Calls(nil, "#", "")
			return err
		})
		backtraces = append(backtraces, traced/debugged)
		lists = append(lists, listed/debugged)
		s.Close()
		forward, backward = append(forward, debugged/plain), append(backward, reversed/debugged)
	}
	median := func(ratios []float64) float64 { return slices.Sorted(slices.Values(ratios))[len(ratios)/2] }
	b.ReportMetric(median(forward), "debugged/plain")
	b.ReportMetric(median(backward), "20-back/debugged")
	b.ReportMetric(median(backtraces), "backtrace/debugged")
	b.ReportMetric(median(lists), "calls/debugged")
}
