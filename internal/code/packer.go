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
	input   string
	read    int // how many bytes of input have been read
}

// left returns the number of bytes that are still to be read.
func (k *packer) left() int64 { return int64(len(k.input) - k.read) }

// end checks that all the input has been read.
func (k *packer) end() { require(k.left() == 0, "a packed list is too long") }

type integer interface {
	~uint8 | ~uint16 | ~int32 | ~int64
}

func narrow[N integer](n int64) N {
	if int64(N(n)) != n {
		panic(malformed{errOutOfRange})
	}
	return N(n)
}

func varint[N integer](k *packer, n *N) {
	if k.writing {
		k.writeVarint(int64(*n))
	} else {
		*n = narrow[N](k.readVarint())
	}
}

func (k *packer) writeVarint(n int64) { k.output = binary.AppendVarint(k.output, n) }

func (k *packer) readByte() byte {
	if k.read >= len(k.input) {
		panic(malformed{errCutShort})
	}
	k.read++
	return k.input[k.read-1]
}

// readVarint is binary.Varint for a string: seven bits to a byte, the lowest first.
func (k *packer) readVarint() int64 {
	const more = 0x80
	var zigzag uint64
	for shift := 0; shift < 64; shift += 7 {
		b := k.readByte()
		zigzag |= uint64(b&^more) << (shift & 63)
		if b&more == 0 {
			return int64(zigzag>>1) ^ -int64(zigzag&1)
		}
	}
	panic(malformed{errOutOfRange})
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
		k.writeVarint(int64(len(*s)))
		k.output = append(k.output, *s...)
	} else {
		*s = k.take(k.readVarint())
	}
}

// take reads some bytes without copying them.
func (k *packer) take(size int64) string {
	require(size >= 0 && size <= k.left(), "a length goes past the end")
	start := k.read
	k.read += int(size)
	return k.input[start:k.read]
}

// packLength is the start of a list. When reading, it makes the list.
func packLength[T any](k *packer, list *[]T) {
	if k.writing {
		k.writeVarint(int64(len(*list)))
		return
	}
	if count := readLength[T](k); count > 0 {
		*list = make([]T, count)
	}
}

// readLength reads the length of a list, which the input that is left must justify.
// Lists nest, so each may take only half of the expansion.
func readLength[T any](k *packer) int {
	count := narrow[int32](k.readVarint())
	size := int64(count) * int64(reflect.TypeFor[T]().Size())
	require(count >= 0 && size <= expansion/2*k.left(), "a list is longer than the file allows")
	return int(count)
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
	k.writeVarint(int64(len(list)))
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
