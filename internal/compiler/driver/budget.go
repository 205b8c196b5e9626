package driver

// This file gives each compilation its source.Budget. All the attempts at a program share one.

import (
	"cmp"
	"context"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// withBudget returns o with a budget, which is new unless o has one.
func (o Options) withBudget() Options {
	if o.Budget == nil {
		o.Budget = source.NewBudget(context.Background(), o.MaxWork)
	}
	return o
}

// accept returns one of the user's files as the build will read it, and adds its share to the budget.
func (b *build) accept(file *source.File) *source.File {
	b.Budget.Grant(file)
	return file.For(b.Edition, b.Budget)
}

// meter gives the toplevel a new budget, until the result is called.
func (t *Toplevel) meter(file *source.File) (lift func()) {
	budget := t.build.Budget
	budget.Renew(cmp.Or(t.Context, context.Background()), t.build.MaxWork)
	if file != nil {
		budget.Grant(file)
	}
	return budget.Lift
}
