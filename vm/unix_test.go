//go:build linux

package vm_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/omlvm/omlvm/vm"
)

// attempts has a function that makes a call by name, and returns "ok" or the error's message.
var attempts = script("", `
open Unix
let opened flags path = openfile path flags 0o600
let list path = let h = opendir path in ignore (readdir h); closedir h
let listener () = let s = socket PF_INET SOCK_STREAM 0 in bind s (ADDR_INET (inet_addr_loopback, 0)); listen s 1; s
let run name path = match name with
  | "open" -> close (opened [O_RDONLY] path)
  | "stat" -> ignore (stat path)
  | "lstat" -> ignore (lstat path)
  | "access" -> access path [R_OK]
  | "list" -> list (Filename.dirname path)
  | "readlink" -> ignore (readlink (path ^ ".link"))
  | "create" -> close (opened [O_RDONLY; O_CREAT] (path ^ ".new"))
  | "empty" -> close (opened [O_RDONLY; O_TRUNC] path)
  | "write" -> ignore (write_substring (opened [O_RDWR] path) "x" 0 1)
  | "access to write" -> access path [W_OK]
  | "truncate" -> truncate path 1
  | "chmod" -> chmod path 0o6700
  | "utimes" -> utimes path 1. 1.
  | "mkdir" -> mkdir (path ^ ".folder") 0o700
  | "link" -> link path (path ^ ".hard")
  | "link in" -> link path "taken"
  | "symlink" -> symlink "file" (path ^ ".soft")
  | "symlink to" -> symlink path "planted"
  | "rename" -> rename path (path ^ ".moved"); rename (path ^ ".moved") path
  | "unlink" -> unlink (path ^ ".link")
  | "rmdir" -> rmdir (path ^ ".empty")
  | "fchmod" -> fchmod (opened [O_RDONLY] path) 0o6700
  | "fchmod stdout" -> fchmod stdout 0o700
  | "ftruncate stdout" -> ftruncate stdout 0
  | "fstat stdout" -> if (fstat stdout).st_kind = S_FIFO then raise (Unix_error (EACCES, "", ""))
  | "chown" -> chown path (-1) (-1)
  | "mkfifo" -> mkfifo (path ^ ".fifo") 0o600
  | "realpath" -> ignore (realpath ".")
  | "getcwd" -> ignore (getcwd ())
  | "chdir" -> chdir "."
  | "getpid" -> ignore (getpid ())
  | "gethostname" -> ignore (gethostname ())
  | "getpwuid" -> ignore (getpwuid 0)
  | "gethostbyname" -> ignore (gethostbyname "localhost")
  | "pipe" -> ignore (pipe ())
  | "socket" -> ignore (listener ())
  | "system" -> ignore (system "true")
  | "sleep" -> sleepf 0.001
  | "timeout" -> ignore (select [] [] [] 0.001)
  | "alarm" -> ignore (alarm 100)
  | "long sleep" -> sleep 1000
  | "read input" -> ignore (read stdin (Bytes.create 1) 0 1)
  | "select input" -> ignore (select [stdin] [] [] (-1.))
  | "select nothing" -> ignore (select [] [] [] (-1.))
  | "read pipe" -> ignore (read (fst (pipe ())) (Bytes.create 1) 0 1)
  | "read channel" -> ignore (input_line (in_channel_of_descr (fst (pipe ()))))
  | "fill pipe" -> ignore (write (snd (pipe ())) (Bytes.create 2_000_000) 0 2_000_000)
  | "fill channel" -> output_bytes (out_channel_of_descr (snd (pipe ()))) (Bytes.create 2_000_000)
  | "accept" -> ignore (accept (listener ()))
  | "recv" -> ignore (recv (fst (socketpair PF_UNIX SOCK_STREAM 0)) (Bytes.create 1) 0 1 [])
  | "waitpid" -> ignore (waitpid [] (create_process "cat" [|"cat"|] (fst (pipe ~cloexec:true ())) stdout stderr))
  | "open fifo" -> mkfifo path 0o600; close (opened [O_RDONLY] path)
  | "host's descriptor" -> ignore (fstat (Obj.magic (int_of_string path) : file_descr))
  | "long path" -> ignore (stat (String.make 2_000_000 'a'))
  | "long command" -> execv "true" (Array.make 10 (String.make 1_000_000 'a'))
  | "many arguments" -> setgroups (Array.make 200_000 0)
  | "many variables" -> for i = 1 to 10 do putenv (string_of_int i) (String.make 1_000_000 'a') done
  | _ -> failwith name
let attempt name path = try run name path; "ok" with Unix_error (e, _, _) -> error_message e
let surroundings () =
  putenv "OWN" "1"; putenv "TZ" "AAA-7";
  Printf.sprintf "%g %g %d %s" (gettimeofday ()) (times ()).tms_utime (localtime 0.).tm_hour
    (String.concat "," (Array.to_list (environment ())))
let hour () = putenv "TZ" "AAA-7:13"; (localtime 0.).tm_min
`)

