//go:build !unix

package host

import "syscall"

// namedSignals returns the signals that OCaml numbers -1, -2 and so on. The system lacks
// most of them, so they have Linux's numbers, as those that Go knows do.
func namedSignals() []syscall.Signal {
	return []syscall.Signal{6, 14, 8, 1, 4, 2, 9, 13, 3, 11, 15, 10, 12, 17, 18, 19, 20, 21, 22, 26, 27, 7, 29, 31, 5, 23, 24, 25}
}
