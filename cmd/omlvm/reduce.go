package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/omlvm/omlvm/internal/compiler/dialect/sigma"
	"github.com/omlvm/omlvm/internal/compiler/dialect/sigma/reduce"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

const defaultReductions = 1000

func defineReduce(flags *flag.FlagSet) action {
	maxSteps := int64(defaultReductions)
	flags.Func("max-steps", fmt.Sprintf("give up a term after `N` steps (default %d)", defaultReductions), positive(&maxSteps, parseCount))
	return func(files []string) int {
		if len(files) != 1 || filepath.Ext(files[0]) != ".sigma" {
			return refuse(errors.New("reduce takes one .sigma file (see: omlvm help reduce)"))
		}
		file, err := source.ReadFile(files[0])
		if err != nil {
			return refuse(err)
		}
		terms, err := sigma.Expand(file)
		if err != nil {
			return refuse(err)
		}
		return reduceAll(terms, maxSteps)
	}
}

// reduceAll prints the reduction of each term. The status is that of the first one that gives no value.
func reduceAll(terms []sigma.Expanded, maxSteps int64) int {
	status := exitOK
	for i, term := range terms {
		if i > 0 && answer("\n") != exitOK {
			return exitRefused
		}
		err := reduce.Trace(os.Stdout, term.Term, maxSteps)
		place := fmt.Sprintf("%s, line %d", source.Printable(term.Span.FileName()), term.Span.From().Line)
		outcome := exitLimit
		switch {
		case err == nil:
			outcome = exitOK
		case errors.Is(err, reduce.ErrStuck):
			outcome = exitUncaught
		case errors.Is(err, reduce.ErrTooManySteps):
			fmt.Fprintf(os.Stderr, "Stopped: %s: %v (-max-steps %d)\n", place, err, maxSteps)
		case errors.Is(err, reduce.ErrTooLarge):
			fmt.Fprintf(os.Stderr, "Stopped: %s: %v\n", place, err)
		default:
			return refuse(err)
		}
		if status == exitOK {
			status = outcome
		}
	}
	return status
}
