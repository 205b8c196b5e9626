package vm

import (
	"compress/gzip"
	"errors"
	"io"

	"github.com/google/pprof/profile"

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
		return writeCompressed(w, m.profiler.CPU())
	case kind == MemoryProfile:
		return writeCompressed(w, m.profiler.Memory())
	case kind == SendProfile:
		return writeCompressed(w, m.profiler.Sends())
	}
	return errors.New("vm: WriteProfile needs exactly one of the profiles in Config.Profiles")
}

// writeCompressed is p.Write without the search for repeats, whose tables take longer
// to set up than a short run takes to profile.
func writeCompressed(w io.Writer, p *profile.Profile) error {
	compressed, err := gzip.NewWriterLevel(w, gzip.HuffmanOnly)
	if err != nil {
		return err
	}
	return errors.Join(p.WriteUncompressed(compressed), compressed.Close())
}