const (
	denied   = "Permission denied"
	readOnly = "Read-only file system"
)

var (
	observations = []string{"open", "stat", "lstat", "access", "list", "readlink"}
	alterations  = []string{
		"create", "empty", "write", "access to write", "truncate", "chmod", "utimes", "mkdir", "link", "link in", "symlink",
		"rename", "unlink", "rmdir",
	}
	// These need the whole process.
	privileges = []string{
		"fchmod stdout", "ftruncate stdout", "fstat stdout", "chown", "mkfifo", "realpath", "getcwd", "chdir", "getpid",
		"gethostname", "getpwuid", "gethostbyname", "pipe", "socket", "system",
	}
	waits = []string{"sleep", "timeout", "alarm"}
)

func gives(t *testing.T, m *vm.Machine, want, path string, names ...string) {
	t.Helper()
	for _, name := range names {
		if got := call[string](t, m, "attempt", name, path); got != want {
			t.Errorf("%s of %s: got %q, want %q", name, path, got, want)
		}
	}
}

// furnish puts in a folder all that the attempts on its file "file" need.
func furnish(t *testing.T, folder string) {
	file := filepath.Join(folder, "file")
	succeed(t, os.MkdirAll(file+".empty", 0o700))
	succeed(t, os.WriteFile(file, []byte("text"), 0o600))
	succeed(t, os.Symlink("file", file+".link"))
}

// survey describes all that is under a folder.
func survey(t *testing.T, folder string) string {
	var all strings.Builder
	succeed(t, filepath.Walk(folder, func(path string, info fs.FileInfo, err error) error {
		if err == nil {
			fmt.Fprintln(&all, path, info.Mode(), info.Size(), info.ModTime())
		}
		return err
	}))
	return all.String()
}

func outputFile(t *testing.T) *os.File {
	file, err := os.Create(filepath.Join(t.TempDir(), "output"))
	succeed(t, err)
	t.Cleanup(func() { succeed(t, file.Close()) })
	return file
}

func TestUnixGetsNothingUnlessGranted(t *testing.T) {
	folder := t.TempDir()
	furnish(t, folder)
	before := survey(t, folder)
	onMachines(t, attempts(), vm.Config{Stdout: outputFile(t)}, func(t *testing.T, m *vm.Machine) {
		for _, names := range [][]string{observations, alterations, privileges, waits, {"select nothing"}} {
			gives(t, m, denied, filepath.Join(folder, "file"), names...)
		}
		equal(t, call[string](t, m, "surroundings", struct{}{}), "0 0 0 OWN=1,TZ=AAA-7")
		equal(t, os.Getenv("OWN"), "")
	})
	equal(t, survey(t, folder), before)
}

func TestUnconfinedUnixGetsEverything(t *testing.T) {
	onMachines(t, attempts(), vm.Config{Unconfined: true, Stdout: outputFile(t)}, func(t *testing.T, m *vm.Machine) {
		folder := t.TempDir()
		furnish(t, folder)
		for _, names := range [][]string{observations, privileges, waits} {
			gives(t, m, "ok", filepath.Join(folder, "file"), names...)
		}
		equal(t, call[int](t, m, "hour", struct{}{}), 13)
	})
}

func TestTheClockGrantsOnlyTime(t *testing.T) {
	onMachines(t, attempts(), vm.Config{Clock: true}, func(t *testing.T, m *vm.Machine) {
		gives(t, m, "ok", "", waits...)
		gives(t, m, denied, "file", privileges...)
		equal(t, call[int](t, m, "hour", struct{}{}), time.Unix(0, 0).Minute())
	})
}

