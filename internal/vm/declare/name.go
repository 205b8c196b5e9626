package declare

// This file spells Go's names as ML's.

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// keywords are those of both editions.
const keywords = `_ and as assert asr begin class constraint do done downto effect else end exception external false
	for fun function functor if in include inherit initializer land lazy let lor lsl lsr lxor match method mod module
	mutable new nonrec object of open or private rec sig struct then to true try type val virtual when while with`

// standardTypes are those that a type of Host should not hide.
const standardTypes = "array bool bytes char exn float format int int32 int64 list nativeint option ref result string unit"

func isAmong(words, word string) bool { return slices.Contains(strings.Fields(words), word) }

func apartFromKeywords(name string) string {
	if isAmong(keywords, name) {
		return name + "_"
	}
	return name
}

func apartFromTypes(name string) string {
	if isAmong(standardTypes, name) {
		return name + "_"
	}
	return apartFromKeywords(name)
}

func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }
func isLower(c byte) bool { return 'a' <= c && c <= 'z' }

func isName(name string) bool {
	isOther := func(c byte) bool { return !isUpper(c) && !isLower(c) && strings.IndexByte("0123456789_'", c) < 0 }
	return name != "" && !slices.ContainsFunc([]byte(name), isOther)
}

func isUpperName(name string) bool { return isName(name) && isUpper(name[0]) }
func isLowerName(name string) bool { return isName(name) && (isLower(name[0]) || name[0] == '_') }

// snakeCase spells UserID as user_id, HTTPServer as http_server and UserIDs as user_ids.
func snakeCase(name string) string {
	var text strings.Builder
	for i := range len(name) {
		if startsWord(name, i) {
			text.WriteByte('_')
		}
		text.WriteByte(name[i])
	}
	return strings.ToLower(text.String())
}

func startsWord(name string, i int) bool {
	if i == 0 || !isUpper(name[i]) || name[i-1] == '_' {
		return false
	}
	endsInitialism := i+1 < len(name) && isLower(name[i+1]) && name[i+1:] != "s"
	return !isUpper(name[i-1]) || endsInitialism
}

// constructorName spells OnHold as On_hold.
func constructorName(name string) string {
	name = snakeCase(name)
	if name == "" {
		return ""
	}
	return strings.ToUpper(name[:1]) + name[1:]
}

// freeName names a type after Go's, with a number if another has that name.
func (w *writer) freeName(t reflect.Type) string {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	generic, _, _ := strings.Cut(t.Name(), "[")
	base := cmp.Or(snakeCase(generic), "t")
	if !isLowerName(base) {
		base = "t"
	}
	name := apartFromTypes(base)
	for n := 2; w.taken[name]; n++ {
		name = fmt.Sprint(base, "_", n)
	}
	return name
}

// A nameSet has the labels, methods or constructors of one type, as a conversion compares them.
type nameSet map[string]bool

func (s nameSet) add(name string, isValid func(string) bool) error {
	folded := strings.ToLower(strings.ReplaceAll(name, "_", ""))
	switch {
	case !isValid(name) || isAmong(keywords, name):
		return fmt.Errorf("ML cannot have the name %q there", name)
	case s[folded]:
		return fmt.Errorf("its name in ML, %s, is too like another", name)
	}
	s[folded] = true
	return nil
}
