package vm

import (
	"errors"
	"io"

	"github.com/omlvm/omlvm/internal/vm/profiler"
)

// A Profile is a kind of profile, or a set of them.
type Profile uint8

// The profiles.
const (
	// CPUProfile samples ML call stacks about 1,000 times a second of running.
	CPUProfile Profile = 1 << iota
	// MemoryProfile samples what is allocated and what is still in use.
	MemoryProfile
	// SendProfile counts sends by call site and class of the receiver.
	SendProfile
)

func (p Profile) kinds() profiler.Kinds {
	return profiler.Kinds{CPU: p&CPUProfile != 0, Memory: p&MemoryProfile != 0, Sends: p&SendProfile != 0}
}

// WriteProfile writes one of Config.Profiles in pprof's format. It covers all that
// the machine has run so far, however that ended.
func (m *Machine) WriteProfile(w io.Writer, kind Profile) error {
	if m.state == closed {
		return errClosed
	}
	switch recorded := kind & m.profiles; {
	case recorded != kind:
	case kind == CPUProfile:
		return m.profiler.CPU().Write(w)
	case kind == MemoryProfile:
		return m.profiler.Memory().Write(w)
	case kind == SendProfile:
		return m.profiler.Sends().Write(w)
	}
	return errors.New("vm: WriteProfile needs exactly one of the profiles in Config.Profiles")
}
