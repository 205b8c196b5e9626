package weave

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// ScopeOf adds signature items that give names the meanings that they have after some headers, as
// far as those only open other units or give them short names. The items declare nothing.
func (t *Template) ScopeOf(headers []source.Span) {
	own := map[string]bool{} // the modules that the headers define, which a signature cannot see
	isVisible := func(module syntax.ModuleExpr) bool {
		path, isPath := module.(*syntax.ModulePath)
		if !isPath {
			return false
		}
		root := path.Name
		for root.Qualifier != nil {
			root = root.Qualifier
		}
		return !own[root.Name]
	}
	for _, header := range headers {
		alone := NewTemplate(header.File)
		alone.Copy(header)
		for _, item := range alone.Implementation() {
			switch item := item.(type) {
			case *syntax.ItemOpen:
				if isVisible(item.Module) {
					t.Printf(header, " open! ")
					t.Copy(item.Module.(*syntax.ModulePath).Name.Span)
				}
			case *syntax.ItemModule:
				own[item.Name.Text] = !isVisible(item.Module)
				if !own[item.Name.Text] && item.Name.Text != "_" {
					t.Printf(header, " module %s := ", item.Name.Text)
					t.Copy(item.Module.(*syntax.ModulePath).Name.Span)
				}
			case *syntax.ItemRecModules:
				for _, module := range item.Modules {
					own[module.Name.Text] = true
				}
			}
		}
	}
}
