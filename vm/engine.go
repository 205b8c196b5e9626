package vm

import (
	"errors"

	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// newEngine makes the engine asked for, and records which that turned out to be.
func (m *Machine) newEngine(inner *machine.Machine) (machine.Engine, error) {
	if m.engine == Native {
		return nil, errors.New("this build has no native engine")
	}
	m.engine = Interp
	return interp.New(inner)
}
