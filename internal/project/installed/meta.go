package installed

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// readMeta returns the libraries that the META file of a package describes. Standard is the folder
// of OCaml's own library, to which the file may refer.
func readMeta(path, name, standard string) (map[string]*library, error) {
	main, err := parseMetaFile(path)
	if err != nil {
		return nil, err
	}
	libraries := map[string]*library{}
	sharing := map[string][]*library{} // by folder, in the order of the file
	var add func(p *metaPackage, name, parentFolder string)
	add = func(p *metaPackage, name, parentFolder string) {
		folder := p.folder(parentFolder, standard)
		if !p.exists(folder) {
			return
		}
		l := p.library(name, folder)
		libraries[name] = l
		if l.archive != "" || p == main {
			sharing[folder] = append(sharing[folder], l)
			l.units = func() []*plan.Unit { return l.share(sharing[folder]) }
		}
		for _, inner := range p.packages {
			add(inner, name+"."+inner.name, folder)
		}
	}
	add(main, name, filepath.Dir(path))
	return libraries, nil
}

func (p *metaPackage) folder(parent, standard string) string {
	switch directory := p.value("directory"); {
	case strings.HasPrefix(directory, "+"), strings.HasPrefix(directory, "^"):
		return filepath.Join(standard, directory[1:])
	case filepath.IsAbs(directory):
		return directory
	default:
		return filepath.Join(parent, directory)
	}
}

// exists reports whether an optional package was installed.
func (p *metaPackage) exists(folder string) bool {
	witnesses := p.list("exists_if")
	return len(witnesses) == 0 || slices.ContainsFunc(witnesses, func(file string) bool {
		stem := filepath.Join(folder, strings.TrimSuffix(file, filepath.Ext(file)))
		return source.IsRegular(filepath.Join(folder, file)) || source.IsRegular(stem+".ml") // someone may have kept only the sources
	})
}

func (p *metaPackage) library(name, folder string) *library {
	l := &library{name: name, folder: folder, requires: p.list("requires")}
	if p.value("ppx") != "" || strings.HasPrefix(p.value("library_kind"), "ppx_") {
		l.unusable = preprocessor
	}
	if archives := p.list("archive"); len(archives) > 0 {
		l.archive = strings.TrimSuffix(filepath.Base(archives[0]), filepath.Ext(archives[0]))
	}
	return l
}

// share returns l's part of the units in a folder that several libraries may be installed in. A unit
// belongs to the one whose archive has the longest name that the unit's starts with, or else to the first.
func (l *library) share(neighbours []*library) []*plan.Unit {
	return slices.DeleteFunc(l.unitsInFolder(), func(u *plan.Unit) bool {
		owner, longest := neighbours[0], 0
		for _, other := range neighbours {
			if len(other.archive) > longest && strings.HasPrefix(u.Name, capitalised(other.archive)) {
				owner, longest = other, len(other.archive)
			}
		}
		return owner.archive != l.archive
	})
}
