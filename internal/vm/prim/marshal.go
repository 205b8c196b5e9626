package prim

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/marshal"
)

var marshalPrimitives = []entry{
	{"marshal_write", 3, marshalWrite},
	{"marshal_size", 2, marshalSize},
	{"marshal_read", 4, marshalRead},
}

// The constructors of Marshal.extern_flags.
const (
	flagNoSharing = iota
	_             // Closures, which changes nothing
	flagCompat32
)

// marshalWrite takes the major version of OCaml to write like, a value and a list of flags.
func marshalWrite(m *machine.Machine, a machine.Args) heap.Value {
	defer m.Text.Drop()
	options := marshal.Options{OCaml5: intAt(a, 0) >= 5}
	for flag := range elements(m, a.At(2)) {
		switch flag.Int() {
		case flagNoSharing:
			options.NoSharing = true
		case flagCompat32:
			options.Compat32 = true
		}
	}
	message, err := marshal.Write(m, a.At(1), options)
	switch {
	case err == nil:
		return newString(m, message)
	case err.Exception == code.OutOfMemory:
		return m.RaiseConstant(err.Exception)
	default:
		return m.RaiseMessage(err.Exception, err.Message)
	}
}

// marshalSize returns the size of the message that starts at a position of a string, or -1 if
// no message starts there.
func marshalSize(m *machine.Machine, a machine.Args) heap.Value {
	size, ok := marshal.Size(bytesWithin(m, a.At(0), intAt(a, 1), marshal.PrefixSize))
	if !ok {
		return integer(-1)
	}
	return integer(size)
}

// marshalRead takes a string, the position and size of a message in it, and the name of the
// function to blame for a failure.
func marshalRead(m *machine.Machine, a machine.Args) heap.Value {
	defer m.Text.Drop()
	v, err := marshal.Read(m, m.Text.Append(&m.Meter, nil, rangeAt(m, a, 0)))
	if err != nil {
		return m.RaiseMessage(err.Exception, m.String(a.At(3))+": "+err.Message)
	}
	return v
}
