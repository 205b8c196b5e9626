package code

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
)

// An .omlb file is the magic number, the format version, the contents, and a CRC-32 (IEEE)
// of all that. The contents are the size of the code part, the code part, which is all that
// a run needs, and the debug part. The three numbers are 32-bit big-endian.
const (
	// magic shows damage by a transfer that changes line ends or drops the top bit.
	magic = "\x89OMLB\r\n\x1a"
	// FormatVersion is the version that Encode writes. Decode reads all up to it.
	FormatVersion = 2
	// MaxFileSize bounds the size of a file.
	MaxFileSize = 1 << 30

	numberSize  = 4
	headerSize  = len(magic) + numberSize
	trailerSize = numberSize
)

// ErrInvalid is wrapped by the error for a file that has the right checksum, but that is
// malformed or fails the verifier.
var ErrInvalid = errors.New("is not a valid program")

var errChecksum = errors.New("is damaged or cut short: its checksum is wrong")

func header() []byte { return binary.BigEndian.AppendUint32([]byte(magic), FormatVersion) }

// Encode returns the file of a program. Equal programs have equal files.
func Encode(p *Program) []byte {
	file := appendContents(header(), p)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

// Decode reads and verifies all of a file, to which it keeps no reference. An error
// completes a sentence that starts with the file's name.
func Decode(file []byte) (*Program, error) {
	if err := checkFrame(file); err != nil {
		return nil, err
	}
	read := Unmarshal
	if versionOf(file) == 1 {
		read = readVersion1
	}
	p, err := read(string(file[headerSize : len(file)-trailerSize]))
	if err == nil {
		err = Verify(p, nil)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	return p, nil
}

// Marshal returns just the contents of p's file. P may be a unit that is not yet linked.
func Marshal(p *Program) []byte { return appendContents(nil, p) }

func appendContents(data []byte, p *Program) []byte {
	if p.unread != nil {
		panic("BUG: a program is written that is only partly read")
	}
	var codePart bytes.Buffer
	writeRecord(&codePart, func(c *codec) { c.sections(p) })
	data = slices.Grow(data, numberSize+codePart.Len()+likelyDebugSize(p))
	data = binary.BigEndian.AppendUint32(data, uint32(codePart.Len()))
	k := packer{writing: true, output: append(data, codePart.Bytes()...)}
	k.debugPart(p)
	return k.output
}

// likelyDebugSize is a little more than most programs take, so that a large one is not copied as it is written.
func likelyDebugSize(p *Program) int {
	const perFunction, perPlace, perLocal = 16, 8, 20
	size := 0
	for _, f := range p.Functions {
		size += perFunction + len(f.Symbol) + perPlace*len(f.Debug.Places) + perLocal*len(f.Debug.Locals)
	}
	for _, file := range p.Files {
		size += len(file.Text)
	}
	return size
}

// Unmarshal undoes Marshal. It does not verify. The program's texts are parts of contents.
func Unmarshal(contents string) (p *Program, err error) {
	defer catchMalformed(&err)
	require(len(contents) >= numberSize, "it has no code")
	codeSize, parts := bigEndian(contents), contents[numberSize:]
	require(codeSize <= int64(len(parts)), "a length goes past the end")

	p = &Program{}
	var functions, classes table
	readRecord(parts[:codeSize], func(c *codec) { functions, classes = c.sections(p) })
	debug := readDebugPart(parts[codeSize:], p)
	var allCode slab[Instr]
	for i := range p.Functions {
		f, k := &Function{}, functions.record(i)
		k.head(f)
		k.body(f, &allCode)
		k.end()
		readDebug(debug.record(i), f)
		p.Functions[i] = f
	}
	for i := range p.Classes {
		p.Classes[i] = readClass(classes.record(i))
	}
	return p, nil
}

func versionOf(file []byte) uint32 { return binary.BigEndian.Uint32(file[len(magic):]) }

func checkFrame(file []byte) error {
	switch {
	case len(file) == 0:
		return errors.New("is empty")
	case len(file) > MaxFileSize:
		return fmt.Errorf("is larger than the limit of %d MB", MaxFileSize>>20)
	case isOCamlBytecode(file):
		return errors.New("is OCaml's bytecode, which omlvm cannot run: give it the source files")
	case !bytes.HasPrefix(file, []byte(magic[:min(len(magic), len(file))])):
		if bytes.Contains(file[:min(len(file), len(magic))], []byte("OMLB")) {
			return errors.New("is damaged: it was copied as text")
		}
		return errors.New("is not an omlvm program")
	case len(file) < headerSize+trailerSize:
		return errors.New("is damaged: it is cut short")
	case versionOf(file) > FormatVersion:
		return fmt.Errorf("needs a newer omlvm: it has format version %d, and this one reads up to %d", versionOf(file), FormatVersion)
	case versionOf(file) == 0:
		return errors.New("is damaged: it has no format version")
	}
	body, sum := file[:len(file)-trailerSize], file[len(file)-trailerSize:]
	if crc32.ChecksumIEEE(body) != binary.BigEndian.Uint32(sum) {
		return errChecksum
	}
	return nil
}

// isOCamlBytecode looks for OCaml's magic number, which starts an object file and
// ends an executable.
func isOCamlBytecode(file []byte) bool {
	const prefix, size = "Caml1999", 12
	return !bytes.HasPrefix(file, []byte(magic)) &&
		(bytes.HasPrefix(file, []byte(prefix)) || bytes.HasPrefix(file[max(0, len(file)-size):], []byte(prefix)))
}

// Strip returns p without its sources, positions, variable names and symbols.
// Functions and classes keep their names.
func Strip(p *Program) *Program {
	stripped := *p
	stripped.Files, stripped.Options, stripped.Globals = nil, nil, make([]string, len(p.Globals))
	stripped.Functions, stripped.Classes = slices.Clone(p.Functions), slices.Clone(p.Classes)
	for i, f := range p.Functions {
		bare := *f
		bare.Symbol, bare.Debug = "", FunctionDebug{File: None, Hidden: f.Debug.Hidden}
		stripped.Functions[i] = &bare
	}
	for i, c := range p.Classes {
		bare := *c
		bare.Symbol = ""
		stripped.Classes[i] = &bare
	}
	return &stripped
}
