package host

import (
	"io"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
)

func TestZeroSystemGrantsNothing(t *testing.T) {
	var s System
	name := filepath.Join(t.TempDir(), "new")
	for _, op := range []Op{Open, IsDirectory, Remove, Rename, MakeDir, RemoveDir, ChangeDir, CurrentDir, ReadDir, Command} {
		if reply := s.Do(Request{Op: op, Name: name, Flags: WriteOnly | Create}); reply.Err != "Permission denied" {
			t.Errorf("request %d gave %+v", op, reply)
		}
	}
	for _, op := range []Op{Read, Getenv, CPUTime, WallTime, Entropy} {
		if reply := s.Do(Request{Op: op, Name: "PATH", Data: make([]byte, 1)}); reply.Err != "" || reply.Number != 0 || reply.Texts != nil {
			t.Errorf("request %d gave %+v", op, reply)
		}
	}
}

func TestReadOnlyFilesRefuseChanges(t *testing.T) {
	s := System{Files: ReadOnlyFiles{fstest.MapFS{"d/a": {Data: []byte("text")}}}}
	defer s.CloseAll()
	data := make([]byte, 9)
	file := int(s.Do(Request{Op: Open, Name: "./d/a", Flags: ReadOnly}).Number)
	if reply := s.Do(Request{Op: Read, File: file, Data: data}); string(data[:reply.Number]) != "text" {
		t.Errorf("read %q, %+v", data, reply)
	}
	for _, op := range []Op{Open, Remove, Rename, MakeDir} {
		if reply := s.Do(Request{Op: op, Name: "d/a", Flags: WriteOnly}); reply.Err != "Read-only file system" {
			t.Errorf("request %d gave %+v", op, reply)
		}
	}
}

func TestRootFilesStayUnderTheRoot(t *testing.T) {
	outer := t.TempDir()
	if err := os.Mkdir(filepath.Join(outer, "inner"), 0o700); err != nil {
		t.Fatal(err)
	}
	root, err := os.OpenRoot(filepath.Join(outer, "inner"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = root.Close() }()
	s := System{Files: RootFiles{root}}
	defer s.CloseAll()
	for name, allowed := range map[string]bool{"a": true, "../b": false, filepath.Join(outer, "c"): false} {
		if reply := s.Do(Request{Op: Open, Name: name, Flags: WriteOnly | Create, Number: 0o600}); (reply.Err == "") != allowed {
			t.Errorf("creating %s gave %+v", name, reply)
		}
	}
}

func TestAbandonedReadLosesNoInput(t *testing.T) {
	reader, writer := io.Pipe()
	done := make(chan struct{})
	close(done)
	s, data := System{Stdin: reader, Done: done}, make([]byte, 8)
	if reply := s.Do(Request{Op: Read, Data: data}); reply.Err == "" {
		t.Fatalf("a blocked read gave %+v", reply)
	}
	if _, err := io.WriteString(writer, "late"); err != nil {
		t.Fatal(err)
	}
	s.Done = nil
	if reply := s.Do(Request{Op: Read, Data: data}); string(data[:reply.Number]) != "late" {
		t.Errorf("read %q, %+v", data, reply)
	}
}
