package code

// This file is the layout of the sections, for both directions. A record is a map,
// from which a zero value or an empty list is left out. Keys are only ever added.

func (c *codec) program(p *Program) {
	c.record(func() {
		pointers(c, "functions", &p.Functions, c.function)
		records(c, "constants", &p.Constants, c.constant)
		c.texts("globals", &p.Globals)
		c.texts("labels", &p.Labels)
		records(c, "primitives", &p.Primitives, func(ref *PrimitiveRef) {
			c.text("name", &ref.Name)
			number(c, "arity", &ref.Arity)
		})
		pointers(c, "classes", &p.Classes, c.class)
		c.numbers("inits", &p.Inits)
		number(c, "finish", &p.Finish)
		records(c, "files", &p.Files, func(f *File) {
			c.text("name", &f.Name)
			c.text("unit", &f.Unit)
			c.text("text", &f.Text)
			c.flag("library", &f.Library)
			records(c, "directives", &f.Directives, func(d *LineDirective) {
				number(c, "from", &d.From)
				c.text("name", &d.Name)
				number(c, "line", &d.Line)
			})
		})
		c.texts("options", &p.Options)
		optional(c, "interface", &p.Interface, c.hostInterface)
		c.flag("sigpipe", &p.Sigpipe)
		c.flag("deep_stack", &p.DeepStack)
	})
}

func (c *codec) function(f *Function) {
	c.text("name", &f.Name)
	c.text("symbol", &f.Symbol)
	number(c, "arity", &f.Arity)
	number(c, "captures", &f.Captures)
	number(c, "class", &f.Class)
	packed(c, "code", &f.Code, func(v *varints, in *Instr) {
		varint(v, &in.Op)
		varint(v, &in.A)
		varint(v, &in.B)
	})
	records(c, "switches", &f.Switches, func(t *SwitchTable) {
		number(c, "low", &t.Low)
		c.numbers("ints", &t.Ints)
		c.numbers("tags", &t.Tags)
		number(c, "default", &t.Default)
	})
	c.debug(&f.Debug)
}

func (c *codec) debug(d *FunctionDebug) {
	number(c, "file", &d.File)
	number(c, "line", &d.Line)
	c.flag("hidden", &d.Hidden)
	packed(c, "places", &d.Places, func(v *varints, p *Place) {
		for _, n := range [...]*int32{&p.PC, &p.Line, &p.Column, &p.Start, &p.End} {
			varint(v, n)
		}
		v.flag(&p.Stop)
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

func (c *codec) constant(k *Constant) {
	number(c, "kind", &k.Kind)
	number(c, "tag", &k.Tag)
	number(c, "bits", &k.Bits)
	c.text("text", &k.Text)
	c.numbers("fields", &k.Fields)
}

func (c *codec) class(k *Class) {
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

func (c *codec) hostInterface(in *Interface) {
	export := func(e *Export) {
		c.text("name", &e.Name)
		c.flag("class", &e.Class)
		number(c, "type", &e.Type)
	}
	number(c, "accessor", &in.Accessor)
	records(c, "exports", &in.Exports, export)
	records(c, "imports", &in.Imports, export)
	records(c, "types", &in.Types, func(t *Type) {
		number(c, "kind", &t.Kind)
		c.text("name", &t.Name)
		c.texts("labels", &t.Labels)
		c.numbers("args", &t.Args)
		number(c, "record", &t.Record)
	})
	records(c, "records", &in.Records, func(r *Record) {
		c.numbers("params", &r.Params)
		c.texts("labels", &r.Labels)
		c.numbers("fields", &r.Fields)
		c.flag("flat", &r.Flat)
	})
}
