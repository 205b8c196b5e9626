//go:build !unix && !windows

package lineedit

import "time"

// These systems have no terminal that the editor can drive, so lines are read as they come.

func enableEscapes() (restore func() error, ok bool) { return func() error { return nil }, false }

func inputArrives(time.Duration) bool { return false }

func stopJob() {}
