package code

import (
	"bytes"
	"fmt"
	"io"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/vmihailenco/msgpack/v5"
)

// A codec writes or reads, as MessagePack, what the schema shows it. The schema names a record's
// fields in order, and that is the order of the keys in a file.
type codec struct {
	encoder *msgpack.Encoder // nil when reading
	output  *bytes.Buffer

	decoder *msgpack.Decoder
	input   *strings.Reader
	data    string
	budget  int    // the bytes that may still be allocated
	key     string // the current record's next key, or ""

	fields int // of the current record: those written, or those whose keys are unread
}

// expansion bounds the memory that a byte of a file may turn into.
const expansion = 64

// writeRecord appends to output a record with some fields.
func writeRecord(output *bytes.Buffer, fields func(*codec)) {
	c := &codec{encoder: msgpack.NewEncoder(output), output: output}
	c.record(func() { fields(c) })
}

// readRecord reads data, which must be one record. The texts that it finds are parts of data.
func readRecord(data string, fields func(*codec)) {
	input := strings.NewReader(data)
	c := &codec{decoder: msgpack.NewDecoder(input), input: input, data: data, budget: expansion * len(data)}
	c.record(func() { fields(c) })
	require(input.Len() == 0, "there is more after its last section")
}

func (c *codec) record(fields func()) {
	outerKey, outerFields := c.key, c.fields
	if c.encoder != nil {
		// No record has more than 15 keys, so the count fits the header's one byte.
		const emptyMap = 0x80
		header := c.output.Len()
		c.output.WriteByte(emptyMap)
		c.fields = 0
		fields()
		c.output.Bytes()[header] += byte(c.fields)
	} else {
		c.key, c.fields = "", got(c.decoder.DecodeMapLen())
		fields()
		if c.nextKey() != "" {
			try(fmt.Errorf("the key %.40q is unknown or out of order", c.key))
		}
	}
	c.key, c.fields = outerKey, outerFields
}

func (c *codec) nextKey() string {
	if c.key == "" && c.fields > 0 {
		c.key = c.bytes()
		require(c.key != "", "a key is empty")
		c.fields--
	}
	return c.key
}

// has writes or reads a key, and reports whether its value follows.
func (c *codec) has(key string, nonzero bool) bool {
	switch {
	case c.encoder != nil && nonzero:
		try(c.encoder.EncodeString(key))
		c.fields++
		return true
	case c.encoder == nil && c.nextKey() == key:
		c.key = ""
		return true
	}
	return false
}

// bytes reads a string or a binary without copying it.
func (c *codec) bytes() string {
	size := got(c.decoder.DecodeBytesLen())
	require(size >= 0 && size <= c.input.Len(), "a length goes past the end")
	start := len(c.data) - c.input.Len()
	got(c.input.Seek(int64(size), io.SeekCurrent))
	return c.data[start : start+size]
}

// allocate makes a list that the size of the file justifies.
func allocate[T any](c *codec, count int) []T {
	c.budget -= count * int(reflect.TypeFor[T]().Size())
	require(count >= 0 && c.budget >= 0, "a list is longer than the file allows")
	return make([]T, count)
}

func number[N integer](c *codec, key string, n *N) {
	switch {
	case !c.has(key, *n != 0):
	case c.encoder != nil:
		try(c.encoder.EncodeInt(int64(*n)))
	default:
		*n = narrow[N](got(c.decoder.DecodeInt64()))
	}
}

func (c *codec) flag(key string, b *bool) {
	switch {
	case !c.has(key, *b):
	case c.encoder != nil:
		try(c.encoder.EncodeBool(true))
	default:
		*b = got(c.decoder.DecodeBool())
	}
}

func (c *codec) text(key string, s *string) {
	if c.has(key, *s != "") {
		c.textValue(s)
	}
}

// textValue uses a binary for what MessagePack does not allow in a string.
func (c *codec) textValue(s *string) {
	switch {
	case c.encoder == nil:
		*s = c.bytes()
	case utf8.ValidString(*s):
		try(c.encoder.EncodeString(*s))
	default:
		try(c.encoder.EncodeBytes([]byte(*s)))
	}
}

func (c *codec) texts(key string, list *[]string) { array(c, key, list, c.textValue) }

func array[T any](c *codec, key string, list *[]T, element func(*T)) {
	switch {
	case !c.has(key, len(*list) > 0):
	case c.encoder != nil:
		try(c.encoder.EncodeArrayLen(len(*list)))
	default:
		*list = allocate[T](c, got(c.decoder.DecodeArrayLen()))
	}
	for i := range *list {
		element(&(*list)[i])
	}
}

func records[T any](c *codec, key string, list *[]T, fields func(*T)) {
	array(c, key, list, func(element *T) { c.record(func() { fields(element) }) })
}

func pointers[T any](c *codec, key string, list *[]*T, fields func(*T)) {
	array(c, key, list, func(element **T) { pointer(c, element, fields) })
}

func optional[T any](c *codec, key string, p **T, fields func(*T)) {
	if c.has(key, *p != nil) {
		pointer(c, p, fields)
	}
}

func pointer[T any](c *codec, p **T, fields func(*T)) {
	if c.encoder == nil {
		*p = &allocate[T](c, 1)[0]
	}
	c.record(func() { fields(*p) })
}

// binary is a value whose bytes a packer writes or reads.
func (c *codec) binary(key string, nonzero bool, contents func(*packer)) {
	switch {
	case !c.has(key, nonzero):
	case c.encoder != nil:
		k := packer{writing: true}
		contents(&k)
		try(c.encoder.EncodeBytes(k.output))
	default:
		k := packer{input: c.bytes()}
		contents(&k)
		k.end()
	}
}

// packed is a binary that holds one list.
func packed[T any](c *codec, key string, list *[]T, element func(*packer, *T)) {
	c.binary(key, len(*list) > 0, func(k *packer) { packList(k, list, element) })
}

func (c *codec) numbers(key string, list *[]int32) { packed(c, key, list, varint) }
