package prim

// This file has the primitives of Omlvm_signal. Signals have OCaml's numbers.

import (
	"time"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var signalPrimitives = []entry{
	{"signal_listen", 1, signalListen},
	{"signal_poll", 1, signalPoll},
	{"signal_number", 1, signalNumber},
	{"signal_set_action", 2, signalSetAction},
	{"signal_raise", 1, signalRaise},
	{"signal_block", 1, signalBlock},
	{"signal_blocked", 1, signalBlocked},
	{"signal_pending", 1, signalPending},
	{"signal_suspend", 1, signalSuspend},
	{"timer_start", 3, timerStart},
	{"timer_left", 1, timerLeft},
}

func signalAt(a machine.Args, i int) int { return host.SystemSignal(intAt(a, i)) }

func signalListen(m *machine.Machine, a machine.Args) heap.Value {
	m.ListenForSignals(a.At(0))
	return heap.Unit
}

func signalPoll(m *machine.Machine, _ machine.Args) heap.Value { return m.RunAsync() }

// signalNumber returns the number that a signal's handler is given, or 0 if it is no signal.
func signalNumber(_ *machine.Machine, a machine.Args) heap.Value {
	if host.Only(signalAt(a, 0)) == 0 {
		return integer(0)
	}
	return integer(host.OCamlSignal(signalAt(a, 0)))
}

func signalSetAction(m *machine.Machine, a machine.Args) heap.Value {
	return outcome(m, m.Ask(host.Request{Op: host.SetSignal, File: signalAt(a, 0), Number: a.At(1).Int()}).Err)
}

func signalRaise(m *machine.Machine, a machine.Args) heap.Value {
	return heap.Bool(m.Ask(host.Request{Op: host.RaiseSignal, File: signalAt(a, 0)}).Number != 0)
}

func signalSet(m *machine.Machine, list heap.Value) int64 {
	var set host.SignalSet
	for number := range elements(m, list) {
		set |= host.Only(host.SystemSignal(int(number.Int())))
	}
	return int64(set)
}

// signalList lists a set from the greatest of the system's numbers, as OCaml does.
func signalList(m *machine.Machine, set int64) heap.Value {
	list := heap.Unit
	for number := 1; number <= host.MaxSignal; number++ {
		if host.SignalSet(set)&host.Only(number) != 0 {
			list = m.NewBlockOf(0, integer(host.OCamlSignal(number)), list)
		}
	}
	return list
}

func signalBlock(m *machine.Machine, a machine.Args) heap.Value {
	m.Ask(host.Request{Op: host.BlockSignals, Number: signalSet(m, a.At(0))})
	return heap.Unit
}

func signalBlocked(m *machine.Machine, _ machine.Args) heap.Value {
	return signalList(m, m.Ask(host.Request{Op: host.BlockedSignals}).Number)
}

func signalPending(m *machine.Machine, _ machine.Args) heap.Value {
	return signalList(m, m.Ask(host.Request{Op: host.PendingSignals}).Number)
}

// signalSuspend blocks just the signals of a list, and waits for another. It is one
// primitive so that no handler runs before the wait, which would then never end.
func signalSuspend(m *machine.Machine, a machine.Args) heap.Value {
	signalBlock(m, a)
	return outcome(m, m.Ask(host.Request{Op: host.AwaitSignal}).Err)
}

// timerStart takes a timer, its interval and its first wait, in nanoseconds. It reports
// whether the host allows that.
func timerStart(m *machine.Machine, a machine.Args) heap.Value {
	reply := m.Ask(host.Request{Op: host.SetInterval, File: intAt(a, 0), Number: a.At(1).Int()})
	if reply.Err == "" {
		reply = m.Ask(host.Request{Op: host.StartTimer, File: intAt(a, 0), Number: a.At(2).Int()})
	}
	return heap.Bool(reply.Err == "")
}

// timerLeft returns the seconds until a timer expires.
func timerLeft(m *machine.Machine, a machine.Args) heap.Value {
	left := time.Duration(m.Ask(host.Request{Op: host.TimerLeft, File: intAt(a, 0)}).Number)
	return m.NewFloat(left.Truncate(time.Microsecond).Seconds())
}
