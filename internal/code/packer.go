package code

import (
	"encoding/binary"
	"reflect"
)

// A packer writes or reads the compact form that the bulk of a file has. There are no
// keys: a layout shows the packer each field in turn, so one layout serves both directions.
//
//   - A number or a flag is a zigzag varint, as encoding/binary defines it.
//   - A text is its length and its bytes.
//   - A list is its length and its elements.
//   - A table is a list whose records can be read in any order: see [table].
type packer struct {
	writing bool
	output  []byte
	input   string // what is still to be read
}

// end checks that all the input has been read.
func (k *packer) end() { require(len(k.input) == 0, "a packed list is too long") }

type integer interface {
	~uint8 | ~uint16 | ~int32 | ~int64
}

func narrow[N integer](n int64) N {
	require(int64(N(n)) == n, "a number is out of range")
	return N(n)
}

func varint[N integer](k *packer, n *N) {
	if k.writing {
		k.output = binary.AppendVarint(k.output, int64(*n))
	} else {
		*n = narrow[N](k.readVarint())
	}
}

func (k *packer) readByte() byte {
	if len(k.input) == 0 {
		panic(malformed{errCutShort})
	}
	b := k.input[0]
	k.input = k.input[1:]
	return b
}

// readVarint is binary.Varint for a string.
func (k *packer) readVarint() int64 {
	const more = 0x80
	input := k.input
	var zigzag uint64
	for i := range min(len(input), binary.MaxVarintLen64) {
		zigzag |= uint64(input[i]&^more) << (7 * i)
		if input[i]&more == 0 {
			k.input = input[i+1:]
			return int64(zigzag>>1) ^ -int64(zigzag&1)
		}
	}
	panic(malformed{errCutShort})
}

// relative is a number kept as its difference from base, which is shorter if they are close.
func (k *packer) relative(n *int32, base int32) {
	difference := *n - base
	varint(k, &difference)
	if !k.writing {
		*n = base + difference
	}
}

func (k *packer) flag(b *bool) {
	bit := choose[uint8](*b, 1, 0)
	varint(k, &bit)
	if !k.writing {
		*b = bit != 0
	}
}

func (k *packer) text(s *string) {
	if k.writing {
		k.output = binary.AppendVarint(k.output, int64(len(*s)))
		k.output = append(k.output, *s...)
	} else {
		*s = k.take(k.readVarint())
	}
}

// take reads some bytes without copying them.
func (k *packer) take(size int64) string {
	require(size >= 0 && size <= int64(len(k.input)), "a length goes past the end")
	taken := k.input[:size]
	k.input = k.input[size:]
	return taken
}

// packLength is the start of a list. When reading, it makes the list, if the input left
// justifies one so long. Lists nest, so each may take only half of the expansion.
func packLength[T any](k *packer, list *[]T) {
	count := int32(len(*list))
	varint(k, &count)
	if k.writing || count == 0 {
		return
	}
	size := int64(count) * int64(reflect.TypeFor[T]().Size())
	require(count > 0 && size <= expansion/2*int64(len(k.input)), "a list is longer than the file allows")
	*list = make([]T, count)
}

func packList[T any](k *packer, list *[]T, element func(*packer, *T)) {
	packLength(k, list)
	for i := range *list {
		element(k, &(*list)[i])
	}
}

func (k *packer) numbers(list *[]int32) {
	packLength(k, list)
	for i := range *list {
		varint(k, &(*list)[i])
	}
}

// A table holds records that can be read in any order. In a file it is their count, the
// offset at which each one ends, as 32 bits big-endian, and then the records.
type table struct {
	ends, records string
}

func (t table) count() int { return len(t.ends) / numberSize }

// start returns the offset of record i, which is where the one before it ends.
func (t table) start(i int) int64 {
	if i == 0 {
		return 0
	}
	return bigEndian(t.ends[(i-1)*numberSize:])
}

// record returns a packer that reads record i.
func (t table) record(i int) packer { return packer{input: t.records[t.start(i):t.start(i+1)]} }

// bigEndian reads the 32 bits that s starts with.
func bigEndian(s string) int64 { return int64(binary.BigEndian.Uint32([]byte(s[:numberSize]))) }

// packTable is a table with a record for each entry of a list. Reading it reads no
// record: it makes the list with nil entries, and returns the table.
func packTable[T any](k *packer, list *[]*T, record func(*packer, *T)) table {
	if k.writing {
		writeTable(k, *list, record)
		return table{}
	}
	t := k.readTable()
	*list = make([]*T, t.count())
	return t
}

func writeTable[T any](k *packer, list []*T, record func(*packer, *T)) {
	k.output = binary.AppendVarint(k.output, int64(len(list)))
	ends := len(k.output)
	k.output = append(k.output, make([]byte, numberSize*len(list))...)
	records := len(k.output)
	for i, entry := range list {
		record(k, entry)
		binary.BigEndian.PutUint32(k.output[ends+i*numberSize:], uint32(len(k.output)-records))
	}
}

func (k *packer) readTable() table {
	count := narrow[int32](k.readVarint())
	t := table{ends: k.take(int64(count) * numberSize)}
	var previous int64
	for i := range t.count() {
		end := t.start(i + 1)
		require(end >= previous, "the records of a table overlap")
		previous = end
	}
	t.records = k.take(previous)
	return t
}
