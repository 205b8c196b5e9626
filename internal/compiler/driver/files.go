package driver

import (
	"cmp"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A FileSystem holds source files.
type FileSystem interface {
	Read(name string) (*source.File, error)
	// Has reports whether there is a file of that name.
	Has(name string) bool
	// List returns the paths of a folder's files, or nothing if it cannot be read.
	List(folder string) []string
}

// Disk is the operating system's FileSystem.
type Disk struct{}

// Read implements FileSystem.
func (Disk) Read(name string) (*source.File, error) { return source.ReadFile(name) }

// Has implements FileSystem.
func (Disk) Has(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
}

// List implements FileSystem.
func (Disk) List(folder string) []string {
	entries, _ := os.ReadDir(folder)
	return paths(folder, entries, filepath.Join)
}

// Tree is the FileSystem of an fs.FS.
type Tree struct{ fs.FS }

// Read implements FileSystem.
func (t Tree) Read(name string) (*source.File, error) { return source.ReadFS(t.FS, name) }

// Has implements FileSystem.
func (t Tree) Has(name string) bool {
	info, err := fs.Stat(t.FS, filepath.ToSlash(name))
	return err == nil && !info.IsDir()
}

// List implements FileSystem.
func (t Tree) List(folder string) []string {
	folder = filepath.ToSlash(folder)
	entries, _ := fs.ReadDir(t.FS, folder)
	return paths(folder, entries, path.Join)
}

func paths(folder string, entries []fs.DirEntry, join func(...string) string) []string {
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, join(folder, entry.Name()))
		}
	}
	return names
}

// IsSource reports whether a file's name is that of a source in any language.
func IsSource(name string) bool {
	return slices.Contains([]string{".ml", ".mli", ".mll", ".mly", ".oml", ".prot", ".views", ".sigma", ".vier"}, filepath.Ext(name))
}

// unitName returns the name of the module that a file implements or specifies.
func unitName(file string) string {
	base := strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
	first, size := utf8.DecodeRuneInString(base)
	// A colon would end the unit's part of a symbol.
	return strings.ReplaceAll(string(unicode.ToUpper(first))+base[size:], ":", "_")
}

// unitFiles are the paths of a unit's files. Either may be empty.
type unitFiles struct{ implementation, spec string }

// folder returns the units that a folder holds, by name.
func (b *build) folder(name string) map[string]unitFiles {
	units, listed := b.folders[name]
	if listed || b.Files == nil {
		return units
	}
	units = map[string]unitFiles{}
	for _, file := range b.Files.List(name) {
		files := units[unitName(file)]
		switch filepath.Ext(file) {
		case ".ml", ".oml":
			if IsLexerOrGrammar(files.implementation) { // what ocamllex or ocamlyacc made of it wins
				files.implementation = ""
			}
			files.implementation = cmp.Or(files.implementation, file)
		case ".mll", ".mly":
			files.implementation = cmp.Or(files.implementation, file)
		case ".mli":
			files.spec = file
		default:
			continue
		}
		units[unitName(file)] = files
	}
	b.folders[name] = units
	return units
}

// searchPath returns the folders in which a file's unlisted units are looked for.
func (b *build) searchPath(file *source.File) []string {
	folder := filepath.Dir(file.Name)
	if file.Name == source.ToplevelName {
		folder = "."
	}
	return slices.Concat([]string{folder}, b.directories, b.Include)
}

// locate returns the first files of a unit on a file's search path. But a lexer or a grammar
// gives way to an .ml file in a later folder, where ocamllex or ocamlyacc may have written it.
func (b *build) locate(name string, user *source.File) unitFiles {
	var grammar unitFiles
	for _, folder := range b.searchPath(user) {
		files := b.folder(folder)[name]
		switch {
		case IsLexerOrGrammar(files.implementation):
			grammar = cmp.Or(grammar, files)
		case files.implementation != "":
			return files
		case files.spec != "":
			return cmp.Or(grammar, files)
		}
	}
	return grammar
}

func (b *build) readIfNamed(name string) *source.File {
	if name == "" {
		return nil
	}
	return b.read(name)
}

// read returns a source, which the program will hold for the debugger.
func (b *build) read(name string) *source.File {
	b.ask(sourceToRead, name)
	if b.sources[name] == nil {
		b.sources[name] = b.accept(must(b.Files.Read(name)))
	}
	return b.sources[name]
}
