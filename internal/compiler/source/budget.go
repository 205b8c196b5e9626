package source

// This file bounds the work of a compilation, and lets it be cancelled.
//
// Every phase counts what it does in steps. A step is about 50 ns or 10 bytes, whichever the work
// uses more of, so one count bounds both time and memory. The count depends only on the sources.
// A phase spends steps in every loop and recursion whose length is not plainly that of its input,
// and at least once for each node of that input, since spending is also when it can be stopped.

import (
	"context"
	"math"
)

const (
	// BaseSteps is the budget of a compilation before it has read any source.
	BaseSteps = 40_000_000
	// StepsPerByte is what each byte of a file adds to the budget, however long the file is.
	// Ordinary code takes a fifth of that at most, so its size alone never stops it.
	StepsPerByte = 500
	// Some honest code takes work that grows as the square of its size, such as a record of n fields
	// with n updates. So a file also adds that square over squareDivisor, up to maxSquareShare.
	squareDivisor  = 16
	maxSquareShare = 100_000_000
	// maxGeneratedShare is enough for a parser of C. It is a bound since a tiny grammar can claim it.
	maxGeneratedShare = 60_000_000

	// stepsPerCheck is how many steps pass between two looks at the context.
	stepsPerCheck = 1 << 13
)

// A Budget counts the steps of one compilation. When they run out, or its context ends, Spend
// panics with a *Diagnostic, and does so again at each later call. A nil Budget has no limit.
// It is not safe for concurrent use.
type Budget struct {
	// Place is what is being compiled, and where the diagnostic points.
	Place Span

	untilCheck int   // the steps left before check is called
	counted    int64 // the steps spent, plus untilCheck
	limit      int64
	granted    map[string]int64 // what each file has added to limit; nil if that is fixed
	context    context.Context
	hasStopped bool
}

// NewBudget returns a budget of limit steps. If limit is not positive, the budget
// is BaseSteps, and grows with each file that is given to Grant.
func NewBudget(ctx context.Context, limit int64) *Budget {
	b := &Budget{}
	b.Renew(ctx, limit)
	return b
}

// Renew makes b as NewBudget does, for the next phrase of a session.
func (b *Budget) Renew(ctx context.Context, limit int64) {
	*b = Budget{context: ctx, limit: limit}
	if limit <= 0 {
		b.limit = BaseSteps
		b.granted = map[string]int64{}
	}
}

// Lift removes the limit and the context, for what a session does between its compilations.
func (b *Budget) Lift() { b.Renew(context.Background(), math.MaxInt64) }

// Grant adds the share of a file to a budget that grows. A file has its share once,
// however many times it is compiled: that of the longest text given under its name.
func (b *Budget) Grant(file *File) { b.grant(file.Name, shareOf(file)) }

// GrantGenerated is Grant for the code that a lexer or a grammar stands for, under the name of that file.
func (b *Budget) GrantGenerated(file *File) {
	b.grant(file.Name, min(shareOf(file), maxGeneratedShare))
}

func shareOf(file *File) int64 {
	size := int64(len(file.Text))
	return StepsPerByte*size + min(size*size/squareDivisor, maxSquareShare)
}

func (b *Budget) grant(name string, share int64) {
	if b == nil || b.granted == nil {
		return
	}
	if before := b.granted[name]; share > before {
		b.granted[name] = share
		b.limit += share - before
	}
}

// Spend counts some steps.
func (b *Budget) Spend(steps int) {
	if b != nil {
		b.untilCheck -= steps
		if b.untilCheck < 0 {
			b.check()
		}
	}
}

// SpendAt is Spend, for the work on a new place.
func (b *Budget) SpendAt(place Span, steps int) {
	if b != nil {
		b.Place = place
		b.Spend(steps)
	}
}

// SpendOnText counts the making of a text of some bytes.
func (b *Budget) SpendOnText(bytes int) {
	const bytesPerStep = 4 // a text that grows is copied
	b.Spend(bytes / bytesPerStep)
}

// Spent returns the steps counted so far.
func (b *Budget) Spent() int64 { return b.counted - int64(b.untilCheck) }

// Limit returns the steps that may be spent, with the files granted so far.
func (b *Budget) Limit() int64 { return b.limit }

// HasStopped reports whether Spend has panicked, so that no other attempt is worth making.
func (b *Budget) HasStopped() bool { return b != nil && b.hasStopped }

func (b *Budget) check() {
	spent := b.Spent()
	refusal := b.refusal(spent)
	b.untilCheck = 0
	b.counted = spent
	if refusal != nil {
		b.hasStopped = true
		panic(refusal)
	}
	b.untilCheck = int(min(stepsPerCheck, b.limit-spent))
	b.counted += int64(b.untilCheck)
}

// refusal returns the reason to stop, or nil.
func (b *Budget) refusal(spent int64) *Diagnostic {
	switch {
	case b.context.Err() != nil:
		d := Errorf(b.Place, "The compilation was interrupted.")
		d.Cause = context.Cause(b.context)
		return d
	case spent > b.limit || b.hasStopped:
		return Errorf(b.Place, "This is too large to compile: the work has passed its budget of %d steps.", b.limit).
			WithHint("A type, a module or a grammar that doubles at each definition soon does that.\n" +
				"The flag -max-work sets another budget.")
	}
	return nil
}
