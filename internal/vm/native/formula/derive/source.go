package main

// This file reads libm's source, and checks that it means the same on every processor.

import (
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A source is a package, with its types.
type source struct {
	types.Info
	positions *token.FileSet
	files     []*ast.File
	functions map[types.Object]*ast.FuncDecl
}

func load(folder string) (*source, error) {
	s := &source{positions: token.NewFileSet(), functions: map[types.Object]*ast.FuncDecl{}}
	paths, err := filepath.Glob(filepath.Join(folder, "*.go"))
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(s.positions, path, nil, 0)
		if err != nil {
			return nil, err
		}
		s.files = append(s.files, file)
	}

	s.Types = map[ast.Expr]types.TypeAndValue{}
	s.Defs = map[*ast.Ident]types.Object{}
	s.Uses = map[*ast.Ident]types.Object{}
	s.Selections = map[*ast.SelectorExpr]*types.Selection{}
	config := types.Config{Importer: importer.ForCompiler(s.positions, "gc", openExportData)}
	if _, err := config.Check("libm", s.positions, s.files, &s.Info); err != nil {
		return nil, err
	}
	for function := range s.declarations {
		s.functions[s.Defs[function.Name]] = function
	}
	return s, s.checkProducts()
}

// openExportData asks the go command for the types of a package.
func openExportData(path string) (io.ReadCloser, error) {
	file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
	if err != nil {
		return nil, err
	}
	return os.Open(strings.TrimSpace(string(file)))
}

func (s *source) declarations(yield func(*ast.FuncDecl) bool) {
	for _, file := range s.files {
		for _, declaration := range file.Decls {
			function, isFunction := declaration.(*ast.FuncDecl)
			if isFunction && !yield(function) {
				return
			}
		}
	}
}

// floatFunctions lists the exported functions that return a float.
func (s *source) floatFunctions() (found []*ast.FuncDecl) {
	for function := range s.declarations {
		if function.Name.IsExported() && s.isFloat(function.Type.Results.List[0].Type) {
			found = append(found, function)
		}
	}
	return found
}

func (s *source) basicInfo(e ast.Expr) types.BasicInfo {
	if basic, isBasic := s.TypeOf(e).(*types.Basic); isBasic {
		return basic.Info()
	}
	return 0
}

func (s *source) isFloat(e ast.Expr) bool    { return s.basicInfo(e)&types.IsFloat != 0 }
func (s *source) isUnsigned(e ast.Expr) bool { return s.basicInfo(e)&types.IsUnsigned != 0 }

func (s *source) errorAt(at ast.Node, message string) error {
	return fmt.Errorf("%v: %s", s.positions.Position(at.Pos()), message)
}

// checkProducts refuses a product of floats that is not at once converted. Go's
// specification lets a compiler fuse any other with a later sum, even across statements.
func (s *source) checkProducts() error {
	var all error
	converted := map[ast.Expr]bool{}
	for _, file := range s.files {
		for node := range ast.Preorder(file) {
			mayFuse := false
			switch n := node.(type) {
			case *ast.CallExpr:
				if s.Types[n.Fun].IsType() {
					converted[n.Args[0]] = true
				}
			case *ast.BinaryExpr:
				isConstant := s.Types[n].Value != nil
				isFloatProduct := n.Op == token.MUL && s.isFloat(n)
				mayFuse = isFloatProduct && !isConstant && !converted[n]
			case *ast.AssignStmt:
				mayFuse = n.Tok == token.MUL_ASSIGN && s.isFloat(n.Lhs[0])
			}
			if mayFuse {
				all = errors.Join(all, s.errorAt(node, "this product may be fused with a sum: write float64(a*b)"))
			}
		}
	}
	return all
}
