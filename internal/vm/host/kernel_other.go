//go:build !linux && !darwin

package host

import (
	"io"
	"io/fs"
	"time"
)

// This system has only the portable calls.

func kernelCalls() [][]posixCall { return nil }

func isInKernel(*openFile) bool { return false }

func pollKernel(_ []*watch, pause time.Duration) error {
	time.Sleep(pause)
	return nil
}

func addSystemStatus(*status, fs.FileInfo) {}

func (*System) abandonChildren() {}

func endpointOfPipe(File) endpoint { return nil }

const canRelay = false

func (*System) outputForChild(int) io.Writer { return nil }
