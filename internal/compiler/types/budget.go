package types

// This file bounds the work of inference, whose worst case is exponential.

// TooLarge is the value of the panic that ends an operation when types have
// outgrown the work budget.
type TooLarge struct{}

// Error describes the limit.
func (TooLarge) Error() string {
	return "The types here are too large to check: they grow exponentially, expand without end or have thousands of tags."
}

// workBudget bounds the nodes made or compared between two calls of
// [Ctx.ResetBudget]. At about 100 bytes a node it also bounds memory.
const workBudget = 12_000_000

// maxCopy bounds the nodes of one type, so that one that doubles is refused early.
const maxCopy = 1_000_000

// maxDepth bounds the recursion of an operation, far below Go's stack limit.
const maxDepth = 400_000

// ResetBudget starts a new allowance of work.
func (c *Ctx) ResetBudget() { c.work = 0 }

func (c *Ctx) spend() {
	c.work++
	if c.work > workBudget {
		panic(TooLarge{})
	}
}

// SpendOnComponents counts work on n components of signatures, which are far
// larger than nodes. Module types too can double at each definition.
func (c *Ctx) SpendOnComponents(n int) {
	const nodesPerComponent = 12
	c.work += (n + 1) * nodesPerComponent
	c.spend()
}
