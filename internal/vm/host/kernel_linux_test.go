package host

import (
	"os/exec"
	"slices"
	"syscall"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

func TestTheHostsChildrenAreNotThePrograms(t *testing.T) {
	child := exec.Command("true")
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	s := &System{Process: true}
	defer s.CloseAll()
	own := s.Do(Request{Op: Posix, Name: "spawn", Numbers: []int64{0, 1, 2, 1, 1}, Texts: []string{"true", "true"}})
	fails(t, s, posix("waitpid", int64(child.Process.Pid)), syscall.ECHILD)
	if ended := s.Do(posix("waitpid", -1)); !slices.Equal(ended.Numbers, append(own.Numbers, 0, 0)) {
		t.Errorf("started %+v, and waited for %+v", own, ended)
	}
	fails(t, s, posix("waitpid", -1), syscall.ECHILD)
	if err := child.Wait(); err != nil {
		t.Error(err)
	}
}

func TestTerminalAttributes(t *testing.T) {
	const speed, characterSize, echo, minimum = 12, 14, 24, 34 // positions in Unix.terminal_io
	controller, terminal, err := pty.Open()
	if err != nil {
		t.Skip(err)
	}
	defer func() { _, _ = controller.Close(), terminal.Close() }()
	s := &System{Stdin: terminal, Process: true}
	fields := s.Do(posix("tcgetattr", 0)).Numbers
	if len(fields) != 38 || fields[echo] != 1 || fields[characterSize] != 8 || s.Do(posix("isatty", 0)).Numbers[0] != 1 {
		t.Fatalf("a new terminal has %v", fields)
	}
	fields[echo], fields[minimum], fields[speed], fields[speed+1] = 0, 7, 9600, 9600
	reply := s.Do(posix("tcsetattr", append([]int64{0, 0}, fields...)...))
	now, err := unix.IoctlGetTermios(systemDescriptor(terminal), unix.TCGETS)
	if err != nil || now.Lflag&unix.ECHO != 0 || now.Cc[unix.VMIN] != 7 || now.Cflag&unix.CBAUD != unix.B9600 {
		t.Errorf("setting gave %+v, and the terminal has %+v (%v)", reply, now, err)
	}
	fields[characterSize] = 9
	fails(t, s, posix("tcsetattr", append([]int64{0, 0}, fields...)...), syscall.EINVAL)
}

func TestACancelledWriteIsNotRepeated(t *testing.T) {
	s := &System{Process: true, Cancelled: func() bool { return true }}
	defer s.CloseAll()
	ends := s.Do(posix("pipe")).Numbers
	sent := make([]byte, 300_000) // several times what a pipe holds
	for i := range sent {
		sent[i] = byte(i % 251)
	}
	var received []byte
	drain := func() {
		buffer := make([]byte, len(sent))
		reply := s.Do(Request{Op: Read, File: int(ends[0]), Data: buffer})
		received = append(received, buffer[:reply.Number]...)
	}
	for len(received) <= len(sent) && s.Do(Request{Op: Write, File: int(ends[1]), Data: sent}).Code == EINTR {
		drain()
	}
	drain()
	if !slices.Equal(received, sent) {
		t.Errorf("%d bytes were received, and they are not the %d that were sent", len(received), len(sent))
	}
}

func TestClosingASocketDoesNotLinger(t *testing.T) {
	for seconds, lingersAfter := range []int32{1, 0} {
		s := &System{Process: true}
		number := s.Do(posix("socket", 1, 0)).Numbers[0]
		// A duplicate shows the state in which the socket was closed.
		duplicate, err := unix.Dup(int(s.descriptors[number].file.endpoint.(socketEnd)))
		if err == nil {
			err = unix.SetsockoptLinger(duplicate, unix.SOL_SOCKET, unix.SO_LINGER, &unix.Linger{Onoff: 1, Linger: int32(seconds)})
		}
		if err != nil {
			t.Fatal(err)
		}
		s.CloseAll()
		linger, err := unix.GetsockoptLinger(duplicate, unix.SOL_SOCKET, unix.SO_LINGER)
		if err != nil || linger.Onoff != lingersAfter {
			t.Errorf("a linger of %d s became %+v (%v)", seconds, linger, err)
		}
		_ = unix.Close(duplicate)
	}
}
