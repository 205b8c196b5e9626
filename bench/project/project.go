// Package project generates a large dune project, on which builds are measured.
//
// The project has a few wrapped libraries and one executable. A module is a series of features,
// each a page of everyday OCaml from the folder templates. It uses the module Common and a few
// earlier modules, the one just before it among them, so that the chain of dependencies is as
// long as the project. Every other module has an interface.
//
// The program prints a checksum to which every feature contributes. Equal sizes give equal projects.
package project

import (
	"embed"
	"fmt"
	"math/rand/v2"
	"strings"
	"text/template"
)

//go:embed templates
var templateFiles embed.FS

// Paths in the project, and a text that each of those files holds once.
const (
	// Main is the executable.
	Main = "bin/main.ml"
	// Base is the module that every other uses. It has no interface.
	Base = "part0/common.ml"
	// Leaf is a module that only Main uses.
	Leaf = "bin/leaf.ml"
	// Knob is followed by a number in the body of a function, which a caller may change.
	Knob = "(* knob *) "
)

const (
	modulesPerLibrary = 40
	usesPerModule     = 4
)

// features name the templates NAME.ml.tmpl and NAME.mli.tmpl.
var features = []string{"inventory", "expression", "graph", "scanner", "tree", "account"}

// A module is what the templates are told about the file that they are part of.
type module struct {
	Name     string   // as its own library calls it
	Uses     []string // other modules, as this one calls them
	Features []feature
}

// A feature is what a template is told about one use of it.
type feature struct {
	Kind  string
	N     int    // makes its names unique in the module
	Seed  int    // varies its constants
	Other string // the prefix of a module to call, with its dot
}

type generator struct {
	templates *template.Template
	random    *rand.Rand
	files     map[string]string
}

// Generate returns, by path, the files of a project with that many modules. Its implementations
// have about that many lines in all.
func Generate(modules, lines int) map[string]string {
	g := &generator{
		templates: template.Must(template.ParseFS(templateFiles, "templates/*")),
		random:    rand.New(rand.NewPCG(1, 2)),
		files:     map[string]string{"dune-project": "(lang dune 2.0)\n"},
	}
	const special = 3 // Main, Base and Leaf
	ordinary := modules - special
	linesEach := lines / (modules - 1)
	g.addModule(Base, "common", g.module("Common", nil, linesEach, "common"), false)
	var libraries, all []string
	for i := range ordinary {
		library := i / modulesPerLibrary
		if i%modulesPerLibrary == 0 {
			g.addLibrary(libraries)
			libraries = append(libraries, fmt.Sprint("part", library))
		}
		m := g.module(fmt.Sprint("Unit", i), g.usesOf(i), linesEach, "module")
		g.addModule(fmt.Sprintf("part%d/unit%d.ml", library, i), "module", m, i%2 == 0)
		all = append(all, reference(i, -1))
	}
	g.addModule(Leaf, "leaf", g.module("Leaf", all[len(all)-1:], linesEach, "leaf"), false)
	g.files[Main] = g.expand("main.ml", all)
	const stanza = "(executable\n (name main)\n (modes byte)\n (flags (:standard -w -a -open Part0))\n (libraries %s))\n"
	g.files["bin/dune"] = fmt.Sprintf(stanza, strings.Join(libraries, " "))
	return g.files
}

// addLibrary writes the dune file of the library that follows the earlier ones.
func (g *generator) addLibrary(earlier []string) {
	name, open := fmt.Sprint("part", len(earlier)), ""
	if len(earlier) > 0 {
		open = " -open Part0"
	}
	const stanza = "(library\n (name %s)\n (modes byte)\n (flags (:standard -w -a%s))\n (libraries %s))\n"
	g.files[name+"/dune"] = fmt.Sprintf(stanza, name, open, strings.Join(earlier, " "))
}

// reference returns the name of an ordinary module, as it is written in a library.
func reference(module, fromLibrary int) string {
	library := module / modulesPerLibrary
	if library == fromLibrary {
		return fmt.Sprint("Unit", module)
	}
	return fmt.Sprintf("Part%d.Unit%d", library, module)
}

// usesOf chooses the earlier modules that an ordinary module calls.
func (g *generator) usesOf(module int) []string {
	if module == 0 {
		return []string{"Common"}
	}
	library := module / modulesPerLibrary
	uses := []string{reference(module-1, library)}
	for len(uses) < usesPerModule {
		uses = append(uses, reference(g.random.IntN(module), library))
	}
	return uses
}

// module chooses features until the implementation, made with a template, has about that many lines.
func (g *generator) module(name string, uses []string, lines int, frame string) module {
	const halfFeature = 25
	m := module{Name: name, Uses: uses}
	for written := strings.Count(g.expand(frame+".ml", m), "\n"); written+halfFeature < lines; {
		f := feature{Kind: features[g.random.IntN(len(features))], N: len(m.Features), Seed: 2 + g.random.IntN(90)}
		if len(uses) > 0 {
			f.Other = uses[f.N%len(uses)] + "."
		}
		m.Features = append(m.Features, f)
		written += strings.Count(g.expand(f.Kind+".ml", f), "\n") + 1
	}
	return m
}

// addModule writes a module's implementation, and perhaps its interface.
func (g *generator) addModule(path, frame string, m module, hasInterface bool) {
	g.files[path] = g.expand(frame+".ml", m) + g.expandFeatures(m, ".ml") + g.expand("checksum.ml", m)
	if hasInterface {
		g.files[path+"i"] = g.expand("module.mli", m) + g.expandFeatures(m, ".mli")
	}
}

func (g *generator) expandFeatures(m module, extension string) string {
	var text strings.Builder
	for _, f := range m.Features {
		text.WriteString(g.expand(f.Kind+extension, f))
	}
	return text.String()
}

func (g *generator) expand(name string, data any) string {
	var text strings.Builder
	err := g.templates.ExecuteTemplate(&text, name+".tmpl", data)
	if err != nil {
		panic("BUG: " + err.Error())
	}
	return text.String()
}
