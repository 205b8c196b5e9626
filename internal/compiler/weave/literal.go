package weave

import "strings"

// Bytes returns the OCaml string literal of some bytes.
func Bytes(data []byte) string {
	var literal strings.Builder
	literal.WriteByte('"')
	for _, b := range data {
		literal.Write([]byte{'\\', '0' + b/100, '0' + b/10%10, '0' + b%10})
	}
	literal.WriteByte('"')
	return literal.String()
}

// Table returns the OCaml string literal that holds numbers in 16 bits each, low byte first.
func Table(numbers []int) string {
	data := make([]byte, 0, 2*len(numbers))
	for _, n := range numbers {
		data = append(data, byte(n), byte(n>>8))
	}
	return Bytes(data)
}
