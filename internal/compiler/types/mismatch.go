package types

// This file describes failed comparisons, for error messages.

// A Mismatch says where and why two types differ.
type Mismatch struct {
	// Steps lead from the two whole types to the two parts that differ.
	Steps  []Step
	Reason Reason
	// Name is the method, tag or record label at fault.
	Name string
	// Side is the type that lacks Name, or whose row may not change.
	Side Side
	// Path is the type constructor or module type that would escape.
	Path *Path
	// Var is the variable that occurs in Type or would escape; Type is also the
	// type that an equation made ambiguous.
	Var, Type *Type
}

// A Step is a pair of types that had to agree.
type Step struct {
	Found, Wanted *Type
	// The same two with their head abbreviations expanded.
	FoundExpanded, WantedExpanded *Type
	// Method or Tag is set if they are the types of that method (or record
	// label) or tag in the previous step.
	Method, Tag string
}

// Side tells the two types of a mismatch apart.
type Side uint8

// The sides.
const (
	FoundSide Side = iota
	WantedSide
)

// Other returns the opposite side.
func (s Side) Other() Side { return 1 - s }

// Reason classifies a mismatch.
type Reason uint8

// The reasons.
const (
	Clash             Reason = iota // the last step's types have different shapes
	Cycle                           // Var occurs in Type
	ConstructorEscape               // Path would leave its scope
	ModuleTypeEscape                // the module type Path would leave its scope
	UnivarEscape                    // the universal variable Var would leave its scope
	AmbiguousEscape                 // Type relies on an equation that ends here
	SelfEscape                      // the type of self would leave its class
	SelfClosed                      // the type of self would be closed
	MissingMethod                   // Side has no method Name
	AbstractRow                     // Side's row is abstract and cannot change
	MissingTag                      // Side does not allow the tag Name
	TagArguments                    // the tag Name has incompatible arguments
	NoCommonTag                     // the two variants have no tag in common
	FixedRow                        // Side's row is private or universal; Name may be the tag
	TagCollision                    // the two tags in Name have the same hash
	LabelPresence                   // the record label Name is absent on Side, present on the other
)

// Swap exchanges the two sides of m, which may be nil.
func (m *Mismatch) Swap() *Mismatch {
	if m == nil {
		return nil
	}
	m.Side = m.Side.Other()
	for i := range m.Steps {
		s := &m.Steps[i]
		s.Found, s.Wanted = s.Wanted, s.Found
	}
	return m
}

// under records that m arose inside a and b. Steps are gathered innermost first
// and put in order by [operation.report].
func (m *Mismatch) under(a, b *Type) *Mismatch {
	if m != nil {
		m.Steps = append(m.Steps, Step{Found: a, Wanted: b})
	}
	return m
}

// inMethod marks the latest step as the types of a method.
func (m *Mismatch) inMethod(name string) *Mismatch {
	if m != nil && len(m.Steps) > 0 {
		m.Steps[len(m.Steps)-1].Method = name
	}
	return m
}

// inTag marks the latest step as the arguments of a tag.
func (m *Mismatch) inTag(name string) *Mismatch {
	if m != nil && len(m.Steps) > 0 {
		m.Steps[len(m.Steps)-1].Tag = name
	}
	return m
}
