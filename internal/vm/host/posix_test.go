package host

import (
	"bytes"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"
)

func posix(name string, numbers ...int64) Request {
	return Request{Op: Posix, Name: name, Numbers: numbers}
}

func callNames(tables [][]posixCall) (names []string) {
	for _, call := range slices.Concat(tables...) {
		names = append(names, call.name)
	}
	return names
}

// Bytecode files hold these names, so the list is only ever added to.
func TestReleasedCallsStay(t *testing.T) {
	released, err := os.ReadFile("testdata/calls.txt")
	if err != nil {
		t.Fatal(err)
	}
	if findCall(kernelCalls(), "tcgetattr") == nil {
		t.Skip("this system does not have every call")
	}
	names := slices.Compact(slices.Sorted(slices.Values(callNames(slices.Concat(portableCalls(), kernelCalls())))))
	if !slices.Equal(names, strings.Fields(string(released))) {
		t.Errorf("the calls are now:\n%s", strings.Join(names, "\n"))
	}
}

func TestErrorCodesFollowTheTable(t *testing.T) {
	for code, errno := range map[ErrorCode]syscall.Errno{
		E2BIG: syscall.E2BIG, EAGAIN: syscall.EAGAIN, EINTR: syscall.EINTR, ENAMETOOLONG: syscall.ENAMETOOLONG, EPERM: syscall.EPERM,
	} {
		if codeOf(errno) != code {
			t.Errorf("%v has the code %d, not %d", errno, codeOf(errno), code)
		}
	}
}

// The lookup is tested rather than the calls, of which some would harm the test if it failed.
func TestKernelCallsNeedTheProcess(t *testing.T) {
	s := &System{Files: AllFiles{}, Clock: true, Getenv: os.LookupEnv}
	for _, name := range callNames(kernelCalls()) {
		if s.grantedCall(name) != findCall(portableCalls(), name) {
			t.Errorf("a confined program has the kernel's %s", name)
		}
	}
}

func TestPortableCallsDistrustTheirArguments(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	numbers := []int64{0, 1, 2, 3, 4, -1, 5000, math.MaxInt64, math.MinInt64}
	texts := []string{"", "a", ".", "\x00", "1234"}
	for _, name := range callNames(portableCalls()) {
		for range 200 {
			s, _ := withFile(t)
			r := posix(name)
			for range random.IntN(6) {
				r.Numbers = append(r.Numbers, numbers[random.IntN(len(numbers))])
			}
			for range random.IntN(3) {
				r.Texts = append(r.Texts, texts[random.IntN(len(texts))])
			}
			reply := s.Do(r)
			if (reply.Err == "") != (reply.Code == 0) {
				t.Fatalf("%+v gave %+v", r, reply)
			}
			s.CloseAll()
		}
	}
}

func TestADuplicateKeepsItsDirection(t *testing.T) {
	s := &System{Stdin: bytes.NewBufferString("input"), Stdout: bytes.NewBufferString("the host's own")}
	input, output := s.Do(posix("dup", 0)).Numbers[0], s.Do(posix("dup", 1)).Numbers[0]
	fails(t, s, Request{Op: Posix, Name: "write", Numbers: []int64{input}, Data: []byte("more")}, syscall.EBADF)
	fails(t, s, Request{Op: Posix, Name: "read", Numbers: []int64{output}, Data: make([]byte, 8)}, syscall.EBADF)
}

func TestDuplicatesAreBounded(t *testing.T) {
	s := &System{}
	for range maxOpen {
		s.Do(posix("dup", 1))
	}
	fails(t, s, posix("dup", 1), syscall.EMFILE)
	fails(t, s, posix("dup2", 1, standardStreams+maxOpen), syscall.EBADF)
}

func TestTheHostsStreamsAreNeverClosed(t *testing.T) {
	exit, entrance, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	s := &System{Stdin: exit, Stdout: entrance}
	s.Do(posix("dup2", 2, 1))
	s.CloseAll()
	if exit.Close() != nil || entrance.Close() != nil {
		t.Error("a stream was already closed")
	}
}

func TestSelectLosesNoInput(t *testing.T) {
	s := &System{Stdin: strings.NewReader("input")}
	ready := s.Do(posix("select", -1, 0, int64(canRead)))
	data := make([]byte, 8)
	read := s.Do(Request{Op: Read, Data: data})
	if !slices.Equal(ready.Numbers, []int64{1}) || string(data[:read.Number]) != "input" {
		t.Errorf("select gave %+v, and then the input was %q", ready, data)
	}
}

func TestNamesAreKeptOnlyIfTheyCannotBeReadAgain(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "a"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for kept, files := range []fs.FS{os.DirFS(folder), fstest.MapFS{"a": {}}} {
		s := &System{Files: ReadOnlyFiles{files}}
		number := s.Do(Request{Op: Posix, Name: "opendir", Texts: []string{"."}}).Numbers[0]
		for range 2 {
			if names := s.Do(posix("list", number)).Texts; !slices.Equal(names, []string{".", "..", "a"}) {
				t.Errorf("%T lists %q", files, names)
			}
		}
		if names := s.descriptors[number].file.names; len(names) != kept {
			t.Errorf("%T keeps %q", files, names)
		}
		s.CloseAll()
	}
}
