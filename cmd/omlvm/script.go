package main

// This file is "omlvm FILE", which runs a script as "ocaml FILE" does.

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/toplevel"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
	"github.com/omlvm/omlvm/vm"
)

const (
	standardInput     = "-"
	standardInputName = "(stdin)" // what diagnostics call it
)

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// namesScript reports whether a word that is no command is meant as a file.
func namesScript(word string) bool {
	return word == standardInput || isProgramFile(word) || strings.ContainsAny(word, `/\`) || driver.Disk{}.Has(word)
}

// isScriptText tells a script from bytecode, sound or not, when the name is not a source's.
func isScriptText(name string, data []byte) bool {
	isUTF16 := bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff"))
	isText := len(data) > 0 && (isUTF16 || !bytes.Contains(data, []byte{0}))
	return isText && filepath.Ext(name) != ".omlb"
}

// explainNotScript adds a hint to the syntax error of a file that may be no program at all.
func explainNotScript(err error, file *source.File) {
	d, ok := errors.AsType[*source.Diagnostic](err)
	claimsToBeCode := driver.IsSource(file.Name) || file.Name == standardInputName || strings.HasPrefix(file.Text, "#!")
	if ok && !claimsToBeCode && d.Span.FileName() == file.Name && strings.HasPrefix(d.Message, "Syntax error") {
		d.Hints = nil
		d.AddHint("%s is not a source file by its name, nor an omlvm program, so it is read as a script.", file.Name)
	}
}

func readSource(name string) (*source.File, error) {
	if name != standardInput {
		return source.ReadFile(name)
	}
	data, err := io.ReadAll(io.LimitReader(os.Stdin, source.MaxFileSize+1))
	if err != nil {
		return nil, fmt.Errorf("cannot read the standard input: %w", cause(err))
	}
	return source.Decode(standardInputName, data)
}

// runScript runs the file args[0], and returns the exit status. Args is its Sys.argv.
func runScript(args []string) int {
	path := args[0]
	if extension := filepath.Ext(path); isProgramFile(path) && extension != ".ml" && extension != ".oml" {
		return dispatch(append([]string{"run", "--", path, "--"}, args[1:]...)) // it is not made of phrases
	}
	file, err := readSource(path)
	if err != nil {
		return refuse(err)
	}
	if path != standardInput {
		file.Name = driver.PathAsOCaml(path)
	}
	settings, err := compilerFlags(flag.NewFlagSet("", flag.ContinueOnError)).settings()
	if err != nil {
		return refuse(err)
	}
	settings.AsOCamlScript = true
	settings.OnlyToRun = true
	endPacing := paceBuild()
	program, edition := driver.CompileScript(file, settings)
	endPacing()
	if program != nil {
		return newRunner().start((*bytecode.Program)(code.Seal(program)), args)
	}
	settings.Edition = edition
	status, err := runByPhrases(file, settings, args)
	if err != nil {
		return refuse(err)
	}
	return status
}

// runByPhrases runs a script in a toplevel that gives no answers.
func runByPhrases(file *source.File, settings driver.Options, args []string) (int, error) {
	config := toplevel.Config{
		Compiler: settings,
		Machine:  machine.Config{NewEngine: engineMaker(vm.Auto), Primitives: prim.Lookup, Host: host.Unconfined(args)},
		Out:      os.Stdout, Complaints: os.Stderr, Style: source.Style{Colour: wantsColour(os.Stderr)},
	}
	if settings.Edition == source.OCaml53 {
		config.Machine.Limits.Stack = ocaml5Stack
	}
	leaveSigpipeToMachine()
	session, err := toplevel.New(config)
	if err != nil {
		return 0, err
	}
	return session.RunScript(file)
}
