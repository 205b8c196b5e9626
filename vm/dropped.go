package vm

// This file closes the files of a machine that is dropped without Close. Its memory needs nothing:
// that is in Go's heap, or in mappings that free themselves.

import (
	"runtime"
	"sync/atomic"

	"github.com/omlvm/omlvm/internal/vm/host"
)

// remains are what is to be closed after a machine. Nothing in them may lead to the machine, or it
// would never become unreachable. A machine that is running is reachable, from enter.
type remains struct {
	system  atomic.Pointer[host.System]
	cleanup runtime.Cleanup
}

func (r *remains) close() {
	if system := r.system.Load(); system != nil {
		system.CloseAll()
	}
}

// noteRemains follows a call that has made requests. Most machines never open anything, and are
// spared the cost of a cleanup.
func (m *Machine) noteRemains() {
	system := m.system.Remains()
	if m.remains == nil && system != nil {
		m.remains = &remains{}
		m.remains.cleanup = runtime.AddCleanup(m, (*remains).close, m.remains)
	}
	if m.remains != nil {
		m.remains.system.Store(system)
	}
}

// forgetRemains leaves the closing to Close.
func (m *Machine) forgetRemains() {
	if m.remains != nil {
		m.remains.cleanup.Stop()
		m.remains = nil
	}
}
