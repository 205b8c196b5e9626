package code

// This file is the layout of the MessagePack in a file, for both directions. A record is
// a map, from which a zero value or an empty list is left out. Keys are only ever added.

// sections is the code part of a file. Reading it leaves the entries of p.Functions
// and p.Classes nil, and returns the tables that hold their records.
func (c *codec) sections(p *Program) (functions, classes table) {
	c.binary("functions", len(p.Functions) > 0, func(k *packer) {
		functions = packTable(k, &p.Functions, func(k *packer, f *Function) {
			k.head(f)
			k.body(f, nil)
		})
	})
	packed(c, "constants", &p.Constants, (*packer).constant)
	packed(c, "globals", &p.Globals, (*packer).text)
	packed(c, "labels", &p.Labels, (*packer).text)
	records(c, "primitives", &p.Primitives, c.primitive)
	c.binary("classes", len(p.Classes) > 0, func(k *packer) {
		classes = packTable(k, &p.Classes, (*packer).class)
	})
	c.numbers("inits", &p.Inits)
	number(c, "finish", &p.Finish)
	records(c, "files", &p.Files, c.file)
	c.texts("options", &p.Options)
	optional(c, "interface", &p.Interface, c.hostInterface)
	c.flag("sigpipe", &p.Sigpipe)
	c.flag("deep_stack", &p.DeepStack)
	c.flag("updates_methods", &p.UpdatesMethods)
	return functions, classes
}

func (c *codec) primitive(ref *PrimitiveRef) {
	c.text("name", &ref.Name)
	number(c, "arity", &ref.Arity)
}

func (c *codec) file(f *File) {
	c.text("name", &f.Name)
	c.text("unit", &f.Unit)
	c.flag("library", &f.Library)
	records(c, "directives", &f.Directives, func(d *LineDirective) {
		number(c, "from", &d.From)
		c.text("name", &d.Name)
		number(c, "line", &d.Line)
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
	c.declarations(&in.Declarations)
	records(c, "types", &in.Types, func(t *Type) {
		number(c, "kind", &t.Kind)
		c.text("name", &t.Name)
		c.texts("labels", &t.Labels)
		c.numbers("args", &t.Args)
		number(c, "record", &t.Record)
		number(c, "variant", &t.Variant)
		packed(c, "tags", &t.Tags, varint)
		c.flag("open", &t.Open)
	})
	records(c, "records", &in.Records, func(r *Record) {
		c.numbers("params", &r.Params)
		c.texts("labels", &r.Labels)
		c.numbers("fields", &r.Fields)
		c.flag("flat", &r.Flat)
		c.flag("unboxed", &r.Unboxed)
		c.flag("private", &r.Private)
	})
	records(c, "variants", &in.Variants, func(v *Variant) {
		c.numbers("params", &v.Params)
		records(c, "constructors", &v.Constructors, c.constructor)
		c.flag("unboxed", &v.Unboxed)
		c.flag("private", &v.Private)
		c.flag("generalized", &v.Generalized)
	})
}

func (c *codec) constructor(k *Constructor) {
	c.text("name", &k.Name)
	c.numbers("args", &k.Args)
	c.texts("labels", &k.Labels)
}
