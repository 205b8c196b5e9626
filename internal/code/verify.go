package code

import (
	"errors"
	"fmt"
	"math"
)

// Verify checks that p is well formed, and records the frame heights of its
// functions. If base is not nil, p extends that verified program and only the
// additions are checked.
//
// In a verified program every index is in range, and in each function:
//   - every instruction is reachable, at one height and under one stack of handlers;
//   - the slots present on entry, or when a handler was installed, are never popped;
//   - only Loop jumps backward; loops nest, and are entered only at their head;
//   - no handler is installed when the frame is given up.
func Verify(p, base *Program) error { return VerifyEach(p, base, func(*Function) {}) }

// VerifyEach is Verify, and calls before as it comes to the code of each function.
func VerifyEach(p, base *Program, before func(*Function)) error {
	if base == nil {
		base = &Program{}
	}
	for i := len(base.Functions); i < len(p.Functions); i++ {
		if err := p.verifyHead(i, p.Functions[i]); err != nil {
			return err
		}
	}
	for i := len(base.Classes); i < len(p.Classes); i++ {
		if err := p.verifyClass(i, p.Classes[i]); err != nil {
			return err
		}
	}
	if err := p.verifyTables(base); err != nil {
		return err
	}
	v := flow{program: p}
	for i := len(base.Functions); i < len(p.Functions); i++ {
		f := p.Functions[i]
		before(f)
		if err := errors.Join(v.verifyCode(f), p.verifyDebug(f)); err != nil {
			return inFunction(i, f, err)
		}
	}
	return nil
}

func inFunction(i int, f *Function, err error) error {
	return fmt.Errorf("function %d (%q): %w", i, f.Name, err)
}

func within[T any](i int32, table []T) bool { return i >= 0 && int(i) < len(table) }

func allWithin[T any](indices []int32, table []T) bool {
	for _, i := range indices {
		if !within(i, table) {
			return false
		}
	}
	return true
}

func (p *Program) verifyHead(i int, f *Function) error {
	arityFits := f.Arity >= 1 && f.Arity <= MaxFields
	capturesFit := f.Captures >= 0 && f.Captures < MaxFields
	classExists := f.Class == None || within(f.Class, p.Classes)
	if !arityFits || !capturesFit || !classExists {
		return fmt.Errorf("function %d has a bad arity, capture count or class", i)
	}
	if f.Debug.File != None && !within(f.Debug.File, p.Files) {
		return inFunction(i, f, errUnlistedFile)
	}
	return nil
}

var errUnlistedFile = errors.New("its source file is not listed")

// verifyTables checks all of the program but its functions and classes.
func (p *Program) verifyTables(base *Program) error {
	for i := len(base.Constants); i < len(p.Constants); i++ {
		if !p.validConstant(i) {
			return fmt.Errorf("constant %d is malformed", i)
		}
	}
	for _, ref := range p.Primitives[len(base.Primitives):] {
		if ref.Arity < 0 || ref.Arity > MaxFields {
			return fmt.Errorf("primitive %q has a bad arity", ref.Name)
		}
	}
	for _, init := range p.Inits[len(base.Inits):] {
		if !p.isEntryPoint(init) {
			return fmt.Errorf("function %d cannot start a program", init)
		}
	}
	if p.Finish != None && !p.isEntryPoint(p.Finish) {
		return fmt.Errorf("function %d cannot finish a program", p.Finish)
	}
	if err := distinctLabels(p.Labels, len(base.Labels)); err != nil {
		return err
	}
	return p.verifyInterface()
}

func distinctLabels(labels []string, known int) error {
	if len(labels) == known {
		return nil
	}
	seen := make(map[string]bool, len(labels))
	for _, label := range labels {
		if seen[label] {
			return fmt.Errorf("label %q is listed twice", label)
		}
		seen[label] = true
	}
	return nil
}

// isClosed reports whether function i exists and needs no closure or binding.
func (p *Program) isClosed(i int32) bool {
	return within(i, p.Functions) && p.function(i).Captures == 0 && p.function(i).Class == None
}

func (p *Program) isEntryPoint(i int32) bool { return p.isClosed(i) && p.function(i).Arity == 1 }

func (p *Program) validConstant(i int) bool {
	c := &p.Constants[i]
	if !allWithin(c.Fields, p.Constants[:i]) {
		return false
	}
	switch c.Kind {
	case ConstInt:
		return c.Bits<<1>>1 == c.Bits
	case ConstFloat, ConstString:
		return true
	case ConstWide:
		return c.Tag.IsWide() && (c.Tag != TagInt32 || int64(int32(c.Bits)) == c.Bits)
	case ConstBlock:
		return c.Tag == 0 || len(c.Fields) > 0 && isBlockTag(int32(c.Tag))
	case ConstFloats:
		for _, field := range c.Fields {
			if p.Constants[field].Kind != ConstFloat {
				return false
			}
		}
		return len(c.Fields) > 0
	case ConstClosure:
		return c.Bits >= 0 && c.Bits <= math.MaxInt32 && p.isClosed(int32(c.Bits))
	}
	return false
}

func isBlockTag(tag int32) bool {
	return tag >= 0 && tag <= int32(TagLazy) || tag == int32(TagForward)
}

func (p *Program) verifyClass(i int, c *Class) error {
	if !p.validClass(int32(i), c) {
		return fmt.Errorf("class %d (%q) is malformed", i, c.Name)
	}
	return nil
}

func (p *Program) validClass(i int32, c *Class) bool {
	if len(c.Variables) > MaxFields-FirstVariable || len(c.Parents) > MaxFields {
		return false
	}
	for _, m := range c.Methods {
		if m.Label != None && !within(m.Label, p.Labels) {
			return false
		}
		if m.Function == None {
			continue
		}
		if !within(m.Function, p.Functions) {
			return false
		}
		if f := p.function(m.Function); f.Captures > 0 || f.Class != None && f.Class != i {
			return false
		}
	}
	for _, parent := range c.Parents {
		if !allWithin(parent.Variables, c.Variables) || !allWithin(parent.Concrete, c.Methods) ||
			!allWithin(parent.Virtual, c.Methods) {
			return false
		}
	}
	for _, super := range c.Supers {
		if !within(super.Parent, c.Parents) || !within(super.Method, c.Methods) {
			return false
		}
	}
	return true
}

func (p *Program) verifyDebug(f *Function) error {
	d := &f.Debug
	if d.File == None && len(d.Places) > 0 {
		return errUnlistedFile
	}
	previous := int32(-1)
	for _, place := range d.Places {
		file := &p.Files[d.File]
		inOrder := place.PC > previous && within(place.PC, f.Code)
		wellFormed := min(place.Line, place.Column, place.Start) >= 0 && place.End >= place.Start
		withinText := file.Library || int(place.End) <= len(file.Text) // a library's text is left out
		if !inOrder || !wellFormed || !withinText {
			return errors.New("a source position is out of range")
		}
		previous = place.PC
	}
	for _, local := range d.Locals {
		scopeFits := local.From >= 0 && local.To >= local.From && int(local.To) <= len(f.Code)
		if !scopeFits || !p.validHome(f, local) {
			return fmt.Errorf("variable %q is out of range", local.Name)
		}
	}
	return nil
}

func (p *Program) validHome(f *Function, local LocalName) bool {
	switch local.Home {
	case InSlot:
		return local.Index >= 0 && local.Index < f.MaxDepth
	case InClosure:
		return local.Index >= 0 && local.Index < f.Captures
	case InVariable:
		return f.Class != None && within(local.Index, p.Classes[f.Class].Variables)
	}
	return false
}
