package adapter

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// describeSource names a file by its path or, if that no longer holds what was
// compiled, offers the compiled text.
func (a *adapter) describeSource(file *source.File) *dap.Source {
	if a.paths[file] != nil {
		return a.paths[file]
	}
	path, problem := a.session.Locate(file)
	described := &dap.Source{Name: filepath.Base(file.Name), Path: path}
	if problem != "" {
		described.SourceReference = slices.Index(a.session.Sources(), file) + 1
		described.Origin = "as compiled; the file " + problem
		a.print("console", fmt.Sprintf("Note: %s %s, so the text that the program holds is shown.\n", file.Name, problem))
	}
	a.paths[file] = described
	return described
}

// findSource returns the file that the client means. From then on, that file is
// described by the client's own path for it.
func (a *adapter) findSource(in dap.Source) (*source.File, error) {
	files := a.session.Sources()
	if in.SourceReference > 0 && in.SourceReference <= len(files) {
		return files[in.SourceReference-1], nil
	}
	if in.Path == "" {
		return nil, errors.New("the program has no such source")
	}
	file, err := a.session.Source(in.Path)
	if err != nil {
		return nil, err
	}
	isKnown := a.paths[file] != nil && a.paths[file].Path == in.Path
	if !isKnown && a.session.Holds(in.Path, file) {
		a.paths[file] = &dap.Source{Name: filepath.Base(in.Path), Path: in.Path}
	}
	return file, nil
}

func (a *adapter) source(arguments dap.SourceArguments) (any, error) {
	in := cmp.Or(arguments.Source, &dap.Source{SourceReference: arguments.SourceReference})
	file, err := a.findSource(*in)
	if err != nil {
		return nil, err
	}
	return dap.SourceResponseBody{Content: file.Text}, nil
}