// The files of os.DirFS are os.Files, with all the methods that change one.
func TestUnixDoesNotChangeAnFS(t *testing.T) {
	folder := t.TempDir()
	furnish(t, folder)
	before := survey(t, folder)
	inMemory := fstest.MapFS{
		"file": {Data: []byte("text")}, "file.empty": {Mode: fs.ModeDir}, "file.link": {Mode: fs.ModeSymlink, Data: []byte("file")},
	}
	for _, files := range []fs.FS{os.DirFS(folder), inMemory} {
		onMachines(t, attempts(), vm.Config{FS: files}, func(t *testing.T, m *vm.Machine) {
			gives(t, m, "ok", "file", observations...)
			gives(t, m, readOnly, "file", alterations...)
			gives(t, m, denied, "file", append(privileges, "fchmod")...)
		})
	}
	equal(t, survey(t, folder), before)
}

func TestUnixStaysUnderTheRoot(t *testing.T) {
	onEngines(t, vm.Config{Stdout: outputFile(t)}, func(t *testing.T, config vm.Config) {
		parent := t.TempDir()
		inside, outside := filepath.Join(parent, "inside"), filepath.Join(parent, "outside")
		furnish(t, inside)
		furnish(t, outside)
		succeed(t, os.Symlink("../outside", filepath.Join(inside, "door")))
		before := survey(t, outside)
		root, err := os.OpenRoot(inside)
		succeed(t, err)
		defer func() { succeed(t, root.Close()) }()
		config.Root = root
		m := start(t, attempts(), config)

		for _, path := range []string{"../outside/file", "door/file", filepath.Join(outside, "file")} {
			gives(t, m, denied, path, observations...)
			gives(t, m, denied, path, alterations...)
		}
		gives(t, m, denied, "file", privileges...)
		for _, target := range []string{"..", outside, "file.empty/../file"} {
			gives(t, m, denied, target, "symlink to")
		}
		equal(t, survey(t, outside), before)

		gives(t, m, "ok", "file", observations...)
		gives(t, m, "ok", "file", alterations...)
		gives(t, m, "ok", "file", "fchmod", "symlink to")
		info, err := root.Stat("file")
		succeed(t, err)
		equal(t, info.Mode(), 0o700)
	})
}

func TestUnixCannotNameTheHostsDescriptors(t *testing.T) {
	number := fmt.Sprint(outputFile(t).Fd())
	onMachines(t, attempts(), vm.Config{Unconfined: true}, func(t *testing.T, m *vm.Machine) {
		gives(t, m, "Bad file descriptor", number, "host's descriptor")
		gives(t, m, "Bad file descriptor", "4294967297", "host's descriptor") // 1, if cut to 32 bits
	})
}

func TestUnixCopiesABoundedAmountOutOfTheHeap(t *testing.T) {
	onMachines(t, attempts(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		gives(t, m, "File name too long", "", "long path")
		gives(t, m, "Argument list too long", "", "long command", "many arguments")
		gives(t, m, "Cannot allocate memory", "", "many variables")
	})
}

func openDescriptors(t *testing.T) int {
	entries, err := os.ReadDir("/proc/self/fd")
	succeed(t, err)
	return len(entries)
}

func TestBlockedUnixCallsAreAbandonedAndReleased(t *testing.T) {
	names := []string{
		"long sleep", "read input", "select input", "select nothing", "read pipe", "read channel", "fill pipe",
		"fill channel", "accept", "recv", "waitpid", "open fifo",
	}
	onEngines(t, vm.Config{Unconfined: true}, func(t *testing.T, config vm.Config) {
		fifo := filepath.Join(t.TempDir(), "fifo")
		before := openDescriptors(t)
		for _, name := range names {
			input, feed := io.Pipe()
			config.Stdin = input
			m := start(t, attempts(), config)
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			var result string
			err := m.Call(ctx, &result, "attempt", name, fifo)
			if !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("%s gave %q and the error %v", name, result, err)
			}
			cancel()
			succeed(t, errors.Join(m.Close(), feed.Close()))
		}
		if after := openDescriptors(t); after > before {
			t.Errorf("%d descriptors were open, and now %d are", before, after)
		}
		// Let the abandoned open finish.
		if other, err := os.OpenFile(fifo, os.O_RDWR, 0); err == nil {
			succeed(t, other.Close())
		}
	})
}
