package compiler

// This file runs a compilation under its context and its budget.
//
// The phases look at the context as they spend the budget, which is many times in a millisecond.
// But nothing can interrupt Go while it copies or unwinds the stack of a very deep recursion, nor
// a file system that blocks. So a compilation that can be cancelled has a goroutine of its own,
// for which the caller waits only briefly once the context is done. That goroutine calls neither
// Options.Warn nor Options.Dump, so neither is used after the call has returned. Once the context
// is done, it also starts nothing more on Options.FS.

import (
	"bytes"
	"context"
	"time"

	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// patience is how long a cancelled compilation is waited for.
const patience = 5 * time.Millisecond

// An outcome is all that a compilation gives its caller.
type outcome[T any] struct {
	result   T
	err      error
	warnings []*source.Diagnostic
	dump     bytes.Buffer
}

// run calls compile with the settings that o and ctx make, and delivers its outcome.
func run[T any](ctx context.Context, o Options, compile func(driver.Options) (T, error)) (none T, err error) {
	settings, err := o.settings()
	if err != nil {
		return none, err
	}
	out := &outcome[T]{}
	settings.Budget = source.NewBudget(ctx, o.MaxWork)
	if settings.Files != nil {
		settings.Files = filesUntilDone{ctx, settings.Files}
	}
	if o.Warn != nil {
		settings.Warn = func(warning *source.Diagnostic) { out.warnings = append(out.warnings, warning) }
	}
	if o.Dump != nil {
		settings.Dump = &out.dump
	}
	await(ctx, func() {
		defer driver.Recover(&out.err)
		out.result, out.err = compile(settings)
	})
	if ctx.Err() != nil {
		return none, context.Cause(ctx)
	}
	return out.deliver(o)
}

// await calls work, unless ctx is done. It returns before work does only if ctx is done.
func await(ctx context.Context, work func()) {
	switch {
	case ctx.Done() == nil:
		work()
		return
	case ctx.Err() != nil:
		return
	}
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		work()
	}()
	select {
	case <-finished:
	case <-ctx.Done():
		select {
		case <-finished:
		case <-time.After(patience):
		}
	}
}

// filesUntilDone is a driver.FileSystem that has no files once its context is done.
type filesUntilDone struct {
	ctx   context.Context
	files driver.FileSystem
}

func (f filesUntilDone) Read(name string) (*source.File, error) {
	if err := f.ctx.Err(); err != nil {
		return nil, err
	}
	return f.files.Read(name)
}

func (f filesUntilDone) Has(name string) bool { return f.ctx.Err() == nil && f.files.Has(name) }

func (f filesUntilDone) List(folder string) []string {
	if f.ctx.Err() != nil {
		return nil
	}
	return f.files.List(folder)
}

func (out *outcome[T]) deliver(o Options) (none T, err error) {
	for _, warning := range out.warnings {
		o.Warn(newDiagnostic(warning))
	}
	if out.err != nil {
		return none, publicError(out.err)
	}
	if o.Dump != nil {
		_, err = o.Dump.Write(out.dump.Bytes())
	}
	if err != nil {
		return none, err
	}
	return out.result, nil
}
