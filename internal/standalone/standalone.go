// Package standalone makes an executable out of a copy of omlvm and a program, and finds that
// program again when the executable starts.
//
//	omlvm, with its mark set | bytecode | the bytecode's length (8 bytes) | magic
//
// Invariants:
//   - A copy whose mark is set never acts as omlvm, even if all that was added is cut off.
//   - Where marks are used, omlvm itself reads no file to learn that it holds no program.
package standalone

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
)

// mark is never assigned. It is a variable so that its bytes are read at run time, since Make
// changes the last of them in the copy.
var mark = "omlvm holds a stand-alone program: -"

const (
	markIsSet = "+"
	// macOS refuses to run an executable whose signed pages have changed.
	usesMark = runtime.GOOS != "darwin"

	magic       = "\x00omlvm-program\x00\x01"
	trailerSize = int64(8 + len(magic))
)

// Make returns the contents of an executable that runs bytecode.
func Make(bytecode []byte) ([]byte, error) {
	self, err := openSelf()
	if err != nil {
		return nil, err
	}
	image, err := io.ReadAll(self)
	err = errors.Join(err, self.Close())
	if err != nil {
		return nil, err
	}
	if usesMark {
		if bytes.Count(image, []byte(mark)) != 1 {
			return nil, errors.New("this omlvm has been compressed or altered, so it cannot copy itself")
		}
		end := bytes.Index(image, []byte(mark)) + len(mark)
		copy(image[end-len(markIsSet):], markIsSet)
	}
	return slices.Concat(image, bytecode, trailer(bytecode)), nil
}

func trailer(bytecode []byte) []byte {
	data := binary.LittleEndian.AppendUint64(nil, uint64(len(bytecode)))
	return append(data, magic...)
}

// ErrNoProgram is the error of Program in omlvm itself.
var ErrNoProgram = errors.New("this executable holds no program")

// Program returns the bytecode that the running executable holds, which has a checksum of its
// own. The executable stays open.
func Program() (*io.SectionReader, error) {
	isMarked := strings.HasSuffix(mark, markIsSet)
	if usesMark && !isMarked {
		return nil, ErrNoProgram
	}
	self, err := openSelf()
	if err != nil && !isMarked {
		return nil, ErrNoProgram
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the program in this executable: %w", err)
	}
	bytecode, err := extract(self)
	if err != nil {
		_ = self.Close() // it was only read
	}
	if errors.Is(err, ErrNoProgram) && isMarked {
		return nil, damaged("its end is missing, as after an incomplete copy or strip")
	}
	return bytecode, err
}

// extract finds the bytecode at the end of a file.
func extract(file *os.File) (*io.SectionReader, error) {
	trailerStart, err := file.Seek(-trailerSize, io.SeekEnd)
	if err != nil {
		return nil, ErrNoProgram
	}
	stored := make([]byte, trailerSize)
	_, err = io.ReadFull(file, stored)
	if err != nil || !bytes.HasSuffix(stored, []byte(magic)) {
		return nil, ErrNoProgram
	}
	length := binary.LittleEndian.Uint64(stored)
	if length > uint64(min(trailerStart, code.MaxFileSize)) {
		return nil, damaged("its program has an impossible length")
	}
	return io.NewSectionReader(file, trailerStart-int64(length), int64(length)), nil
}

func damaged(how string) error { return fmt.Errorf("%s is damaged: %s", Path(), how) }

// Path returns the path of the running executable, with no symbolic link in it.
func Path() string {
	path, err := os.Executable()
	if err != nil {
		return os.Args[0]
	}
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	return resolved
}

func openSelf() (*os.File, error) {
	if runtime.GOOS == "linux" {
		// This is the right file even if its name has just been removed, or given to another.
		self, err := os.Open("/proc/self/exe")
		if err == nil {
			return self, nil
		}
	}
	return os.Open(Path())
}
