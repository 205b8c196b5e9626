package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/lineedit"
	"github.com/omlvm/omlvm/internal/toplevel"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
	"github.com/omlvm/omlvm/internal/vm/prim"
	"github.com/omlvm/omlvm/vm"
)

func defineRepl(flags *flag.FlagSet) action {
	options := compilerFlags(flags)
	var engine vm.Engine
	engineFlag(flags, &engine)
	var dialect toplevel.Dialect
	flags.Func("dialect", "read phrases of `LANGUAGE`: ml, oml or sigma (default: that of the first FILE, or ml)", func(name string) (err error) {
		dialect, err = toplevel.ParseDialect(name)
		return err
	})
	return func(files []string) int {
		if options.Subtyping {
			return refuse(errors.New("-subtyping checks whole programs, so the toplevel does not take it"))
		}
		settings, err := options.settings()
		if err != nil {
			return refuse(err)
		}
		system := host.Unconfined(nil)
		config := toplevel.Config{
			Compiler: settings,
			Machine:  machine.Config{NewEngine: engineMaker(engine), Primitives: prim.Lookup, Host: system},
			Files:    files, Out: os.Stdout, Style: source.Style{Colour: wantsColour(os.Stdout)},
		}
		converse := replOnPipe
		if lineedit.Available(os.Stdin, os.Stdout) {
			converse = replOnTerminal
			// A person gets today's OCaml. Piped input keeps the meaning that it has always had.
			config.Compiler.Edition = cmp.Or(settings.Edition, source.OCaml53)
		}
		err = options.offerProject(&config)
		if err != nil {
			return refuse(err)
		}
		config.Dialect = dialect
		if dialect == "" && len(config.Files) > 0 {
			config.Dialect = toplevel.DialectOf(config.Files[0])
		}
		status, err := converse(config, system)
		if err != nil {
			return refuse(err)
		}
		return status
	}
}

// offerProject lets phrases name the libraries of a dune project. Those are the ones in a folder
// that is given before the files, or else all those of the project around the current folder.
func (c *compilation) offerProject(config *toplevel.Config) error {
	var folder string
	if len(config.Files) > 0 && isFolder(config.Files[0]) {
		folder = config.Files[0]
		config.Files = config.Files[1:]
	}
	p, err := c.openProject(folder, cmp.Or(config.Compiler.Edition, source.OCaml413))
	switch {
	case err != nil && folder != "":
		return outsideProject(folder, err)
	case err != nil:
		return nil // the toplevel needs no project, and no broken one keeps it from starting
	case folder == "":
		p.Widen()
	}
	libraries, faults := p.Libraries()
	if folder != "" {
		for _, fault := range faults {
			refuse(fault)
		}
	}
	config.Compiler.Libraries = append(config.Compiler.Libraries, libraries...)
	config.Compiler.Files = projectOnDisk{project: p}
	config.Compiler.FindLibrary = func(name string) (*plan.Group, error) {
		if i := slices.IndexFunc(libraries, func(g *plan.Group) bool { return g.Name == name }); i >= 0 {
			return libraries[i], nil
		}
		return c.installed.Library(name)
	}
	return nil
}

// projectOnDisk is the disk, with the files that a project's rules would write.
type projectOnDisk struct {
	driver.Disk
	project *project
}

func (d projectOnDisk) Read(name string) (*source.File, error) { return d.project.Read(name) }

func engineMaker(choice vm.Engine) func(*machine.Machine) (machine.Engine, error) {
	return func(m *machine.Machine) (machine.Engine, error) {
		if choice != vm.Interp {
			if engine, err := native.New(m); choice == vm.Native || !errors.Is(err, native.ErrUnsupported) {
				return engine, err
			}
		}
		return interp.New(m)
	}
}

func replOnPipe(config toplevel.Config, system *host.System) (int, error) {
	input := toplevel.NewStream(os.Stdin)
	system.Stdin = input
	session, err := toplevel.New(config)
	if err != nil {
		return 0, err
	}
	defer session.Close()
	return session.Loop(func(continued bool) (string, error) {
		read := func() (string, error) { return input.Line(continued) }
		return system.NextLine(read, func() {})
	})
}

func replOnTerminal(config toplevel.Config, system *host.System) (status int, err error) {
	editor := lineedit.Open("repl")
	defer func() { err = errors.Join(err, editor.Close()) }()
	system.Stdin = editor
	system.Stdout = editor
	config.Out = editor
	session, err := toplevel.New(config)
	if err != nil {
		return 0, err
	}
	defer session.Close()
	system.KeepsInterrupt = true
	system.Cancelled = session.IsInterrupted
	editor.OnAbort = session.Interrupt
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	go func() {
		for range interrupts {
			session.Interrupt()
		}
	}()
	_, err = fmt.Fprintf(editor, "omlvm %s. End a phrase with %s and type #help%[2]s for the directives.\n", version, session.Terminator())
	if err != nil {
		return 0, err
	}
	return session.Loop(func(continued bool) (string, error) {
		prompt := "# "
		if continued {
			prompt = "  "
		}
		request := lineedit.Request{Prompt: prompt, Complete: session.Complete, IsWhole: session.IsWhole}
		read := func() (string, error) { return editor.ReadText(request) }
		text, err := system.NextLine(read, func() { fmt.Print(prompt) })
		if errors.Is(err, io.EOF) {
			_, _ = io.WriteString(editor, "\n") // for the shell's prompt
		}
		if errors.Is(err, lineedit.ErrAborted) {
			return "", toplevel.ErrAbandoned
		}
		editor.Remember(text)
		return text, err
	})
}
