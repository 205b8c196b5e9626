package mll

// An nfa is a nondeterministic automaton, as a program (Thompson, "Regular expression search
// algorithm").
type nfa struct {
	program []instruction
	sets    []byteSet
	setOf   map[byteSet]int // the index in sets
	// cells gives the cell that records where a name starts, and the next cell records its end.
	// Other names are not recorded.
	cells map[string]int
	open  map[string]bool // the names around the regexp being compiled
}

// An opcode's number is known to Omlvm_lexer.
type opcode int

const (
	opAccept opcode = 0 // the clause numbered operand has matched
	opByte   opcode = 1 // consume a byte of sets[operand]
	opEOF    opcode = 2 // consume the end of the input
	opSplit  opcode = 3 // go on at operand as well
	opRecord opcode = 4 // store the position in the cell numbered operand
)

type instruction struct {
	op            opcode
	operand, next int
}

func newNFA(cells map[string]int) *nfa {
	return &nfa{setOf: map[byteSet]int{}, cells: cells, open: map[string]bool{}}
}

// addClause returns the instruction at which the clause starts.
func (n *nfa) addClause(pattern *regexp, number int) int {
	return n.compile(pattern, n.emit(opAccept, number, 0))
}

func (n *nfa) emit(op opcode, operand, next int) int {
	n.program = append(n.program, instruction{op: op, operand: operand, next: next})
	return len(n.program) - 1
}

// compile returns the first instruction of code that matches r and goes on at next.
func (n *nfa) compile(r *regexp, next int) int {
	switch r.form {
	case oneOf:
		return n.emit(opByte, n.setIndex(r.set), next)
	case eof:
		return n.emit(opEOF, 0, next)
	case sequence:
		return n.compile(r.left, n.compile(r.right, next))
	case choice:
		return n.emit(opSplit, n.compile(r.left, next), n.compile(r.right, next))
	case star, plus:
		loop := n.emit(opSplit, 0, next)
		body := n.compile(r.left, loop)
		n.program[loop].operand = body
		if r.form == plus {
			return body
		}
		return loop
	case named:
		return n.compileNamed(r, next)
	}
	return next
}

// compileNamed ignores a name inside a regexp that has the same name.
func (n *nfa) compileNamed(r *regexp, next int) int {
	name := r.name.Text()
	cell, isRecorded := n.cells[name]
	if !isRecorded || n.open[name] {
		return n.compile(r.left, next)
	}
	n.open[name] = true
	body := n.compile(r.left, n.emit(opRecord, cell+1, next))
	n.open[name] = false
	return n.emit(opRecord, cell, body)
}

func (n *nfa) setIndex(set byteSet) int {
	index, known := n.setOf[set]
	if !known {
		index = len(n.sets)
		n.setOf[set] = index
		n.sets = append(n.sets, set)
	}
	return index
}

// classes parts the bytes so that no set tells two bytes of a class apart. It returns the class
// of each byte, and a byte of each class.
func (n *nfa) classes() (classOf [256]byte, examples []int) {
	type half struct {
		class byte
		inSet bool
	}
	for _, set := range n.sets {
		numbers := map[half]byte{}
		for c := range classOf {
			h := half{classOf[c], set.has(c)}
			if _, known := numbers[h]; !known {
				numbers[h] = byte(len(numbers))
			}
			classOf[c] = numbers[h]
		}
	}
	for c, class := range classOf {
		if int(class) == len(examples) { // classes are numbered in the order of their first bytes
			examples = append(examples, c)
		}
	}
	return classOf, examples
}
