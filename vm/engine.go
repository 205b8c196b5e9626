package vm

import (
	"errors"
	"io"

	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
)

// engineMaker makes the engine asked for, and records which that turned out to be.
func (m *Machine) engineMaker(dump io.Writer) func(*machine.Machine) (machine.Engine, error) {
	return func(inner *machine.Machine) (machine.Engine, error) {
		if m.engine != Interp {
			engine, err := native.Options{Dump: dump}.New(inner)
			if m.engine == Native || !errors.Is(err, native.ErrUnsupported) {
				m.engine = Native
				return engine, err
			}
		}
		m.engine = Interp
		return interp.New(inner)
	}
}
