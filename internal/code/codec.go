package code

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"reflect"
	"unicode/utf8"

	"github.com/vmihailenco/msgpack/v5"
)

// A codec writes or reads what the schema shows it. The schema names a record's
// fields in order, and that is the order of the keys in a file.
type codec struct {
	encoder *msgpack.Encoder // nil when reading
	output  *bytes.Buffer

	decoder *msgpack.Decoder
	input   *bytes.Reader
	data    []byte
	budget  int    // the bytes that may still be allocated
	key     []byte // the current record's next key, or nil

	packing varints // the packed list being written or read, kept to reuse its memory

	fields int // of the current record: those written, or those whose keys are unread
}

// expansion bounds the memory that a byte of a file may turn into.
const expansion = 64

// malformed is the panic with which reading stops.
type malformed struct{ error }

func newWriter(output *bytes.Buffer) *codec {
	return &codec{encoder: msgpack.NewEncoder(output), output: output}
}

func read(data []byte, p *Program) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case malformed:
			err = r.error
		default:
			panic(r)
		}
	}()
	input := bytes.NewReader(data)
	c := &codec{decoder: msgpack.NewDecoder(input), input: input, data: data, budget: expansion * len(data)}
	c.program(p)
	if input.Len() > 0 {
		return errors.New("there is more after its last section")
	}
	return nil
}

// try stops at an error, which writing to memory never gives.
func try(err error) {
	if err != nil {
		panic(malformed{err})
	}
}

func got[T any](value T, err error) T {
	try(err)
	return value
}

func require(condition bool, otherwise string) {
	if !condition {
		try(errors.New(otherwise))
	}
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
		c.key, c.fields = nil, got(c.decoder.DecodeMapLen())
		fields()
		if c.nextKey() != nil {
			try(fmt.Errorf("the key %.40q is unknown or out of order", c.key))
		}
	}
	c.key, c.fields = outerKey, outerFields
}

func (c *codec) nextKey() []byte {
	if c.key == nil && c.fields > 0 {
		c.key, c.fields = c.bytes(), c.fields-1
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
	case c.encoder == nil && string(c.nextKey()) == key:
		c.key = nil
		return true
	}
	return false
}

// bytes reads a string or a binary without copying it.
func (c *codec) bytes() []byte {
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

type integer interface {
	~uint8 | ~uint16 | ~int32 | ~int64
}

func narrow[N integer](n int64) N {
	require(int64(N(n)) == n, "a number is out of range")
	return N(n)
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
		*s = string(c.bytes())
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

// varints is a binary of signed LEB128 numbers in zigzag form.
type varints struct {
	data    []byte
	writing bool
}

func varint[N integer](v *varints, n *N) {
	if v.writing {
		v.data = binary.AppendVarint(v.data, int64(*n))
		return
	}
	value, size := binary.Varint(v.data)
	require(size > 0, "a packed list is cut short")
	*n, v.data = narrow[N](value), v.data[size:]
}

func (v *varints) flag(b *bool) {
	var bit uint8
	if *b {
		bit = 1
	}
	varint(v, &bit)
	if !v.writing {
		*b = bit != 0
	}
}

// packed is a list as varints: its length, and then the numbers of each element.
func packed[T any](c *codec, key string, list *[]T, element func(*varints, *T)) {
	if !c.has(key, len(*list) > 0) {
		return
	}
	c.packing = varints{data: c.packing.data[:0], writing: c.encoder != nil}
	v, count := &c.packing, int32(len(*list))
	if !v.writing {
		v.data = c.bytes()
	}
	varint(v, &count)
	if !v.writing {
		*list = allocate[T](c, int(count))
	}
	for i := range *list {
		element(v, &(*list)[i])
	}
	if v.writing {
		try(c.encoder.EncodeBytes(v.data))
	} else {
		require(len(v.data) == 0, "a packed list is too long")
	}
}

func (c *codec) numbers(key string, list *[]int32) { packed(c, key, list, varint) }
