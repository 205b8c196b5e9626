package convert

// This file converts a variant whose constructors are all constant, as a Go string or
// as a named integer type.

import (
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

func (c *Converter) checkEnumeration(codec *Codec) error {
	for _, k := range c.cases(codec.mlType).all {
		if k.payload != nil {
			return codec.mismatch("the constructor " + k.name + " has an argument")
		}
	}
	return nil
}

// nameForm is a string that holds a constructor's name.
type nameForm struct{}

func (nameForm) encode(c *Converter, codec *Codec, x reflect.Value, _ int) (heap.Value, error) {
	return c.encodeConstant(codec.mlType, x.String())
}

func (nameForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, _ int) error {
	k, _, err := c.deconstruct(codec.mlType, v)
	if err != nil {
		return err
	}
	if k.payload != nil { // an open type has gained the tag since it was matched
		return c.checkEnumeration(codec)
	}
	to.SetString(k.name)
	return nil
}

// A numberForm is a named integer type, with a number for each constructor.
type numberForm struct {
	numbers map[string]int64
	names   map[int64]string
}

// matchNumbers numbers the constructors by the type's String method if that names them
// all, and otherwise by their order.
func (c *Converter) matchNumbers(codec *Codec) (custom, error) {
	if err := c.checkEnumeration(codec); err != nil {
		return nil, err
	}
	all := c.cases(codec.mlType).all
	form := numberForm{numbers: numbersByName(codec.goType, all), names: map[int64]string{}}
	if len(form.numbers) < len(all) {
		if err := form.numberInOrder(codec, all); err != nil {
			return nil, err
		}
	}
	for name, n := range form.numbers {
		form.names[n] = name
	}
	return form, nil
}

// numberInOrder gives each constructor its position, unless its name has given it another number.
func (f numberForm) numberInOrder(codec *Codec, all []*constructor) error {
	if codec.mlType.kind == code.TagsType {
		return codec.mismatch("tags have no order, so a String method must name each of them")
	}
	for position, k := range all {
		if n, named := f.numbers[k.name]; named && n != int64(position) {
			return codec.mismatch(fmt.Sprintf("%s is %d in Go but %d in ML", k.name, n, position))
		}
		f.numbers[k.name] = int64(position)
	}
	if setInteger(reflect.New(codec.goType).Elem(), int64(len(all)-1)) != nil {
		return codec.mismatch("there are too many constructors")
	}
	return nil
}

// spareNumbers is how many more numbers than constructors are tried. The constructors may be a
// few of the Go constants, which need not start at 0.
const spareNumbers = 256

// numbersByName finds the small values of an integer type whose String is the name of a constructor.
func numbersByName(goType reflect.Type, all []*constructor) map[string]int64 {
	numbers := map[string]int64{}
	x := reflect.New(goType)
	stringer, ok := reflect.TypeAssert[fmt.Stringer](x)
	if !ok {
		return numbers
	}
	unnumbered := map[string]string{}
	for _, k := range all {
		unnumbered[folded(k.name)] = k.name
	}
	for n := range int64(len(all) + spareNumbers) {
		if len(unnumbered) == 0 || setInteger(x.Elem(), n) != nil {
			break
		}
		text := folded(stringOf(stringer))
		if name, found := unnumbered[text]; found {
			numbers[name] = n
			delete(unnumbered, text)
		}
	}
	return numbers
}

// stringOf returns "" if the method panics, as one that indexes a table of names does past its end.
func stringOf(stringer fmt.Stringer) string {
	defer func() { _ = recover() }()
	return stringer.String()
}

func (f numberForm) encode(c *Converter, codec *Codec, x reflect.Value, _ int) (heap.Value, error) {
	var n int64
	if x.CanInt() {
		n = x.Int()
	} else {
		n = int64(x.Uint()) // if that is negative, it has no name
	}
	name, found := f.names[n]
	if !found {
		return heap.Unit, codec.mismatch(fmt.Sprintf("no constructor has the number %d", n))
	}
	return c.encodeConstant(codec.mlType, name)
}

func (f numberForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, _ int) error {
	k, _, err := c.deconstruct(codec.mlType, v)
	if err != nil {
		return err
	}
	n, found := f.numbers[k.name]
	if !found { // an open type has gained the tag since it was matched
		return codec.mismatch("there is no number for " + k.name)
	}
	return setInteger(to, n)
}
