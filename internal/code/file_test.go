package code_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/vm"
)

const headerSize = 12

func compile(t testing.TB, text string) []byte {
	p, err := compiler.CompileString("test.ml", text, compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p.Encode()
}

func readFile(t testing.TB, name string) []byte {
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// framed makes a file with a right checksum around any sections.
func framed(sections []byte) []byte {
	file := slices.Concat(code.Encode(&code.Program{})[:headerSize], sections)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

// A sample was built by the release that introduced its version, and is never built again. Each
// version has one of sample.ml, and each after the first has one that uses what it added.
func TestSampleOfEachVersionRuns(t *testing.T) {
	for version := 1; version <= code.FormatVersion; version++ {
		runSample(t, fmt.Sprintf("testdata/sample-v%d.omlb", version), version, "testdata/sample.out")
		if version > 1 {
			added := fmt.Sprintf("testdata/added-v%d", version)
			runSample(t, added+".omlb", version, added+".out")
		}
	}
}

func runSample(t *testing.T, name string, version int, outputFile string) {
	t.Helper()
	want := string(readFile(t, outputFile))
	data := readFile(t, name)
	p, err := bytecode.Decode(name, data)
	if err != nil || int(data[headerSize-1]) != version {
		t.Fatalf("%s has version %d: %v", name, data[headerSize-1], err)
	}
	for _, engine := range []vm.Engine{vm.Auto, vm.Interp} {
		var output strings.Builder
		m, err := vm.New(p, vm.Config{Engine: engine, Stdout: &output})
		if err != nil {
			t.Fatal(err)
		}
		if err := errors.Join(m.Run(t.Context()), m.Close()); err != nil || output.String() != want {
			t.Errorf("%s printed %q, with error %v", name, &output, err)
		}
	}
}

func TestEncodingIsStable(t *testing.T) {
	text := string(readFile(t, "testdata/sample.ml")) + "let bytes = \"\\255\\000\""
	file := compile(t, text)
	if !bytes.Equal(file, compile(t, text)) {
		t.Error("two builds differ")
	}
	p, err := code.Decode(file)
	if err != nil || !bytes.Equal(code.Encode(p), file) {
		t.Fatalf("the file changes on a round trip: %v", err)
	}
	stripped := code.Encode(code.Strip(p))
	if _, err := code.Decode(stripped); err != nil || bytes.Contains(stripped, []byte("inherit shape")) || !bytes.Contains(file, []byte("inherit shape")) {
		t.Errorf("stripping must take out just the source: %v", err)
	}
}

func TestBadFilesAreNamed(t *testing.T) {
	good := compile(t, `let () = print_int 1`)
	change := func(at int, to byte) []byte { return slices.Replace(slices.Clone(good), at, at+1, to) }
	for _, bad := range []struct {
		want string
		file []byte
	}{
		{"is empty", nil},
		{"larger than the limit of 1024 MB", make([]byte, code.MaxFileSize+1)},
		{"is not an omlvm program", []byte("\x7fELF and so on")},
		{"OCaml's bytecode", []byte("#!/usr/bin/ocamlrun\n....Caml1999X030")},
		{"OCaml's bytecode", []byte("Caml1999O030 and an object's code")},
		{"copied as text", bytes.Replace(good, []byte("\r\n"), []byte("\n"), 1)},
		{"it is cut short", good[:5]},
		{"checksum is wrong", change(len(good)/2, ^good[len(good)/2])},
		{"no format version", change(headerSize-1, 0)},
		{fmt.Sprint("format version ", code.FormatVersion+1), change(headerSize-1, code.FormatVersion+1)},
		{`"surprise" is unknown`, framed([]byte("\x81\xa8surprise\x01"))},
		{`"inits" is unknown or out of order`, framed([]byte("\x82\xa6finish\xff\xa5inits\xc4\x01\x00"))},
		{"out of range", framed([]byte("\x81\xa6finish\xcf\x00\x00\x01\x00\x00\x00\x00\x00"))},
		// MessagePack's nil has the length -1.
		{"a length goes past the end", framed([]byte("\x81\xa6labels\x91\xc0"))},
		{"longer than the file allows", framed([]byte("\x81\xa6labels\xc0"))},
		{"a packed list is cut short", framed([]byte("\x81\xa5inits\xc4\x01\x02"))},
		{"a packed list is too long", framed([]byte("\x81\xa5inits\xc4\x02\x00\x00"))},
		{"cannot finish", framed([]byte("\x81\xa6finish\x07"))},
		{"more after", framed([]byte("\x81\xa6finish\xff\x00"))},
	} {
		if _, err := bytecode.Decode("x.omlb", bad.file); err == nil || !strings.HasPrefix(err.Error(), "x.omlb ") || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("got %v, want %q", err, bad.want)
		}
	}
	for size := range len(good) - headerSize - 4 {
		if _, err := code.Decode(framed(good[headerSize:][:size])); err == nil {
			t.Fatalf("the first %d bytes of the sections are accepted", size)
		}
	}
}

// Its last twelve bytes are "Caml1999" and the checksum, as at the end of OCaml's executables.
func TestAProgramMayEndLikeOCamls(t *testing.T) {
	if _, err := code.Decode(code.Encode(&code.Program{Finish: code.None, Options: []string{"Caml1999"}})); err != nil {
		t.Error(err)
	}
}

func TestSectionsKeepFlagsTextsAndTheInterface(t *testing.T) {
	want := &code.Program{
		Functions: []*code.Function{{Debug: code.FunctionDebug{Places: []code.Place{{Stop: true}, {PC: 1}}}}},
		Labels:    []string{"é", "\xff"},
		Interface: &code.Interface{Accessor: 7},
	}
	sections := code.Marshal(want)
	if got, err := code.Unmarshal(sections); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	// MessagePack allows only UTF-8 in a string, so the second label is a binary.
	if !bytes.Contains(sections, []byte("\xa2é\xc4\x01\xff")) {
		t.Errorf("the labels are written wrongly in %q", sections)
	}
}

func TestLengthsDoNotAllocate(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, sections := range []string{
		"\x81\xa9functions\xdd\x7f\xff\xff\xff",
		"\x81\xa6labels\x91\xdb\x7f\xff\xff\xff",
		"\x81\xa5inits\xc4\x05\xfe\xff\xff\xff\x0f",
		"\xdf\x7f\xff\xff\xff",
	} {
		if _, err := code.Decode(framed([]byte(sections))); err == nil {
			t.Errorf("%q is accepted", sections)
		}
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 1<<20 {
		t.Errorf("refusing them allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

// FuzzDecode checks that whatever the loader accepts can be listed, written and read again.
func FuzzDecode(f *testing.F) {
	for _, text := range []string{
		`let rec f = function [] -> 0. | x :: r -> x +. f r`,
		`class a x = object (s) val mutable v = x method m = v <- s#n method private n = 1 end class b = object inherit a 1 as p method m = p#m end`,
		`type t = A | B | C of int let f x = try while x = A do () done; match x with A -> 1L | B -> 2L | C _ -> 3L with _ -> 0L`,
	} {
		file := compile(f, text)
		f.Add(file[headerSize : len(file)-4])
	}
	f.Fuzz(func(t *testing.T, sections []byte) {
		p, err := code.Decode(framed(sections))
		if err != nil {
			return
		}
		_, again := code.Decode(code.Encode(code.Strip(p)))
		if err := errors.Join(again, code.Disassemble(io.Discard, p, true)); err != nil {
			t.Error(err)
		}
	})
}
