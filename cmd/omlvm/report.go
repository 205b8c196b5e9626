package main

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/term"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// answer prints a command's result.
func answer(text string) int {
	if _, err := os.Stdout.WriteString(text); err != nil {
		return refuse(err)
	}
	return exitOK
}

// refuse prints why a command cannot be carried out.
func refuse(err error) int {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		report(d)
	} else {
		fmt.Fprintf(os.Stderr, "Error: %s\n", source.Printable(err.Error()))
	}
	return exitRefused
}

func report(d *source.Diagnostic) {
	fmt.Fprint(os.Stderr, d.Render(source.Style{Colour: wantsColour(os.Stderr)}))
}

func wantsColour(f *os.File) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(f.Fd()))
}
