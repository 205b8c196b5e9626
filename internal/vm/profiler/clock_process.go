//go:build !(linux || darwin || freebsd)

package profiler

import (
	"time"

	"github.com/omlvm/omlvm/internal/vm/host"
)

// threadTime makes do with the time of the whole process.
func threadTime() time.Duration { return host.ProcessTime() }
