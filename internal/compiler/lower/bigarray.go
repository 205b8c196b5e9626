package lower

// This file lowers the access to a bigarray of one to three dimensions: %caml_ba_ref_2,
// %caml_ba_unsafe_set_1, %caml_ba_dim_3 and so on.
//
// The indices give the element's ordinal, its number in the order of memory:
//
//	C layout:        (i * dim2 + j) * dim3 + k
//	Fortran layout:  ((k-1) * dim2 + (j-1)) * dim1 + (i-1)
//
// The bigarray's type may tell its layout, and otherwise the code tests it. The type may also tell
// its kind, and then an instruction reads or writes at start + ordinal * size. Otherwise the
// library does that, by a switch on the kind.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// bigarrayUnit is the part of the library that works on any bigarray, and that stands in
// for the primitives whose names start with caml_ba_.
const bigarrayUnit = "Omlvm_bigarray"

// A bigarrayAccess is a read or a write of an element. Its expressions may be repeated.
type bigarrayAccess struct {
	array     ir.Expr
	indices   []ir.Expr
	value     ir.Expr // nil for a read
	unchecked bool
}

// bigarrayOperation lowers %caml_ba_name. It returns nil if there is none for so many arguments.
func (l *lowerer) bigarrayOperation(u use, name string, args []ir.Expr) ir.Expr {
	name, unchecked := strings.CutPrefix(name, "unsafe_")
	verb, digit, _ := strings.Cut(name, "_")
	rank, err := strconv.Atoi(digit)
	if err != nil || rank < 1 || rank > 3 {
		return nil
	}
	if verb == "dim" && !unchecked && len(args) == 1 {
		return dimension(args[0], rank-1)
	}
	reads := verb == "ref" && len(args) == 1+rank
	writes := verb == "set" && len(args) == 2+rank
	if !reads && !writes {
		return nil
	}
	element, layout := bigarrayParameters(u.Env, u.param(0))
	return shareAll(args, func(args []ir.Expr) ir.Expr {
		access := bigarrayAccess{array: args[0], indices: args[1 : 1+rank], unchecked: unchecked}
		if writes {
			access.value = args[1+rank]
		}
		return l.bigarrayElement(access, element, access.ordinal(layout))
	})
}

// bigarrayParameters returns the names, in the module Bigarray, of the last two parameters of
// a type such as (float, float32_elt, c_layout) Array1.t. One that is not known is "".
func bigarrayParameters(env *types.Env, t *types.Type) (element, layout string) {
	array, ok := head(env, t).Desc().(*types.Constr)
	if !ok || len(array.Args) != 3 {
		return "", ""
	}
	return nameInBigarray(env, array.Args[1]), nameInBigarray(env, array.Args[2])
}

func nameInBigarray(env *types.Env, t *types.Type) string {
	d, ok := head(env, t).Desc().(*types.Constr)
	if !ok || d.Path.Parent == nil {
		return ""
	}
	module := env.NormalizeModule(d.Path.Parent).Ident
	if module == nil || !module.Unit || module.Name != stdlib.UnitOf("Bigarray") {
		return ""
	}
	return d.Path.Name
}

func dimension(array ir.Expr, axis int) ir.Expr {
	return ir.Component(array, code.BigarrayFirstDimension+axis)
}

func (a bigarrayAccess) ordinal(layout string) ir.Expr {
	switch layout {
	case "c_layout":
		return a.ordinalIn(code.CLayout)
	case "fortran_layout":
		return a.ordinalIn(code.FortranLayout)
	}
	return &ir.If{
		Condition: same(ir.Component(a.array, code.BigarrayLayout), ir.Int(code.CLayout)),
		Then:      a.ordinalIn(code.CLayout),
		Else:      a.ordinalIn(code.FortranLayout),
	}
}

// ordinalIn applies Horner's rule, from the index that varies slowest.
func (a bigarrayAccess) ordinalIn(layout int) (ordinal ir.Expr) {
	axes := slices.All(a.indices)
	if layout == code.FortranLayout {
		axes = slices.Backward(a.indices)
	}
	for axis, index := range axes {
		if layout == code.FortranLayout {
			index = ir.Do(code.Sub, index, ir.Int(1))
		}
		if !a.unchecked {
			index = ir.Do(code.CheckIndex, index, dimension(a.array, axis))
		}
		if ordinal == nil {
			ordinal = index
		} else {
			ordinal = ir.Do(code.Add, ir.Do(code.Mul, ordinal, dimension(a.array, axis)), index)
		}
	}
	return ordinal
}

// bigarrayElement carries out an access, given the name of the type that tells the kind.
func (l *lowerer) bigarrayElement(a bigarrayAccess, element string, ordinal ir.Expr) ir.Expr {
	format, isComplex, known := elementFormat(element)
	switch {
	case !known && a.value == nil:
		return ir.Call(l.Library(bigarrayUnit, "load"), a.array, ordinal)
	case !known:
		return ir.Call(l.Library(bigarrayUnit, "store"), a.array, ordinal, a.value)
	case isComplex:
		position := a.position(ordinal, 2*code.FormatSize(format))
		return ir.Share(position, func(position ir.Expr) ir.Expr { return a.complexAt(format, position) })
	}
	position := a.position(ordinal, code.FormatSize(format))
	if a.value == nil {
		return numberGet(format, a.data(), position)
	}
	return numberSet(format, a.data(), position, a.value)
}

func (a bigarrayAccess) data() ir.Expr { return ir.Component(a.array, code.BigarrayData) }

// position gives the place in the data of the element that has an ordinal.
func (a bigarrayAccess) position(ordinal ir.Expr, size int) ir.Expr {
	distance := ordinal
	if size > 1 {
		distance = ir.Do(code.Mul, ordinal, ir.Int(size))
	}
	return ir.Do(code.Add, ir.Component(a.array, code.BigarrayStart), distance)
}

// complexAt reads or writes a Complex.t, whose imaginary part follows its real part.
func (a bigarrayAccess) complexAt(format int32, position ir.Expr) ir.Expr {
	second := ir.Do(code.Add, position, ir.Int(code.FormatSize(format)))
	if a.value == nil {
		parts := []ir.Expr{numberGet(format, a.data(), position), numberGet(format, a.data(), second)}
		return &ir.Op{Op: code.Floats, A: 2, Args: parts}
	}
	part := func(field int32) ir.Expr { return &ir.Op{Op: code.FloatField, A: field, Args: []ir.Expr{a.value}} }
	return ir.Sequence(numberSet(format, a.data(), position, part(0)), numberSet(format, a.data(), second, part(1)))
}

// elementFormat returns the format of an element, or of each part of a complex one. No
// instruction has the format of float16_elt.
func elementFormat(element string) (format int32, isComplex, known bool) {
	switch element {
	case "complex32_elt":
		return code.FormatFloat32, true, true
	case "complex64_elt":
		return code.FormatFloat64, true, true
	}
	format, known = scalarFormats[element]
	return format, false, known
}

var scalarFormats = map[string]int32{
	"int8_signed_elt":    code.FormatInt8,
	"int8_unsigned_elt":  code.FormatUint8,
	"int16_signed_elt":   code.FormatInt16,
	"int16_unsigned_elt": code.FormatUint16,
	"int_elt":            code.FormatInt,
	"int32_elt":          code.FormatInt32,
	"int64_elt":          code.FormatInt64,
	"nativeint_elt":      code.FormatNativeint,
	"float32_elt":        code.FormatFloat32,
	"float64_elt":        code.FormatFloat64,
}
