package main

// This file is the two ends of build -exe: writing the executable, and being it.

import (
	"io"
	"os"
	"path/filepath"
	"runtime"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/safefile"
	"github.com/omlvm/omlvm/internal/standalone"
)

// executableName adds the extension that Windows needs to a name that has none.
func executableName(name string) string {
	if runtime.GOOS == "windows" && filepath.Ext(name) == "" {
		return name + ".exe"
	}
	return name
}

func writeExecutable(path string, program *bytecode.Program) error {
	contents, err := standalone.Make(program.Encode())
	if err != nil {
		return err
	}
	return safefile.WriteExecutable(path, contents)
}

// runStandalone runs the program that this executable holds. All arguments are the program's.
func runStandalone(file *io.SectionReader) int {
	path := standalone.Path()
	expectProgram(file.Size())
	program, err := code.Open(path, file)
	if err != nil {
		return refuse(err)
	}
	within := code.Seal(program).Within(path)
	return newRunner().start((*bytecode.Program)(within), os.Args)
}
