package adapter

import (
	"bytes"
	"io"
	"os"
	"sync"
)

const (
	// fromConsole is the "stdin" of a program that reads what is typed in the debug console.
	fromConsole = "-"
	// endOfInput is the line that the user types to end that input.
	endOfInput = "^D"
)

// openInput returns the program's standard input, for the "stdin" of a launch request.
func (a *adapter) openInput(stdin string) (io.ReadCloser, error) {
	switch stdin {
	case "":
		return a.newKeyboard(`The program's input is empty. To type it here, launch with "stdin": "-".`, true), nil
	case fromConsole:
		return a.newKeyboard("The program reads its input. Type a line here, or "+endOfInput+" to end it.", false), nil
	default:
		return os.Open(stdin)
	}
}

// A keyboard holds the lines that have been typed for the program, until it reads them.
// Any goroutine may use it.
type keyboard struct {
	advise func() // tells the user, once, that the program has found nothing to read

	mutex    sync.Mutex
	changed  *sync.Cond
	typed    bytes.Buffer
	hasEnded bool
}

func (a *adapter) newKeyboard(advice string, hasEnded bool) *keyboard {
	k := &keyboard{advise: sync.OnceFunc(func() { a.print("console", advice+"\n") }), hasEnded: hasEnded}
	k.changed = sync.NewCond(&k.mutex)
	return k
}

// keyboard returns nil unless the program reads the console.
func (a *adapter) keyboard() *keyboard {
	if a.launch.Stdin != fromConsole {
		return nil
	}
	return a.input.(*keyboard)
}

// enter takes a line that the user has typed.
func (k *keyboard) enter(line string) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if line == endOfInput {
		k.hasEnded = true
	} else if !k.hasEnded {
		k.typed.WriteString(line + "\n")
	}
	k.changed.Broadcast()
}

// Read waits until something has been typed, or the input has ended.
func (k *keyboard) Read(data []byte) (int, error) {
	if k.isEmpty() {
		k.advise()
	}
	k.mutex.Lock()
	defer k.mutex.Unlock()
	for k.typed.Len() == 0 && !k.hasEnded {
		k.changed.Wait()
	}
	return k.typed.Read(data)
}

func (k *keyboard) isEmpty() bool {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	return k.typed.Len() == 0
}

// Close ends the input, and with it any read that waits.
func (k *keyboard) Close() error {
	k.enter(endOfInput)
	return nil
}
