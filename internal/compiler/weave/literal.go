package weave

import "strings"

// Bytes returns the OCaml string literal of some bytes.
func Bytes(data []byte) string {
	var literal strings.Builder
	literal.Grow(len(`\000`)*len(data) + len(`""`))
	literal.WriteByte('"')
	for _, b := range data {
		literal.Write([]byte{'\\', '0' + b/100, '0' + b/10%10, '0' + b%10})
	}
	literal.WriteByte('"')
	return literal.String()
}

// Table returns the OCaml string literal that holds numbers in 16 bits each, low byte first.
func Table(numbers []int) string { return Bytes(pack(numbers)) }

func pack(numbers []int) []byte {
	data := make([]byte, 0, 2*len(numbers))
	for _, n := range numbers {
		data = append(data, byte(n), byte(n>>8))
	}
	return data
}

// A Matrix holds distinct rows of one width.
type Matrix struct {
	Cells   []int
	numbers map[string]int
}

// RowFor returns the number of the row with some cells, which it adds if need be.
func (m *Matrix) RowFor(row []int) int {
	if m.numbers == nil {
		m.numbers = map[string]int{}
	}
	key := string(pack(row))
	number, known := m.numbers[key]
	if !known {
		number = len(m.numbers)
		m.numbers[key] = number
		m.Cells = append(m.Cells, row...)
	}
	return number
}
