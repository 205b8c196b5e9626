package lineedit

import (
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// enableEscapes asks the console to obey escape sequences, and reports whether it can.
func enableEscapes() (restore func() error, ok bool) {
	console := windows.Handle(os.Stdout.Fd())
	var mode uint32
	err := windows.GetConsoleMode(console, &mode)
	if err == nil {
		err = windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING)
	}
	if err != nil {
		return func() error { return nil }, false
	}
	return func() error { return windows.SetConsoleMode(console, mode) }, true
}

// inputArrives cannot wait, since a console is also ready for events that are no input.
// What a console gets at once comes in one read.
func inputArrives(time.Duration) bool { return false }

// stopJob does nothing, since Windows has no job control.
func stopJob() {}
