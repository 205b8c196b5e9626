// Package compiler compiles Objective ML, written as OCaml 4.13 or 5.3, and the other
// source languages of omlvm.
//
// Each call works on state of its own, so calls may run at once. No panic leaves
// it: whatever is wrong with a source is a *Diagnostic, even that it takes too much
// work to compile.
package compiler

import (
	"context"
	"io"
	"io/fs"
	"slices"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Options are the settings of a compilation. The zero value gives the defaults.
type Options struct {
	// FS holds the source files. If it is nil, CompileFiles reads those of the
	// operating system, and CompileString reads none. To keep a compilation within
	// a folder, use the FS of an os.Root: os.DirFS follows symbolic links out of it.
	FS fs.FS
	// Include lists more folders in which to look for a module that is named but
	// not listed. The first place to look is beside the file that names it.
	Include []string
	// OCaml is the edition, "4.13" or "5.3". If it is empty, a program is 4.13 if it
	// compiles as such, and otherwise 5.3.
	OCaml string
	// Warnings changes which warnings are on, as the flag -w of OCaml does.
	Warnings string
	// Warn, unless nil, receives the warnings.
	Warn func(*Diagnostic)
	// RecTypes allows any recursive type.
	RecTypes bool
	// Subtyping infers types by subtyping constraints, for a subset of the language.
	Subtyping bool

	// Host declares the Go functions that the program may call, as the text of an
	// .mli file for the module Host. It may also declare constants, types, exceptions
	// and submodules. vm.Config.Functions implements it, and vm.HostInterface can write it.
	Host string
	// Export lets Go use the top-level values and classes of the files given.
	Export bool

	// MaxWork, if positive, is the budget of the compilation, in steps. By default that
	// is 40 million, and grows with the sources without a bound: by 500 for each byte, and
	// by up to 100 million more for each file.
	MaxWork int64

	// Dump, unless nil, receives a listing of the compiler's intermediate form, in a
	// form that may change.
	Dump io.Writer
}

// CompileFiles compiles source files, which are compilation units in order, and
// links them with the modules that they use.
func CompileFiles(names []string, o Options) (*bytecode.Program, error) {
	return CompileFilesContext(context.Background(), names, o)
}

// CompileFilesContext is [CompileFiles], but returns the context's cause once ctx is done.
func CompileFilesContext(ctx context.Context, names []string, o Options) (*bytecode.Program, error) {
	names = slices.Clone(names) // a cancelled compilation may outlive this call
	return run(ctx, o, func(settings driver.Options) (*bytecode.Program, error) {
		return program(compileFiles(names, settings))
	})
}

// CompileString compiles one source. The extension of name gives its language.
func CompileString(name, text string, o Options) (*bytecode.Program, error) {
	return CompileStringContext(context.Background(), name, text, o)
}

// CompileStringContext is [CompileString], but returns the context's cause once ctx is done.
func CompileStringContext(ctx context.Context, name, text string, o Options) (*bytecode.Program, error) {
	return run(ctx, o, func(settings driver.Options) (*bytecode.Program, error) {
		file, err := source.Decode(name, []byte(text))
		if err != nil {
			return nil, err
		}
		return program(driver.Compile([]*source.File{file}, settings))
	})
}

// Signature compiles as CompileFiles does, and returns the signature of the last
// file. That may have type variables that cannot be generalised.
func Signature(names []string, o Options) (string, error) {
	return SignatureContext(context.Background(), names, o)
}

// SignatureContext is [Signature], but returns the context's cause once ctx is done.
func SignatureContext(ctx context.Context, names []string, o Options) (string, error) {
	names = slices.Clone(names) // a cancelled compilation may outlive this call
	return run(ctx, o, func(settings driver.Options) (string, error) {
		settings.KeepWeak = true
		result, err := compileFiles(names, settings)
		if err != nil {
			return "", err
		}
		return result.Signature()
	})
}

func program(result *driver.Result, err error) (*bytecode.Program, error) {
	if err != nil {
		return nil, err
	}
	return (*bytecode.Program)(code.Seal(result.Program)), nil
}

func compileFiles(names []string, settings driver.Options) (*driver.Result, error) {
	if settings.Files == nil {
		settings.Files = driver.Disk{}
	}
	var files []*source.File
	for _, name := range names {
		file, err := settings.Files.Read(name)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return driver.Compile(files, settings)
}

func (o *Options) settings() (driver.Options, error) {
	settings := driver.Options{Include: slices.Clone(o.Include), RecTypes: o.RecTypes, Subtyping: o.Subtyping, Host: o.Host, Export: o.Export}
	if o.FS != nil {
		settings.Files = driver.Tree{FS: o.FS}
	}
	var err error
	settings.Edition, err = source.ParseEdition(o.OCaml)
	if err != nil {
		return settings, err
	}
	settings.Warnings, err = source.DefaultWarnings().Apply(o.Warnings)
	return settings, err
}
