package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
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
	}
	data, err := readBytecode(files[0])
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", files[0], cause(err))
	}
	if isScriptText(files[0], data) {
		file, err := source.Decode(files[0], data)
		if err != nil {
			return nil, err
		}
		return sealed(c.compileSources(file))
	}
	return bytecode.Decode(files[0], data)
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
