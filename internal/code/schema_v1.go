package code

import "slices"

// This file is the layout of format version 1, which is only read. Such a file is one
// MessagePack map with a record for everything, so it is read whole.

func readVersion1(sections string) (p *Program, err error) {
	defer catchMalformed(&err)
	p = &Program{}
	readRecord(sections, func(c *codec) { c.sectionsV1(p) })
	p.UpdatesMethods = slices.ContainsFunc(p.Functions, func(f *Function) bool {
		return slices.ContainsFunc(f.Code, func(in Instr) bool { return in.Op == UpdateMethod })
	})
	return p, nil
}

func (c *codec) sectionsV1(p *Program) {
	pointers(c, "functions", &p.Functions, c.functionV1)
	records(c, "constants", &p.Constants, c.constantV1)
	c.texts("globals", &p.Globals)
	c.texts("labels", &p.Labels)
	records(c, "primitives", &p.Primitives, c.primitive)
	pointers(c, "classes", &p.Classes, c.classV1)
	c.numbers("inits", &p.Inits)
	number(c, "finish", &p.Finish)
	records(c, "files", &p.Files, func(f *File) {
		c.text("name", &f.Name)
		c.text("unit", &f.Unit)
		c.text("text", &f.Text)
		c.flag("library", &f.Library)
	})
	c.texts("options", &p.Options)
	optional(c, "interface", &p.Interface, c.hostInterface)
}

func (c *codec) functionV1(f *Function) {
	c.text("name", &f.Name)
	c.text("symbol", &f.Symbol)
	number(c, "arity", &f.Arity)
	number(c, "captures", &f.Captures)
	number(c, "class", &f.Class)
	packed(c, "code", &f.Code, func(k *packer, in *Instr) {
		varint(k, &in.Op)
		varint(k, &in.A)
		varint(k, &in.B)
	})
	records(c, "switches", &f.Switches, func(t *SwitchTable) {
		number(c, "low", &t.Low)
		c.numbers("ints", &t.Ints)
		c.numbers("tags", &t.Tags)
		number(c, "default", &t.Default)
	})
	c.debugV1(&f.Debug)
}

func (c *codec) debugV1(d *FunctionDebug) {
	number(c, "file", &d.File)
	number(c, "line", &d.Line)
	c.flag("hidden", &d.Hidden)
	packed(c, "places", &d.Places, func(k *packer, p *Place) {
		for _, n := range [...]*int32{&p.PC, &p.Line, &p.Column, &p.Start, &p.End} {
			varint(k, n)
		}
		k.flag(&p.Stop)
	})
	records(c, "locals", &d.Locals, func(l *LocalName) {
		c.text("name", &l.Name)
		number(c, "binder", &l.Binder)
		number(c, "from", &l.From)
		number(c, "to", &l.To)
		number(c, "home", &l.Home)
		number(c, "index", &l.Index)
		c.flag("cell", &l.Cell)
	})
}

func (c *codec) constantV1(k *Constant) {
	number(c, "kind", &k.Kind)
	number(c, "tag", &k.Tag)
	number(c, "bits", &k.Bits)
	c.text("text", &k.Text)
	c.numbers("fields", &k.Fields)
}

func (c *codec) classV1(k *Class) {
	c.text("name", &k.Name)
	c.text("symbol", &k.Symbol)
	records(c, "variables", &k.Variables, func(v *ClassVariable) {
		c.text("name", &v.Name)
		c.flag("mutable", &v.Mutable)
		c.flag("anonymous", &v.Anonymous)
	})
	records(c, "methods", &k.Methods, func(m *Method) {
		c.text("name", &m.Name)
		number(c, "label", &m.Label)
		number(c, "function", &m.Function)
	})
	records(c, "parents", &k.Parents, func(p *Parent) {
		c.numbers("variables", &p.Variables)
		c.numbers("concrete", &p.Concrete)
		c.numbers("virtual", &p.Virtual)
	})
	records(c, "supers", &k.Supers, func(s *Super) {
		number(c, "parent", &s.Parent)
		number(c, "method", &s.Method)
	})
}
