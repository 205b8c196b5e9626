package show

// This file says which functions can be installed as printers, and which values each prints.

import "github.com/omlvm/omlvm/internal/compiler/types"

// A PrinterType is the type of a user's printer, which has one of these forms:
//
//	t -> unit
//	Format.formatter -> t -> unit
//	(Format.formatter -> 'a -> unit) -> ... -> Format.formatter -> ('a, ...) t -> unit
type PrinterType struct {
	scheme *types.Type
	// TakesFormatter is false for the first form, which prints on Format.std_formatter.
	TakesFormatter bool
	// Parameters counts the printers that the last form takes.
	Parameters int
}

// ReadPrinterType reports whether a function of some type is a printer, and of which form.
func ReadPrinterType(env *types.Env, scheme *types.Type) (PrinterType, bool) {
	const maxParameters = 8
	var forms []PrinterType
	for n := range maxParameters + 1 {
		forms = append(forms, PrinterType{scheme, true, n})
	}
	for _, form := range append(forms, PrinterType{scheme: scheme}) {
		snapshot := env.Ctx().Snapshot()
		_, _, fits := form.instance(env)
		env.Ctx().Rollback(snapshot)
		if fits {
			return form, true
		}
	}
	return PrinterType{}, false
}

// instance unifies the printer's type with its form. It returns the type that is printed,
// and those that the printers passed to it print.
func (p PrinterType) instance(env *types.Env) (subject *types.Type, parameters []*types.Type, fits bool) {
	ctx := env.Ctx()
	function := func(param, result *types.Type) *types.Type { return ctx.NewArrow(types.Label{}, param, result) }
	printerOf := func(t *types.Type) *types.Type {
		formatter := ctx.NewConstr(ctx.UnitIdent("Stdlib__Format").Path().Dot("formatter"))
		return function(formatter, function(t, ctx.Builtin(types.Unit)))
	}
	subject = ctx.NewVar()
	form := function(subject, ctx.Builtin(types.Unit))
	if p.TakesFormatter {
		form = printerOf(subject)
	}
	parameters = make([]*types.Type, p.Parameters)
	for i := p.Parameters - 1; i >= 0; i-- {
		parameters[i] = ctx.NewVar()
		form = function(printerOf(parameters[i]), form)
	}
	return subject, parameters, env.Unify(ctx.Instance(p.scheme), form) == nil
}

// Subject returns the type that the printer prints.
func (p PrinterType) Subject(env *types.Env) *types.Type {
	defer env.Ctx().Rollback(env.Ctx().Snapshot())
	subject, _, _ := p.instance(env)
	return env.Ctx().Duplicate(subject)
}

// Accepts reports whether the printer is for values of type t. If so, it returns the types
// for which it must be passed printers. It changes no type.
func (p PrinterType) Accepts(env *types.Env, t *types.Type) (parameters []*types.Type, ok bool) {
	ctx := env.Ctx()
	defer ctx.Rollback(ctx.Snapshot())
	subject, parameters, fits := p.instance(env)
	t = ctx.Instance(t)
	if !fits || !env.Matches(t, subject) || env.Unify(subject, t) != nil {
		return nil, false
	}
	for i := range parameters {
		parameters[i] = ctx.Duplicate(parameters[i]) // a copy has no link for a rollback to undo
	}
	return parameters, true
}
