package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// MaxFileSize is the size of the largest source file, in bytes.
const MaxFileSize = 64 << 20

// IsRegular reports whether a path leads to an ordinary file, which unlike a pipe can be read without waiting.
func IsRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// ReadFile reads and decodes a source file. An error is a *Diagnostic.
func ReadFile(path string) (*File, error) {
	data, err := readLimited(os.Open(path))
	if err == nil {
		return Decode(path, data)
	}
	if info, statErr := os.Stat(path); statErr == nil && info.IsDir() {
		return nil, Errorf(Span{}, "%s is a folder, not a source file.", path)
	}
	return nil, unreadable(path, err)
}

// ReadFS is ReadFile for a file of an fs.FS.
func ReadFS(files fs.FS, name string) (*File, error) {
	data, err := readLimited(files.Open(name))
	if err != nil {
		return nil, unreadable(name, err)
	}
	return Decode(name, data)
}

func unreadable(path string, cause error) *Diagnostic {
	reason := cause.Error()
	if errors.Is(cause, fs.ErrNotExist) {
		reason = "no such file"
	} else if pathErr, ok := errors.AsType[*fs.PathError](cause); ok {
		reason = pathErr.Err.Error()
	}
	d := Errorf(Span{}, "Cannot read %s: %s.", path, reason)
	d.Cause = cause
	return d
}

// readLimited reads and closes what Open has returned, up to one byte more than a source may have.
func readLimited(f fs.File, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	if info, err := f.Stat(); err == nil {
		data.Grow(int(min(info.Size(), MaxFileSize)) + bytes.MinRead)
	}
	_, err = data.ReadFrom(io.LimitReader(f, MaxFileSize+1))
	return data.Bytes(), errors.Join(err, f.Close())
}

// Decode makes a File of bytes as an editor saved them. It drops a byte-order
// mark, reads UTF-16 that has one, takes text that is not UTF-8 for Latin-1,
// and turns CRLF into LF. An error is a *Diagnostic.
func Decode(name string, data []byte) (*File, error) {
	if len(data) > MaxFileSize {
		return nil, Errorf(Span{}, "%s is too large: the limit for a source file is %d MB.", name, MaxFileSize>>20)
	}
	file := &File{Name: name}
	switch plain := bytes.TrimPrefix(data, []byte("\xef\xbb\xbf")); {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		file.Text = fromUTF16(data[2:], binary.LittleEndian)
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		file.Text = fromUTF16(data[2:], binary.BigEndian)
	case utf8.Valid(plain):
		file.Text = string(plain)
	default:
		file.Text, file.Latin1 = fromLatin1(plain), true
	}
	if what := binaryKind(file.Text); what != "" {
		return nil, Errorf(Span{}, "%s is %s.", name, what)
	}
	if strings.Contains(file.Text, "\n") {
		file.Text = strings.ReplaceAll(file.Text, "\r\n", "\n")
	} else {
		file.Text = strings.ReplaceAll(file.Text, "\r", "\n")
	}
	return file, nil
}

// binaryKind says what a text is if it cannot be source, and "" otherwise.
func binaryKind(text string) string {
	const (
		ocamlMagic   = "Caml1999"
		trailer      = len("Caml1999X030")
		sampleLength = 4096
	)
	sample := text[:min(len(text), sampleLength)]
	zeros := strings.Count(sample, "\x00")
	switch {
	case zeros == 0:
		return ""
	case strings.HasPrefix(text, ocamlMagic) || strings.HasPrefix(text[max(0, len(text)-trailer):], ocamlMagic):
		return "OCaml's own bytecode or compiled interface, which omlvm cannot read; give it the .ml source"
	case len(sample) >= 4 && 5*zeros > 2*len(sample) && !strings.Contains(sample, "\x00\x00"):
		return "UTF-16 without a byte-order mark; save it as UTF-8"
	}
	return "a binary file, not source text"
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

// fromLatin1 reads the bytes that Latin-1 leaves to control codes as
// Windows-1252 does, since that is where such files come from.
func fromLatin1(data []byte) string {
	windows := []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")
	var text strings.Builder
	for _, b := range data {
		if b >= 0x80 && b < 0xa0 {
			text.WriteRune(windows[b-0x80])
		} else {
			text.WriteRune(rune(b))
		}
	}
	return text.String()
}
