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

// framed makes a file with a right checksum around any contents.
func framed(version byte, contents []byte) []byte {
	file := slices.Concat(code.Encode(&code.Program{})[:headerSize-1], []byte{version}, contents)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

func version1(sections string) []byte { return framed(1, []byte(sections)) }

// withParts makes a file of the current version.
func withParts(codePart, debugPart string) []byte {
	size := binary.BigEndian.AppendUint32(nil, uint32(len(codePart)))
	return framed(code.FormatVersion, append(size, codePart+debugPart...))
}

// withFunctions makes a file whose only section is a table of functions.
func withFunctions(table, debugPart string) []byte {
	return withParts("\x82\xa9functions\xc4"+string([]byte{byte(len(table))})+table+"\xa6finish\xff", debugPart)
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

// Version 1 has no key to say so.
func TestVersion1MayUpdateMethods(t *testing.T) {
	const function = "\x84\xa5arity\x01\xa5class\xff\xa4code\xc4\x0e" +
		"\x08\x00\x00\x00\x00\x00\x00\xb8\x01\x00\x00\x22\x00\x00" + // int, int, update_method, return
		"\xa4file\xff"
	p, err := code.Decode(version1("\x83\xa9functions\x91" + function + "\xa6labels\x91\xa1m\xa6finish\xff"))
	if err != nil || !p.UpdatesMethods {
		t.Errorf("got %+v, %v", p, err)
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
		{`"surprise" is unknown`, version1("\x81\xa8surprise\x01")},
		{`"inits" is unknown or out of order`, version1("\x82\xa6finish\xff\xa5inits\xc4\x01\x00")},
		{"out of range", version1("\x81\xa6finish\xcf\x00\x00\x01\x00\x00\x00\x00\x00")},
		// MessagePack's nil has the length -1.
		{"a length goes past the end", version1("\x81\xa6labels\x91\xc0")},
		{"longer than the file allows", version1("\x81\xa6labels\xc0")},
		{"a packed list is cut short", version1("\x81\xa5inits\xc4\x02\x02\x80")},
		{"a packed list is too long", version1("\x81\xa5inits\xc4\x02\x00\x00")},
		{"cannot finish", version1("\x81\xa6finish\x07")},
		{"more after", version1("\x81\xa6finish\xff\x00")},
	} {
		if _, err := bytecode.Decode("x.omlb", bad.file); err == nil || !strings.HasPrefix(err.Error(), "x.omlb ") || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("got %v, want %q", err, bad.want)
		}
	}
	for size := range len(good) - headerSize - 4 {
		file := framed(code.FormatVersion, good[headerSize:][:size])
		_, whole := code.Decode(file)
		if _, onDemand := code.OpenAndLoadAll(file); whole == nil || onDemand == nil {
			t.Fatalf("the first %d bytes of the contents are accepted", size)
		}
	}
}

func TestMalformedPartsAreNamed(t *testing.T) {
	const head = "\x00\x02\x00\x01\x01\x00\x00" // no name, arity 1, no class or file
	const body = "\x04\x00\x00\x11\x00"         // int 0, return, and no switch tables
	const debugPart = "\x02\x00\x00\x00\x03\x00\x00\x00"
	one := func(record string) string { return "\x02\x00\x00\x00" + string([]byte{byte(len(record))}) + record }
	for _, bad := range []struct {
		want string
		file []byte
	}{
		{"", withFunctions(one(head+body), debugPart)},
		{"a length goes past the end", framed(code.FormatVersion, []byte("\x00\x00\x00\x02\x80"))},
		{"a key is empty", withParts("\x81\xa0\x00", "\x00")},
		{"a length goes past the end", withFunctions("\x01", debugPart)},
		{"a length goes past the end", withFunctions("\x02\x00\x00\x00\x09", debugPart)},
		{"overlap", withFunctions("\x04\x00\x00\x00\x01\x00\x00\x00\x00", debugPart)},
		{"too long", withFunctions(one(head+body)+"\x00", debugPart)},
		{"too long", withFunctions(one(head+body+"\x00"), debugPart)},
		{"cut short", withFunctions(one(head+"\x04\x00\x80"), debugPart)},
		{"cut short", withFunctions(one(head+"\x04\x00\x00"), debugPart)},
		{"out of range", withFunctions(one(head+"\x04\x00\x80\x80\x80\x80\x10\x11\x00"), debugPart)},
		{"longer than the file allows", withFunctions(one(head+"\xfe\xff\xff\xff\x0f\x00"), debugPart)},
		{"longer than the file allows", withFunctions(one(head+"\x01\x00"), debugPart)},
		{"another number of functions", withFunctions(one(head+body), "\x00")},
		{"too long", withFunctions(one(head+body), debugPart+"\x00")},
		{"too long", withFunctions(one(head+body), one("\x00\x00\x00\x00"))},
	} {
		for _, read := range []func([]byte) (*code.Program, error){code.Decode, code.OpenAndLoadAll} {
			_, err := read(bad.file)
			isNamed := errors.Is(err, code.ErrInvalid) && strings.Contains(err.Error(), bad.want)
			if (err == nil) != (bad.want == "") || err != nil && !isNamed {
				t.Errorf("%q: got %v, want %q", bad.file, err, bad.want)
			}
		}
	}
}

// Its last twelve bytes are "Caml1999" and the checksum, as at the end of OCaml's executables.
func TestAProgramMayEndLikeOCamls(t *testing.T) {
	if _, err := code.Decode(version1("\x82\xa6finish\xff\xa7options\x91\xa8Caml1999")); err != nil {
		t.Error(err)
	}
}

func TestSectionsKeepFlagsTextsAndTheInterface(t *testing.T) {
	want := &code.Program{
		Functions: []*code.Function{{Debug: code.FunctionDebug{Places: []code.Place{{Stop: true}, {PC: 1}}}}},
		Options:   []string{"é", "\xff"},
		Interface: &code.Interface{Accessor: 7},
	}
	sections := code.Marshal(want)
	if got, err := code.Unmarshal(string(sections)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	// MessagePack allows only UTF-8 in a string, so the second option is a binary.
	if !bytes.Contains(sections, []byte("\xa2é\xc4\x01\xff")) {
		t.Errorf("the options are written wrongly in %q", sections)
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
		if _, err := code.Decode(version1(sections)); err == nil {
			t.Errorf("%q is accepted", sections)
		}
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 1<<20 {
		t.Errorf("refusing them allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

// FuzzDecode checks that whatever the loader accepts can be listed, written and read again,
// and that reading on demand accepts the same files.
func FuzzDecode(f *testing.F) {
	for _, text := range []string{
		`let rec f = function [] -> 0. | x :: r -> x +. f r`,
		`class a x = object (s) val mutable v = x method m = v <- s#n method private n = 1 end class b = object inherit a 1 as p method m = p#m end`,
		`type t = A | B | C of int let f x = try while x = A do () done; match x with A -> 1L | B -> 2L | C _ -> 3L with _ -> 0L`,
	} {
		file := compile(f, text)
		f.Add(false, file[headerSize:len(file)-4])
	}
	old := readFile(f, "testdata/sample-v1.omlb")
	f.Add(true, old[headerSize:len(old)-4])
	f.Fuzz(func(t *testing.T, isVersion1 bool, contents []byte) {
		file := framed(code.FormatVersion, contents)
		if isVersion1 {
			file = framed(1, contents)
		}
		p, err := code.Decode(file)
		if !isVersion1 {
			loaded, onDemand := code.OpenAndLoadAll(file)
			if (err == nil) != (onDemand == nil) || err == nil && !bytes.Equal(code.Encode(p), code.Encode(loaded)) {
				t.Errorf("read whole it gives %v, and on demand %v", err, onDemand)
			}
		}
		if err != nil {
			return
		}
		_, again := code.Decode(code.Encode(code.Strip(p)))
		if err := errors.Join(again, code.Disassemble(io.Discard, p, true)); err != nil {
			t.Error(err)
		}
	})
}
