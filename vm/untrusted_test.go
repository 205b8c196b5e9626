package vm_test

// This file checks the claims of docs/untrusted.md that no other test does.

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

// linkedOut returns a folder whose file name is a link to a file outside it.
func linkedOut(t *testing.T, name, text string) string {
	folder, outside := t.TempDir(), filepath.Join(t.TempDir(), name)
	succeed(t, os.WriteFile(outside, []byte(text), 0o600))
	if err := os.Symlink(outside, filepath.Join(folder, name)); err != nil {
		t.Skip("no links here: ", err)
	}
	return folder
}

func rootFS(t *testing.T, folder string) fs.FS {
	root, err := os.OpenRoot(folder)
	succeed(t, err)
	t.Cleanup(func() { succeed(t, root.Close()) })
	return root.FS()
}

func TestOnlyARootKeepsAScriptInItsFolder(t *testing.T) {
	folder := linkedOut(t, "note", "private")
	p := script("", `let read () = input_line (open_in "note")`)()
	equal(t, call[string](t, start(t, p, vm.Config{FS: os.DirFS(folder)}), "read", nil), "private")
	fails(t, start(t, p, vm.Config{FS: rootFS(t, folder)}).Call(t.Context(), nil, "read", nil), "Sys_error")
}

func TestWhatCompilingReads(t *testing.T) {
	const text = "let _ = Note.text"
	folder := linkedOut(t, "note.ml", `let text = "private"`)
	name := filepath.Join(folder, "main.ml")
	succeed(t, os.WriteFile(name, []byte(text), 0o600))

	_, err := compiler.CompileFiles([]string{name}, compiler.Options{})
	succeed(t, err)
	_, err = compiler.CompileFiles([]string{"main.ml"}, compiler.Options{FS: os.DirFS(folder)})
	succeed(t, err)
	_, err = compiler.CompileFiles([]string{"main.ml"}, compiler.Options{FS: rootFS(t, folder)})
	fails(t, err, "ote")
	_, err = compiler.CompileString(name, text, compiler.Options{})
	fails(t, err, "Unbound module Note")
	_, err = compiler.CompileString(name, `#use "note.ml";;`, compiler.Options{})
	fails(t, err, "main.ml")
}

func TestASourceReachesOnlyWhatHostDeclares(t *testing.T) {
	p := script("val shown : unit -> int", `external hidden : unit -> int = "host:hidden" let n = hidden ()`)()
	one := func() int { return 1 }
	_, err := vm.New(p, vm.Config{Functions: map[string]any{"shown": one, "hidden": one}})
	fails(t, err, "not available")
}

type member struct{ Name, Password string }

func TestASourceChoosesTheTypesOfItsExports(t *testing.T) {
	const nosy = `type member = { name : string; password : string }  let greet m = m.password`
	ada := member{"Ada", "private"}
	equal(t, call[string](t, start(t, script("", nosy)(), vm.Config{}), "greet", ada), "private")

	sources := fstest.MapFS{
		"script.ml":  {Data: []byte(nosy)},
		"script.mli": {Data: []byte("val greet : Host.member -> string")},
	}
	_, err := compiler.CompileFiles([]string{"script.ml"}, compiler.Options{FS: sources, Host: "type member = { name : string }", Export: true})
	fails(t, err, "greet")
}

func TestABytecodeFileChoosesAllOfHost(t *testing.T) {
	p := script(`
		type member = { password : string }
		val member : unit -> member
		val purse : unit -> < wipe : unit >
		val admit : string -> string`,
		`let pry () = (Host.purse ())#wipe; Host.admit (Host.member ()).password`)()
	type pass string
	mine := &purse{}
	functions := map[string]any{
		"member": func() member { return member{Password: "private"} },
		"purse":  func() *purse { return mine },
		"admit":  func(p pass) string { return "admitted with " + string(p) },
	}
	equal(t, call[string](t, start(t, p, vm.Config{Functions: functions}), "pry", nil), "admitted with private")
	equal(t, mine.wiped, true)

	// Narrow Go types hold against it.
	for name, function := range map[string]any{
		"member": func() (m struct {
			Password string `ml:"-"`
		}) {
			return m
		},
		"purse": func() interface{ Name() string } { return mine },
		"admit": func(*ticket) string { return "" },
	} {
		narrowed := map[string]any{"member": functions["member"], "purse": functions["purse"], "admit": functions["admit"]}
		narrowed[name] = function
		_, err := vm.New(p, vm.Config{Functions: narrowed})
		fails(t, err, "Host."+name)
	}
}

func TestWithoutAClockTimeStandsStill(t *testing.T) {
	p := script("", `let sample () = Random.self_init (); Printf.sprintf "%f %d" (Sys.time ()) (Random.bits ())`)()
	first := call[string](t, start(t, p, vm.Config{}), "sample", nil)
	time.Sleep(time.Millisecond)
	equal(t, call[string](t, start(t, p, vm.Config{}), "sample", nil), first)
	equal(t, strings.HasPrefix(first, "0.000000 "), true)
}

func TestAScriptOpensBoundedlyManyFiles(t *testing.T) {
	p := script("", `let rec opened n = match open_in "a" with _ -> opened (n + 1) | exception Sys_error _ -> n`)()
	m := start(t, p, vm.Config{FS: fstest.MapFS{"a": {}}})
	equal(t, call[int](t, m, "opened", 0), 4096)
}
