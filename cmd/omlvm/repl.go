package main

import (
	"cmp"
	"errors"
	"flag"
	"io"
	"os"
	"os/signal"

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
		status, err := converse(config, system)
		if err != nil {
			return refuse(err)
		}
		return status
	}
}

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
	return session.Loop(input.Line)
}

func replOnTerminal(config toplevel.Config, system *host.System) (status int, err error) {
	editor, err := lineedit.Open("repl")
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, editor.Close()) }()
	system.Stdin, system.Stdout, config.Out = editor, editor, editor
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
	if _, err := io.WriteString(editor, "omlvm "+version+". End a phrase with ;; and type #help;; for the directives.\n"); err != nil {
		return 0, err
	}
	return session.Loop(func(continued bool) (string, error) {
		prompt := "# "
		if continued {
			prompt = "  "
		}
		text, err := editor.ReadText(lineedit.Request{Prompt: prompt, Complete: session.Complete, IsWhole: session.IsWhole})
		if errors.Is(err, lineedit.ErrAborted) {
			return "", toplevel.ErrAbandoned
		}
		editor.Remember(text)
		return text, err
	})
}
