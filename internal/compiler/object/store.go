package object

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/stored"
)

// This file stores a unit, for the build cache and the precompiled library.

// Store returns the bytes of a unit, without the text of its source and without Borrowed.
func (u *Unit) Store() []byte {
	textless := *u.Code
	textless.Files = slices.Clone(textless.Files)
	textless.Files[0].Text = ""
	writer := stored.NewWriter()
	transfer(writer, Unit{Name: u.Name, Library: u.Library, Steps: u.Steps})
	writer.Bytes(code.Marshal(&textless))
	return writer.Written()
}

// Restore undoes [Unit.Store], given the text of the source.
func Restore(data []byte, text string) *Unit {
	reader := stored.NewReader(data)
	u := transfer(reader, Unit{})
	program, err := code.Unmarshal(string(reader.Bytes(nil)))
	if err != nil {
		panic("BUG: a stored unit cannot be read: " + err.Error())
	}
	program.Files[0].Text = text
	u.Code = program
	return &u
}

// transfer writes or reads what a unit has besides its code, as package stored describes.
func transfer(c *stored.Codec, u Unit) Unit {
	index := func(i int32) int32 { return stored.Number(c, i) }
	step := func(s Step) Step {
		return Step{index(s.Function), index(s.Init), index(s.Constant), stored.List(c, s.Defines, index), c.Flag(s.Optional)}
	}
	return Unit{c.Text(u.Name), c.Flag(u.Library), nil, stored.List(c, u.Steps, step), nil}
}
