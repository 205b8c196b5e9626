package convert

// This file tells package declare how conversions read Go's types.

import (
	"fmt"
	"reflect"
)

// MaxModuleDepth bounds the nesting of the maps that stand for Host's submodules, which may be cyclic.
const MaxModuleDepth = 16

// IsHandle reports whether t converts as a Handle.
func IsHandle(t reflect.Type) bool { return isHandle(t) }

// IsOrdered reports whether t may be the key of a map that converts.
func IsOrdered(t reflect.Type) bool { return isOrdered(t) }

// ConvertedFields returns the fields of a struct that stand for a tuple's, or for constructors.
func ConvertedFields(structure reflect.Type) []reflect.StructField { return convertedFields(structure) }

// RecordFields returns the fields of a struct that may stand for a record's.
func RecordFields(structure reflect.Type) []reflect.StructField { return recordFields(structure) }

// NamedNumbers returns what the String method of an integer type gives for the small numbers,
// which are those among which an enumeration's constructors are sought.
func NamedNumbers(t reflect.Type) (texts []string) {
	x := reflect.New(t)
	stringer, _ := reflect.TypeAssert[fmt.Stringer](x)
	for n := int64(0); n < spareNumbers && setInteger(x.Elem(), n) == nil; n++ {
		texts = append(texts, stringOf(stringer))
	}
	return texts
}
