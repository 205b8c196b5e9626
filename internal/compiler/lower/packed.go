package lower

// This file lowers the operations on numbers that are packed in strings and in bigarrays of bytes:
//
//	%caml_string_get16, %caml_bytes_set32u, %caml_bigstring_get64...   OCaml's; u is unchecked
//	%number_get_float32, %number_set_int8...                           the library's, unchecked

import (
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

func numberGet(format int32, text, position ir.Expr) ir.Expr {
	return &ir.Op{Op: code.NumberGet, A: format, Args: []ir.Expr{text, position}}
}

func numberSet(format int32, text, position, v ir.Expr) ir.Expr {
	return &ir.Op{Op: code.NumberSet, A: format, Args: []ir.Expr{text, position, v}}
}

// numberInstruction decodes names such as number_get_float32.
func numberInstruction(name string) (ir.Op, bool) {
	op := code.NumberGet
	formatName, found := strings.CutPrefix(name, "number_get_")
	if !found {
		op = code.NumberSet
		formatName, found = strings.CutPrefix(name, "number_set_")
	}
	format, isFormat := code.FormatNamed(formatName)
	return ir.Op{Op: op, A: format}, found && isFormat
}

// A packedAccess is what a name such as caml_bytes_set32u says.
type packedAccess struct {
	inBigarray, sets, unchecked bool
	format                      int32
}

func parsePackedAccess(name string) (access packedAccess, ok bool) {
	words := strings.Split(name, "_")
	if len(words) != 3 || words[0] != "caml" {
		return access, false
	}
	container := words[1]
	access.inBigarray = container == "bigstring"
	verb, unchecked := strings.CutSuffix(words[2], "u")
	access.unchecked = unchecked
	access.sets = strings.HasPrefix(verb, "set")
	switch verb {
	case "get16", "set16":
		access.format = code.FormatUint16
	case "get32", "set32":
		access.format = code.FormatInt32
	case "get64", "set64":
		access.format = code.FormatInt64
	default:
		return access, false
	}
	return access, access.inBigarray || container == "string" || container == "bytes"
}

// lower returns nil if the access does not take so many arguments.
func (access packedAccess) lower(args []ir.Expr) ir.Expr {
	if len(args) != 2+int(flag(access.sets)) {
		return nil
	}
	return shareAll(args, func(args []ir.Expr) ir.Expr {
		container, index := args[0], args[1]
		text, position := container, access.checkedIndex(container, index)
		if access.inBigarray {
			text = ir.Component(container, code.BigarrayData)
			position = ir.Do(code.Add, ir.Component(container, code.BigarrayStart), position)
		}
		if access.sets {
			return numberSet(access.format, text, position, args[2])
		}
		return numberGet(access.format, text, position)
	})
}

// checkedIndex gives index, after checking that the container is long enough for the number, and
// that the number starts early enough. The first check is the same for any index, so it is seldom repeated.
func (access packedAccess) checkedIndex(container, index ir.Expr) ir.Expr {
	if access.unchecked {
		return index
	}
	length := func() ir.Expr {
		if access.inBigarray {
			return dimension(container, 0)
		}
		return ir.Do(code.StringLength, container)
	}
	lastByte := func() ir.Expr { return ir.Int(code.FormatSize(access.format) - 1) }
	starts := ir.Do(code.Sub, length(), lastByte())
	return ir.Sequence(ir.Do(code.CheckIndex, lastByte(), length()), ir.Do(code.CheckIndex, index, starts))
}

// shareAll evaluates arguments, the last first, and gives use expressions that it may repeat.
func shareAll(args []ir.Expr, use func([]ir.Expr) ir.Expr) ir.Expr {
	if len(args) == 0 {
		return use(nil)
	}
	others, last := args[:len(args)-1], args[len(args)-1]
	return ir.Share(last, func(last ir.Expr) ir.Expr {
		return shareAll(others, func(others []ir.Expr) ir.Expr { return use(append(others, last)) })
	})
}
