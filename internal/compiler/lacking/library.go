package lacking

import (
	"slices"
	"strings"
)

// FromOCaml lists the modules and the values that come with some edition of OCaml, and that omlvm
// does not provide.
func FromOCaml() []string {
	return strings.Fields(`
		Dynlink Runtime_events CamlinternalFormat CamlinternalMod CamlinternalOO
		Obj.truncate Obj.add_offset Oo.new_method Oo.public_method_label`)
}

func comesWithOCaml(name string) bool { return slices.Contains(FromOCaml(), name) }

// libraryOf returns the outside library that a module is known to belong to, or "".
func libraryOf(module string) string {
	for line := range strings.Lines(outsideLibraries) {
		library, modules, _ := strings.Cut(strings.TrimSpace(line), ":")
		if slices.ContainsFunc(strings.Fields(modules), func(pattern string) bool { return matches(pattern, module) }) {
			return library
		}
	}
	return ""
}

// matches compares a name with a pattern, whose one star stands for any text that is not empty.
func matches(pattern, name string) bool {
	prefix, suffix, hasStar := strings.Cut(pattern, "*")
	if !hasStar {
		return pattern == name
	}
	return len(name) > len(prefix)+len(suffix) && strings.HasPrefix(name, prefix) && strings.HasSuffix(name, suffix)
}

// outsideLibraries has a line for each library, with its modules. A name that programs often
// give to a file of their own, such as Types, Lexer or Graph, is left out.
const outsideLibraries = `
	alcotest: Alcotest
	angstrom: Angstrom
	ANSITerminal: ANSITerminal
	astring: Astring
	async: Async Async_kernel Async_unix
	base: Base
	base64: Base64
	batteries: Batteries BatArray BatEnum BatHashtbl BatIO BatList BatMap BatOption BatSet BatString
	bos: Bos
	camlzip: Gzip
	cmdliner: Cmdliner
	cohttp: Cohttp Cohttp_*
	compiler-libs: Ast_helper Ast_mapper Asttypes Longident Parsetree Pprintast Toploop Topdirs
	containers: Containers CCArray CCFormat CCFun CCHashtbl CCIO CCInt CCList CCMap CCOption CCSeq CCSet CCString CCVector
	core: Core Core_*
	cstruct: Cstruct
	csv: Csv
	ctypes: Ctypes Foreign
	digestif: Digestif
	domainslib: Domainslib
	dream: Dream
	eio: Eio Eio_*
	extlib: ExtLib ExtList ExtString
	findlib: Findlib Topfind
	fmt: Fmt
	fpath: Fpath
	graphics: Graphics
	iter: Iter
	js_of_ocaml: Js_of_ocaml Js_of_ocaml_*
	lablgtk: GMain GWindow
	llvm: Llvm Llvm_*
	logs: Logs Logs_*
	lwt: Lwt Lwt_*
	menhirLib: MenhirLib
	mtime: Mtime Mtime_clock
	notty: Notty Notty_unix
	num: Num Big_int Ratio
	ounit2: OUnit OUnit2
	owl: Owl
	pcre: Pcre
	pprint: PPrint
	ppxlib: Ppxlib
	psq: Psq
	ptime: Ptime Ptime_clock
	qcheck: QCheck QCheck2 QCheck_*
	raylib: Raylib
	re: Re
	sedlex: Sedlexing
	sexplib: Sexplib Sexplib0
	sqlite3: Sqlite3
	stdint: Stdint
	stdio: Stdio
	tsdl: Tsdl
	tyxml: Tyxml
	uri: Uri
	uutf: Uutf
	xmlm: Xmlm
	yojson: Yojson
	z3: Z3
	zarith: Z Q`
