package code

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
)

// An .omlb file is the magic number, the format version, a MessagePack map of
// sections, and a CRC-32 (IEEE) of all that. The two numbers are 32-bit big-endian.
const (
	// magic shows damage by a transfer that changes line ends or drops the top bit.
	magic = "\x89OMLB\r\n\x1a"
	// FormatVersion is the version that Encode writes. Decode reads all up to it.
	FormatVersion = 2
	// MaxFileSize bounds the size of a file.
	MaxFileSize = 1 << 30

	headerSize  = len(magic) + 4
	trailerSize = 4
)

// Encode returns the file of a program. Equal programs have equal files.
func Encode(p *Program) []byte {
	file := appendSections(binary.BigEndian.AppendUint32([]byte(magic), FormatVersion), p)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

// Decode reads and verifies a file. An error completes a sentence that starts with
// the file's name.
func Decode(file []byte) (*Program, error) {
	if err := checkFrame(file); err != nil {
		return nil, err
	}
	p, err := Unmarshal(file[headerSize : len(file)-trailerSize])
	if err == nil {
		err = Verify(p, nil)
	}
	if err != nil {
		return nil, fmt.Errorf("is not a valid program: %w", err)
	}
	return p, nil
}

// Marshal returns just the sections of p, which may be a unit that is not yet linked.
func Marshal(p *Program) []byte { return appendSections(nil, p) }

func appendSections(data []byte, p *Program) []byte {
	output := bytes.NewBuffer(slices.Grow(data, likelySize(p)))
	newWriter(output).program(p)
	return output.Bytes()
}

// likelySize is a little more than most programs take, so that a large one is not copied as it is written.
func likelySize(p *Program) int {
	const perFunction, perInstruction, perPlace, perLocal, perConstant, perGlobal = 100, 4, 12, 48, 32, 40
	size := perConstant*len(p.Constants) + perGlobal*len(p.Globals)
	for _, f := range p.Functions {
		size += perFunction + len(f.Name) + len(f.Symbol)
		size += perInstruction*len(f.Code) + perPlace*len(f.Debug.Places) + perLocal*len(f.Debug.Locals)
	}
	for _, file := range p.Files {
		size += len(file.Text)
	}
	return size
}

// Unmarshal undoes Marshal. It does not verify.
func Unmarshal(sections []byte) (*Program, error) {
	p := &Program{}
	return p, read(sections, p)
}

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
	}
	if version := binary.BigEndian.Uint32(file[len(magic):]); version > FormatVersion {
		return fmt.Errorf("needs a newer omlvm: it has format version %d, and this one reads up to %d", version, FormatVersion)
	} else if version == 0 {
		return errors.New("is damaged: it has no format version")
	}
	body, sum := file[:len(file)-trailerSize], file[len(file)-trailerSize:]
	if crc32.ChecksumIEEE(body) != binary.BigEndian.Uint32(sum) {
		return errors.New("is damaged or cut short: its checksum is wrong")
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
