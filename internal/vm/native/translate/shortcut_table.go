package translate

// This file lists the primitives that have a shortcut. None of them calls ML code.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A primitiveShortcut is the shortcut of a primitive, with what the primitive does in all cases.
type primitiveShortcut struct {
	translate func(s *shortcut, args []*ssa.Value) *ssa.Value
	effect    primitiveEffect
}

type primitiveEffect uint8

const (
	givesValue   primitiveEffect = iota // it changes no block that it has not made
	givesInteger                        // likewise, and its result is an integer
	writesData                          // it changes the contents of an argument
)

var primitiveShortcuts = map[code.PrimitiveRef]primitiveShortcut{
	{Name: "bytes_create", Arity: 1}: {(*shortcut).createBytes, givesValue},
	{Name: "bytes_sub", Arity: 3}:    {(*shortcut).subBytes, givesValue},
	{Name: "bytes_concat", Arity: 2}: {(*shortcut).concatBytes, givesValue},
	{Name: "bytes_join", Arity: 2}:   {byRoutine(joinBytesRoutine), givesValue},
	{Name: "bytes_blit", Arity: 5}:   {(*shortcut).blitBytes, writesData},
	{Name: "bytes_fill", Arity: 4}:   {(*shortcut).fillBytes, writesData},
	{Name: "bytes_index", Arity: 4}:  {(*shortcut).indexOfByte, givesInteger},
	{Name: "bytes_escape", Arity: 2}: {(*shortcut).escapeBytes, givesValue},

	{Name: "array_make", Arity: 2}:         {(*shortcut).makeArray, givesValue},
	{Name: "array_create_float", Arity: 1}: {(*shortcut).createFloats, givesValue},
	{Name: "array_sub", Arity: 3}:          {(*shortcut).subArray, givesValue},
	{Name: "array_concat", Arity: 1}:       {byRoutine(joinArraysRoutine), givesValue},
	{Name: "array_blit", Arity: 5}:         {(*shortcut).blitArray, writesData},
	{Name: "array_fill", Arity: 4}:         {(*shortcut).fillArray, writesData},

	{Name: "int_to_string", Arity: 1}:       {byRoutine(decimalRoutine), givesValue},
	{Name: "int_of_string", Arity: 1}:       {(*shortcut).integerOfString, givesInteger},
	{Name: "int32_of_string", Arity: 1}:     {wideOfString(code.TagInt32, digitsOfInt32), givesValue},
	{Name: "int64_of_string", Arity: 1}:     {wideOfString(code.TagInt64, digitsOfInteger), givesValue},
	{Name: "nativeint_of_string", Arity: 1}: {wideOfString(code.TagNativeint, digitsOfInteger), givesValue},
	{Name: "int16_swap_bytes", Arity: 1}:    {(*shortcut).swapInt16, givesInteger},
	{Name: "int32_swap_bytes", Arity: 1}:    {(*shortcut).swapInt32, givesValue},
	{Name: "int64_swap_bytes", Arity: 1}:    {(*shortcut).swapInt64, givesValue},

	{Name: "backtrace_recording", Arity: 1}: {(*shortcut).isRecording, givesInteger},
	{Name: "fiber_new", Arity: 1}:           {(*shortcut).newFiber, givesValue},
	{Name: "value_hash", Arity: 4}:          {(*shortcut).hash, givesInteger},
	{Name: "obj_tag", Arity: 1}:             {(*shortcut).tagOfValue, givesInteger},
	{Name: "obj_dup", Arity: 1}:             {(*shortcut).duplicateValue, givesValue},
	{Name: "obj_new_block", Arity: 2}:       {(*shortcut).newDataBlock, givesValue},
}

// primitiveWithShortcut translates a primitive by its shortcut, if it has one.
func (b *unitBuilder) primitiveWithShortcut(index int32, args []*ssa.Value) *ssa.Value {
	short, found := primitiveShortcuts[b.m.Program.Primitives[index]]
	if !found {
		return b.callPrimitive(index, args)
	}
	general := func() *ssa.Value {
		result := b.service(ssa.Primitive, int64(index), args...)
		if short.effect == givesInteger {
			result.Rep = ssa.Word
		}
		if short.effect != writesData {
			result.Flags = ssa.Steady
		}
		return result
	}
	result := b.withShortcut(func(s *shortcut) *ssa.Value { return short.translate(s, args) }, general)
	if short.effect == writesData {
		b.forgetData()
	}
	return result
}

// byRoutine returns the shortcut that calls a routine whose result is a block.
func byRoutine(r routine) func(*shortcut, []*ssa.Value) *ssa.Value {
	return func(s *shortcut, args []*ssa.Value) *ssa.Value { return s.callRoutine(r, ssa.Tagged, args...) }
}

func (s *shortcut) isRecording([]*ssa.Value) *ssa.Value {
	return s.toInteger(s.emit(ssa.LoadRecording, ssa.Word, 0))
}

// tagOfValue is Obj.tag, for the blocks whose tags are the same as in OCaml.
func (s *shortcut) tagOfValue(args []*ssa.Value) *ssa.Value {
	s.require(isInteger(args[0]).not())
	tag := s.tagOf(args[0])
	s.require(differ(tag, s.tag(code.TagExtension)))
	s.require(s.atMost(tag, int64(code.TagInt64)))
	return s.toInteger(tag)
}

func (s *shortcut) duplicateValue(args []*ssa.Value) *ssa.Value { return s.duplicate(args[0], 1) }
