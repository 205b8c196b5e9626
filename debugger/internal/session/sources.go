package session

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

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

// Source finds one of the user's files by its path, or by the end of its path.
func (s *Session) Source(name string) (*source.File, error) {
	all := s.Sources()
	if len(all) == 0 {
		return nil, ErrStripped
	}
	endsWith := func(path, end string) bool {
		return strings.HasSuffix("/"+filepath.ToSlash(path), "/"+filepath.ToSlash(filepath.Clean(end)))
	}
	for _, matches := range []func(string) bool{
		func(own string) bool { return s.absolute(own) == s.absolute(name) },
		func(own string) bool { return endsWith(own, name) || endsWith(name, own) },
	} {
		if i := slices.IndexFunc(all, func(f *source.File) bool { return matches(f.Name) }); i >= 0 {
			return all[i], nil
		}
	}
	var names []string
	for _, file := range all {
		names = append(names, file.Name)
	}
	return nil, fmt.Errorf("the program has no file %s; it has %s", name, strings.Join(names, ", "))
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
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if present, err := source.ReadFile(path); err == nil && present.Text == compiled.Text {
			return path, ""
		}
		problem = "has changed since it was compiled"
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
