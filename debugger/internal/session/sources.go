package session

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// ErrStripped is the error of what needs the debug information of a program that has none.
var ErrStripped = errors.New("the program has no debug information, since it was built with -strip; " +
	"`break FUNCTION`, `stepi` and `disassemble` still work")

// Sources returns the user's files as they were compiled.
func (s *Session) Sources() (files []*source.File) {
	for i, file := range s.program.Files {
		if !file.Library && !strings.HasSuffix(file.Name, ".mli") {
			files = append(files, s.files[i])
		}
	}
	return files
}

// isLibraryFile tells the library's files from the user's, which may have the same names.
func (s *Session) isLibraryFile(file *source.File) bool {
	return !slices.ContainsFunc(s.program.Files, func(f code.File) bool {
		return !f.Library && f.Name == file.Name && f.Text == file.Text
	})
}

// Source finds one of the user's files. The name is a path to it or, if it is not absolute,
// the end of its path.
func (s *Session) Source(name string) (*source.File, error) {
	all := s.Sources()
	if len(all) == 0 {
		return nil, ErrStripped
	}
	for _, matches := range []func(*source.File, string) bool{s.isAt, s.isCalled, s.hasMovedTo} {
		found := slices.DeleteFunc(slices.Clone(all), func(file *source.File) bool { return !matches(file, name) })
		if len(found) == 1 {
			return found[0], nil
		}
		if len(found) > 1 {
			return nil, fmt.Errorf("%s could be any of %s", name, listNames(found))
		}
	}
	return nil, fmt.Errorf("the program has no file %s; it has %s", name, listNames(all))
}

// isAt reports whether a path leads to the file that was compiled, through any links.
func (s *Session) isAt(compiled *source.File, path string) bool {
	own := s.absolute(compiled.Name)
	if filepath.Base(own) != filepath.Base(path) && !isSameFile(own, s.absolute(path)) {
		return false // which spares reading each file of a large project
	}
	located, _ := s.Locate(compiled)
	own = cmp.Or(located, own)
	return own == s.absolute(path) || isSameFile(own, s.absolute(path))
}

func isSameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// isCalled reports whether a name, such as a user types, ends a file's path or ends with it.
func (s *Session) isCalled(compiled *source.File, name string) bool {
	return !filepath.IsAbs(name) && (endsWith(compiled.Name, name) || endsWith(name, compiled.Name))
}

func endsWith(path, end string) bool {
	return strings.HasSuffix("/"+filepath.ToSlash(path), "/"+filepath.ToSlash(filepath.Clean(end)))
}

// hasMovedTo reports whether a path holds the text of a file that is not found where it
// was compiled, as when the program was built in another folder.
func (s *Session) hasMovedTo(compiled *source.File, path string) bool {
	if filepath.Base(compiled.Name) != filepath.Base(path) || !s.Holds(path, compiled) {
		return false
	}
	located, _ := s.Locate(compiled)
	return located == ""
}

// Holds reports whether the file at a path has the text that was compiled.
func (s *Session) Holds(path string, compiled *source.File) bool {
	path = s.absolute(path)
	if !source.IsRegular(path) {
		return false
	}
	present, err := source.ReadFile(path)
	return err == nil && present.Text == compiled.Text
}

func listNames(files []*source.File) string {
	var names []string
	for _, file := range files {
		names = append(names, file.Name)
	}
	return strings.Join(names, ", ")
}

// MainSource returns the file that runs last.
func (s *Session) MainSource() (*source.File, error) {
	files := s.Sources()
	if len(files) == 0 {
		return nil, ErrStripped
	}
	for _, init := range slices.Backward(s.program.Inits) {
		if f := s.program.Functions[init]; s.hasSource(f) {
			return s.files[f.Debug.File], nil
		}
	}
	return files[len(files)-1], nil
}

// absolute resolves a path as it was when the session began, since the program may
// change the directory.
func (s *Session) absolute(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(s.directory, path)
}

// Locate looks for the text that was compiled, under its own name and beside the
// program. If it is not there, problem says so.
func (s *Session) Locate(compiled *source.File) (path, problem string) {
	candidates := []string{compiled.Name}
	if args := s.config.Args; len(args) > 0 {
		folder := filepath.Dir(args[0])
		candidates = append(candidates, filepath.Join(folder, compiled.Name), filepath.Join(folder, filepath.Base(compiled.Name)))
	}
	problem = "is missing"
	for _, candidate := range candidates {
		path = s.absolute(candidate)
		if s.Holds(path, compiled) {
			return path, ""
		}
		if source.IsRegular(path) {
			problem = "has changed since it was compiled"
		}
	}
	return "", problem
}

// Explain words a fault in an expression, without the place that editors would look for.
func Explain(d *source.Diagnostic) string {
	text := strings.TrimSuffix(d.Render(source.Style{}), "\n")
	if _, rest, found := strings.Cut(text, "\n"); found && !d.Span.IsZero() {
		return rest
	}
	return text
}
