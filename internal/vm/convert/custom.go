package convert

// This file joins to the converter the forms that have files of their own.

import (
	"reflect"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A custom form converts the values of one Codec. It converts their parts with
// Converter.encode and Converter.decode, to which it passes depth as it is. It keeps
// the codecs of those parts in Codec.parts.
type custom interface {
	// encode may collect.
	encode(c *Converter, codec *Codec, x reflect.Value, depth int) (heap.Value, error)
	// decode checks the shape of v, spends what it allocates, and never collects.
	decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, depth int) error
}

// A matcher returns the form for a codec's two types, or nil and no error if they are
// not its concern. The ML type is resolved, and is no variable. The codec is already
// remembered, so matching its parts with Converter.match ends on recursive types.
type matcher func(c *Converter, codec *Codec, depth int) (custom, error)

// matchCustom asks each matcher in turn.
func (c *Converter) matchCustom(codec *Codec, depth int) (custom, error) {
	for _, match := range []matcher{matchAbstract, matchNilable, matchGoObject, matchFunc, matchTime, matchMap, matchVariant} {
		form, err := match(c, codec, depth)
		if form != nil || err != nil {
			return form, err
		}
	}
	return nil, nil
}
