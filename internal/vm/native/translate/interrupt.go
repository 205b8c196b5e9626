package translate

// This file decides whether ML code can run at the safe point of a loop. If it can, the
// loop may find any field changed at each turn:
//
//	Sys.set_signal Sys.sigint (Signal_handle (fun _ -> stop.(0) <- true)); while not stop.(0) do () done

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

func interrupts(p code.PrimitiveRef) bool {
	return p.Name == "signal_listen" || p.Name == "gc_finalise" || p.Name == "gc_finalise_last" || p.Name == "fiber_preempt"
}

// isInterruptible reports whether a program may have signal handlers, finalisers or threads. A program
// that is extended, as a toplevel's is, may also get some after its loops are compiled.
func isInterruptible(p *code.Program) bool { return slices.ContainsFunc(p.Primitives, interrupts) }
