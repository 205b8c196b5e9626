//go:build !(linux && amd64)

package native

import (
	"fmt"
	"runtime"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// Supported says whether this platform has a native engine.
const Supported = false

// New fails with ErrUnsupported.
func (Options) New(*machine.Machine) (machine.Engine, error) {
	return nil, fmt.Errorf("%w on %s/%s", ErrUnsupported, runtime.GOOS, runtime.GOARCH)
}
