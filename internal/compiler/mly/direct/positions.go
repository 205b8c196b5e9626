package direct

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
)

// A cell has positions only if an action may come to read them, which saves time and memory. A
// symbol needs them if an action reads its cell's, or if it starts or ends a production of a
// symbol that needs them. The cell below a production may be any symbol's, so if that one is read,
// all need them.

const startFunction, stopFunction = "(Omlvm_cell.start c", "(Omlvm_cell.stop c"

// Start returns the code for the position at which the symbol of a cell starts.
func Start(cell int) string { return fmt.Sprintf("%s%d)", startFunction, cell) }

// Stop returns the code for the position at which it ends.
func Stop(cell int) string { return fmt.Sprintf("%s%d)", stopFunction, cell) }

// cellsRead returns the cells for which some code has the result of Start or of Stop.
func cellsRead(code string) (cells []int) {
	for _, function := range []string{startFunction, stopFunction} {
		for _, after := range strings.Split(code, function)[1:] {
			number, _, _ := strings.Cut(after, ")")
			cell, _ := strconv.Atoi(number) // those two wrote it
			cells = append(cells, cell)
		}
	}
	return cells
}

// findBareSymbols returns those that need no positions.
func (p *Parser) findBareSymbols() map[lr.Symbol]bool {
	if p.Conventions == lr.Yacc { // any function that an action calls may ask Parsing for them
		return nil
	}
	var needy []lr.Symbol
	productionsOf := map[lr.Symbol][]lr.Production{}
	for i, production := range p.Productions {
		productionsOf[production.Left] = append(productionsOf[production.Left], production)
		code, _ := p.Value(i)
		for _, cell := range cellsRead(code) {
			if cell == 0 {
				return nil
			}
			needy = append(needy, production.Right[cell-1])
		}
	}
	bare := map[lr.Symbol]bool{}
	for s := range lr.Symbol(p.Symbols) {
		bare[s] = true
	}
	for len(needy) > 0 {
		s := needy[0]
		needy = needy[1:]
		if !bare[s] {
			continue
		}
		bare[s] = false
		for _, production := range productionsOf[s] {
			if len(production.Right) == 0 {
				return nil
			}
			needy = append(needy, production.Right[0], production.Right[len(production.Right)-1])
		}
	}
	return bare
}
