package types

import "github.com/omlvm/omlvm/internal/compiler/source"

// This file bounds the work of inference, whose worst case is exponential.
//
// All work counts against Ctx.Budget. Besides, one definition and one type have limits of their
// own, so that a type that doubles is refused early and no recursion overflows Go's stack.

// TooLarge is the value of the panic that ends an operation when types have passed such a limit.
type TooLarge struct{}

// Error describes the limit.
func (TooLarge) Error() string {
	return "The types here are too large to check: they grow exponentially, expand without end or have thousands of tags."
}

// At returns the diagnostic for the definition at a place.
func (e TooLarge) At(place source.Span) *source.Diagnostic {
	return &source.Diagnostic{Span: place, Message: e.Error(), Cause: e}
}

const (
	// maxDefinitionWork bounds the nodes made or compared between two calls of [Ctx.StartDefinition].
	maxDefinitionWork = 12_000_000
	// maxCopy bounds the nodes of one type.
	maxCopy = 1_000_000
	// maxDepth bounds all the recursions on types that are under way, well below Go's stack limit.
	// A level of EachChild counts as lightLevel, and one of Descend, whose frames are larger, as heavyLevel.
	maxDepth               = 1_200_000
	lightLevel, heavyLevel = 2, 3
	// maxPathSize bounds the names in a path, which doubles when F(X)(X) is applied to itself.
	maxPathSize = 100_000
)

// What some things cost, in steps of the budget.
const (
	// VisitSteps is for a node that a traversal enters in a table.
	VisitSteps = 4
	// nodeSteps is for a new node, and memberSteps for each of its methods or tags.
	nodeSteps, memberSteps = 18, 4
	// bindingSteps is for a name that is added to an environment or to the index of a module.
	bindingSteps = 30
	// componentSteps is for a component of a signature that is copied or compared.
	componentSteps = 40
	// linksPerStep is how many members of a list a search can pass in one step.
	linksPerStep = 4
	// bytesPerStep is how much of a name can be hashed in one step.
	bytesPerStep = 16
)

// StartDefinition starts the count of the work on one definition.
func (c *Ctx) StartDefinition() {
	c.work = 0
	c.depth = 0
}

// spend counts the work on one node.
func (c *Ctx) spend(steps int) {
	c.Budget.Spend(steps)
	c.work++
	if c.work > maxDefinitionWork {
		panic(TooLarge{})
	}
}

// Descend counts one call of a recursion on types, which Ascend ends.
func (c *Ctx) Descend(steps int) { c.deepen(heavyLevel, steps) }

func (c *Ctx) deepen(level, steps int) {
	c.Budget.Spend(steps)
	c.depth += level
	if c.depth > maxDepth {
		panic(TooLarge{})
	}
}

// Ascend ends the call that Descend began.
func (c *Ctx) Ascend() { c.depth -= heavyLevel }

// SpendOnComponents counts work on n components of signatures, which are far
// larger than nodes. Module types too can double at each definition.
func (c *Ctx) SpendOnComponents(n int) {
	const nodesPerComponent = 12
	c.work += (n + 1) * nodesPerComponent
	c.spend((n + 1) * componentSteps)
}

// SpendOnPath counts a traversal of p.
func (c *Ctx) SpendOnPath(p *Path) {
	if p.size > maxPathSize {
		panic(TooLarge{})
	}
	c.Budget.Spend(p.size)
}

// spendOnSearch counts a search that has passed some members of a list.
func (c *Ctx) spendOnSearch(links int) { c.Budget.Spend(links / linksPerStep) }

// hash is hashName, with the cost of a long name counted.
func (c *Ctx) hash(ns Namespace, name string) uint32 {
	c.Budget.Spend(len(name) / bytesPerStep)
	return hashName(ns, name)
}
