package typedecl

import (
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks that a type declaration implements another. They must agree on
// privacy, manifest, representation (compare_data.go), immediacy and variance.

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
	// What is private is the representation of have if it has one, and else its manifest.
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

// wantsRow reports whether want is a private row, which have is to complete.
func (c comparison) wantsRow() bool {
	return c.want.Manifest != nil && types.PrivateRowEnd(c.want.Manifest) == c.path
}

// haveAsType returns the manifest of have, or else its own name.
func (c comparison) haveAsType() *types.Type {
	if c.have.Manifest != nil {
		return c.have.Manifest
	}
	return types.NewGeneric(&types.Constr{Path: c.path, Args: c.have.Params})
}
