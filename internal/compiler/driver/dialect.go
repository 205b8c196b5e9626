package driver

import (
	"path/filepath"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/dialect/prot"
	"github.com/omlvm/omlvm/internal/compiler/dialect/sigma"
	"github.com/omlvm/omlvm/internal/compiler/dialect/vier"
	"github.com/omlvm/omlvm/internal/compiler/dialect/views"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// dialectOf returns the front end for a file, or nil if the file is ML. A front end
// adds the file's definitions to a unit, and returns what check -i prints, unless it
// leaves that to Builder.Inferred.
func dialectOf(file *source.File) func(*dialect.Builder) (signature string, err error) {
	switch filepath.Ext(file.Name) {
	case ".vier":
		return vier.Translate
	case ".sigma":
		return sigma.Translate
	case ".prot":
		return prot.Translate
	case ".views":
		return views.Translate
	}
	return nil
}

// IsDialect reports whether a file is in one of the languages that are not checked as ML.
func IsDialect(name string) bool { return dialectOf(source.NewFile(name, "")) != nil }
