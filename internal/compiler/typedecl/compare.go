package typedecl

import (
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A comparison checks a declaration, have, against another, want. Its methods
// return the sentence that explains a difference, or "".
type comparison struct {
	env        *types.Env
	path       *types.Path // of have
	have, want *types.TypeDecl
}

// Implements returns why have, the declaration at path, does not implement want,
// or "" if it does.
func Implements(env *types.Env, path *types.Path, have, want *types.TypeDecl) string {
	c := comparison{env, path, have, want}
	if len(have.Params) != len(want.Params) {
		return "They have different numbers of parameters."
	}
	for _, check := range []func() string{c.privacy, c.manifests, c.definitions, c.immediacy, c.variances} {
		if reason := check(); reason != "" {
			return reason
		}
	}
	return ""
}

// CheckReexport checks that a definition with a manifest, such as
// "type t = M.t = A | B", repeats the definition of that manifest.
func CheckReexport(env *types.Env, m Member) {
	d := m.Decl
	if d.Manifest == nil || d.Kind == types.AbstractType {
		return
	}
	reason := "It is not a type constructor."
	if use, ok := d.Manifest.Desc().(*types.Constr); ok {
		original := env.FindType(use.Path)
		switch {
		case original == nil:
			reason = "Its definition is not available."
		case len(use.Args) != len(d.Params):
			reason = "They have different numbers of parameters."
		case env.Equal(use.Args, d.Params, false) != nil:
			reason = "Their parameters differ."
		default:
			s := env.Ctx().NewSubst()
			s.AddType(m.Path, use.Path)
			reason = Implements(env, use.Path, original, s.TypeDecl(d))
		}
	}
	if reason != "" {
		panic(source.Errorf(m.Span, "This definition does not match that of the type %s.\n%s", printer.New(env).Type(d.Manifest), reason))
	}
}

// equal compares have's and want's types, with their parameters identified.
func (c comparison) equal(have, want []*types.Type) bool {
	return c.env.Equal(slices.Concat(c.have.Params, have), slices.Concat(c.want.Params, want), true) == nil
}

func (c comparison) privacy() string {
	hidden := c.want.Kind == types.AbstractType && (c.want.Manifest == nil || c.have.Kind != types.AbstractType)
	if c.have.Private && !c.want.Private && !hidden {
		return "A private type would be revealed."
	}
	return ""
}

func (c comparison) manifests() string {
	have, want := c.haveAsType(), c.want.Manifest
	if !c.equal(nil, nil) {
		return "Their constraints differ."
	}
	if want == nil {
		return ""
	}
	if c.want.MayBeVacuous && c.env.ExpandsToProjection(want) {
		return "Its recursive equation is cyclic here: a constraint takes the type back out of the argument that guards it."
	}
	if c.wantsRow() {
		if c.have.Private && c.have.Kind == types.AbstractType && types.PrivateRowEnd(have) == nil {
			return "A private abbreviation cannot implement a row."
		}
		return c.privateRow(c.env.Expand(have), want)
	}
	// A private abbreviation may stand for anything that have expands to.
	for t := have; t != nil; t = c.env.ExpandPrivateOnce(c.env.Expand(t)) {
		if c.equal([]*types.Type{t}, []*types.Type{want}) {
			return ""
		}
		if !c.want.Private {
			break
		}
	}
	p := printer.New(c.env)
	return fmt.Sprintf("The type %s is not equal to %s.", p.Type(have), p.Type(want))
}

// privateRow checks that have is an instance of the row want.
func (c comparison) privateRow(have, want *types.Type) string {
	var parts pairs
	reason := "It is not the same kind of row."
	switch row := want.Desc().(type) {
	case *types.Object:
		if _, ok := have.Desc().(*types.Object); ok {
			reason = parts.addMethods(have, want)
		}
	case *types.Variant:
		if other, ok := have.Desc().(*types.Variant); ok {
			reason = parts.addTags(other.Row(), row.Row())
		}
	}
	if reason == "" && !c.equal(parts.have, parts.want) {
		return "The types of their members differ."
	}
	return reason
}

// pairs gathers types that must be equal, under one renaming of variables.
type pairs struct{ have, want []*types.Type }

func (p *pairs) add(have, want []*types.Type) {
	p.have, p.want = append(p.have, have...), append(p.want, want...)
}

func (p *pairs) addMethods(have, want *types.Type) string {
	methods, _ := types.Methods(want)
	for _, wanted := range methods {
		found, ok := types.FindMethod(have, wanted.Name)
		if !ok {
			return "The method " + wanted.Name + " is missing."
		}
		p.add([]*types.Type{found.Type}, []*types.Type{wanted.Type})
	}
	return ""
}

func (p *pairs) addTags(have, want *types.Variant) string {
	if want.Closed && !have.Closed {
		return "An open variant cannot implement a closed one."
	}
	kindIn := func(row *types.Variant, name string) types.TagKind {
		if state := row.Tag(name); state != nil {
			return state.Kind
		}
		return types.TagAbsent
	}
	for _, tag := range have.Tags {
		if want.Closed && tag.State.Kind != types.TagAbsent && kindIn(want, tag.Name) == types.TagAbsent {
			return "The tag `" + tag.Name + " is not allowed."
		}
	}
	for _, tag := range want.Tags {
		found, kind := have.Tag(tag.Name), kindIn(have, tag.Name)
		switch {
		case tag.State.Kind == types.TagPresent && kind != types.TagPresent:
			return "The tag `" + tag.Name + " is required."
		case kind == types.TagAbsent || tag.State.Kind == types.TagAbsent:
		case len(found.Args) != len(tag.State.Args) || found.Constant != tag.State.Constant:
			return "The arguments of the tag `" + tag.Name + " differ."
		default:
			p.add(found.Args, tag.State.Args)
		}
	}
	return ""
}

// immediacy checks a promise of [@@immediate]. If want has a manifest, its own
// definition has been checked against the promise, unless a package type
// supplied that manifest.
func (c comparison) immediacy() string {
	promised, known := c.want.Claimed, c.have.Immediacy
	if IsAbstract(c.want) {
		promised = c.want.Immediacy
	} else if known < promised {
		known = currentImmediacy(c.env, c.have)
	}
	if known < promised {
		return "The first is not an immediate type."
	}
	return ""
}

// variances checks what want promises about its parameters, as far as that does
// not follow from the definitions being equal.
func (c comparison) variances() string {
	for i := range c.want.Params {
		if !c.varianceAgrees(i) {
			return fmt.Sprintf("The variances of parameter %d do not agree.", i+1)
		}
	}
	return ""
}

func (c comparison) varianceAgrees(i int) bool {
	have, want := c.have.VarianceOf(i), c.want.VarianceOf(i)
	switch {
	case IsAbstract(c.want):
		return want.Has(have&mayOccur) && have.Has(want&^types.UnknownVariance)
	case c.wantsRow():
		// The members that the row hides must respect its annotations too.
		have = c.varianceOfExpansion(i)
		return want.Has(have&mayOccur) && have.Has(want&types.Injective)
	case c.want.Private && c.hasDeclaredVariance():
		return want.Has(c.varianceOfExpansion(i) & mayOccur)
	case c.want.Private:
		return true
	case c.have.Kind != types.OpenType && !c.have.Private:
		return true
	}
	// Constructors are added to an open type under its declared variance.
	isOpen := c.want.Kind == types.OpenType && c.want.Manifest == nil
	if isOpen || !c.want.Params[i].IsVar() {
		return have&mayOccur == want&mayOccur
	}
	return true
}

// wantsRow reports whether want is a private row, which have is to complete.
func (c comparison) wantsRow() bool {
	return c.want.Manifest != nil && types.PrivateRowEnd(c.want.Manifest) == c.path
}

// hasDeclaredVariance reports whether have may be less variant than want's
// definition: have is private or open, or reaches want's manifest only through a
// private abbreviation.
func (c comparison) hasDeclaredVariance() bool {
	if c.have.Private || c.have.Kind == types.OpenType {
		return true
	}
	return c.want.Kind == types.AbstractType && !c.equal([]*types.Type{c.haveAsType()}, []*types.Type{c.want.Manifest})
}

// haveAsType returns the manifest of have, or else its own name.
func (c comparison) haveAsType() *types.Type {
	if c.have.Manifest != nil {
		return c.have.Manifest
	}
	return types.NewGeneric(&types.Constr{Path: c.path, Args: c.have.Params})
}

// varianceOfExpansion returns the variance of parameter i of have. The recorded
// one may date from inside a functor, where the manifest was still abstract, so
// it is sharpened by what a public abbreviation now expands to.
func (c comparison) varianceOfExpansion(i int) types.Variance {
	recorded, param := c.have.VarianceOf(i), c.have.Params[i]
	if c.have.Manifest == nil || c.have.Private || IsConstrained(c.have.Params) {
		return recorded
	}
	uses := newOccurrences(c.env)
	uses.add(c.env.Expand(c.have.Manifest), types.Covariant)
	found := uses.of[param.Repr()]
	return recorded&found | (recorded|found)&^types.UnknownVariance
}
