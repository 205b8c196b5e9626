package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

func isProgramFile(name string) bool { return driver.IsSource(name) || filepath.Ext(name) == ".omlb" }

// splitArguments parts the files to run from the program's own arguments.
func splitArguments(args []string) (files, own []string) {
	count := min(1, len(args))
	if count > 0 && driver.IsSource(args[0]) {
		for count < len(args) && driver.IsSource(args[count]) {
			count++
		}
		// In "run count.ml lexer.mll", the lexer is the program's input.
		for !driver.IsLexerOrGrammar(args[0]) && driver.IsLexerOrGrammar(args[count-1]) {
			count--
		}
	}
	files, own = args[:count], args[count:]
	if len(own) > 0 && own[0] == "--" {
		own = own[1:]
	}
	return files, own
}

// load compiles a program, or reads one file of bytecode.
func load(files []string, c *compilation) (*bytecode.Program, error) {
	files, err := c.programFiles(files)
	switch {
	case err != nil:
		return nil, err
	case driver.IsSource(strings.ToLower(files[0])) && !driver.IsSource(files[0]):
		return nil, fmt.Errorf("the extension of %s must be in lower case", files[0])
	case files[0] == standardInput:
		return sealed(c.compileFiles(files))
	case len(files) > 1 || slices.ContainsFunc(files, driver.IsSource) || isProjectExecutable(files):
		return sealed(c.compileProgram(files))
	case c.OnlyToRun:
		return loadOnDemand(files[0], c)
	}
	return loadWhole(files[0], c)
}

// loadWhole reads a file that is no source by its name. It verifies all of a file of bytecode.
func loadWhole(name string, c *compilation) (*bytecode.Program, error) {
	data, err := readBytecode(name)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, cause(err))
	}
	if isScriptText(name, data) {
		file, err := source.Decode(name, data)
		if err != nil {
			return nil, err
		}
		return sealed(c.compileSources(file))
	}
	return bytecode.Decode(name, data)
}

// loadOnDemand is loadWhole for a program that is only to be run. It leaves the functions of a
// file of bytecode to be read and verified as they are needed.
func loadOnDemand(name string, c *compilation) (*bytecode.Program, error) {
	file := openBytecode(name)
	if file == nil {
		return loadWhole(name, c)
	}
	expectProgram(file.Size())
	p, err := code.Open(name, file)
	if err != nil {
		return nil, err
	}
	return (*bytecode.Program)(code.Seal(p)), nil
}

// openBytecode returns nil for anything but a regular file that [code.Open] reads.
func openBytecode(name string) *io.SectionReader {
	// A small file is not worth keeping open, and on Windows an open file cannot be replaced.
	const smallFile = 256 << 10
	info, err := os.Stat(name)
	if err != nil || !info.Mode().IsRegular() || info.Size() > code.MaxFileSize {
		return nil
	}
	if info.Size() <= smallFile || runtime.GOOS == "windows" {
		data, err := os.ReadFile(name)
		if err != nil || !code.IsCurrentFormat(bytes.NewReader(data)) {
			return nil
		}
		return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	}
	file, err := os.Open(name)
	if err != nil {
		return nil
	}
	if !code.IsCurrentFormat(file) {
		_ = file.Close() // it was only read
		return nil
	}
	return io.NewSectionReader(file, 0, info.Size())
}

func readBytecode(name string) ([]byte, error) {
	info, err := os.Stat(name)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case info.Size() > code.MaxFileSize:
		return nil, fmt.Errorf("it is larger than the limit of %d MB", code.MaxFileSize>>20)
	case info.Mode().IsRegular():
		return os.ReadFile(name)
	}
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	// A pipe or a device may never end.
	const streamLimit = 64 << 20
	data, err := io.ReadAll(io.LimitReader(f, streamLimit))
	return data, errors.Join(err, f.Close())
}

// cause drops the operation and the path from an error about a file.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}
