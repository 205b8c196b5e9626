package prim

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// The module Unix is written in ML, over one primitive that carries any of the host's Posix calls.
var unixPrimitives = []entry{
	{"unix_call", 6, unixCall},
	{"unix_exit", 1, unixExit},
}

// These bound what one call copies out of the heap.
const (
	maxCallName      = 32
	maxCallArguments = 1 << 17
	maxCallText      = 8 << 20
)

// unixCall takes the name of a call, its numbers, its texts and a range of bytes. It returns
// a record of the host.ErrorCode, and the numbers and texts that resulted.
func unixCall(m *machine.Machine, a machine.Args) heap.Value {
	m.CheckCancelled() // a call may take milliseconds, and thousands of them fit between polls
	request, refusal := posixRequest(m, a)
	reply := host.Reply{Code: refusal}
	if refusal == 0 {
		reply = m.Ask(request)
	}
	if reply.Sigpipe && m.Program.Sigpipe {
		m.Exit(sigpipeStatus)
	}
	m.Charge(len(reply.Texts))
	texts := m.Hold(newStrings(m, reply.Texts))
	defer m.Release(texts)
	numbers := newIntegers(m, reply.Numbers)
	return m.NewBlockOf(0, heap.Int(int64(reply.Code)), numbers, m.Held(texts))
}

// posixRequest reads the arguments of unixCall, or says why they are too large.
func posixRequest(m *machine.Machine, a machine.Args) (r host.Request, refusal host.ErrorCode) {
	name, numbers, texts := m.Bytes(a.At(0)), a.At(1), a.At(2)
	count := m.Length(numbers) + m.Length(texts)
	if len(name) > maxCallName || count > maxCallArguments {
		return r, host.E2BIG
	}
	r = host.Request{Op: host.Posix, Name: string(name), Data: rangeAt(m, a, 3), Caller: m.Caller()}
	for i := range m.Length(numbers) {
		r.Numbers = append(r.Numbers, m.Field(numbers, i).Int())
	}
	copied := 0
	for i := range m.Length(texts) {
		text := m.Bytes(m.Field(texts, i))
		copied += len(text)
		switch {
		case len(text) > maxName:
			return r, host.ENAMETOOLONG
		case copied > maxCallText:
			return r, host.E2BIG
		}
		r.Texts = append(r.Texts, string(text))
	}
	m.Charge(count)
	chargeBytes(m, copied+len(r.Data))
	return r, 0
}

// unixExit ends the program, and drops the output that it has not flushed.
func unixExit(m *machine.Machine, a machine.Args) heap.Value {
	for i := range m.Outputs {
		c := channel{m, &m.Outputs[i]}
		c.set(nextField, 0)
		c.set(stopField, 0)
	}
	return sysExit(m, a)
}
