// Package promise holds the test that keeps the exported API as it was released.
package promise

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var add = flag.Bool("add", false, "add newly exported names to the list")

const root, listFile = "../..", "testdata/api.txt"

func TestTheAPIIsAsListed(t *testing.T) {
	text, err := os.ReadFile(listFile)
	require.NoError(t, err)
	listed := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	exported := exportedNames(t)
	for _, line := range listed {
		assert.True(t, slices.Contains(exported, line), "this was promised, and has changed or gone: %s", line)
	}
	if *add && !t.Failed() {
		require.NoError(t, os.WriteFile(listFile, []byte(strings.Join(exported, "\n")+"\n"), 0o600))
		return
	}
	for _, line := range exported {
		assert.True(t, slices.Contains(listed, line), "this is new; if users need it, run this test with -add: %s", line)
	}
}

// exportedNames returns a sorted line for each name that a user can reach.
func exportedNames(t *testing.T) (lines []string) {
	require.NoError(t, filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		// The work vector and the column are public through aliases.
		path = filepath.ToSlash(path)
		aliased := strings.HasSuffix(path, "/sparse/vector.go")
		if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") || strings.Contains(path, "/internal/") && !aliased {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil || file.Name.Name == "main" {
			return err
		}
		ast.FileExports(file)
		for _, declaration := range file.Decls {
			for _, line := range describe(declaration) {
				lines = append(lines, file.Name.Name+": "+line)
			}
		}
		return nil
	}))
	slices.Sort(lines)
	return lines
}

func describe(declaration ast.Decl) (lines []string) {
	if f, ok := declaration.(*ast.FuncDecl); ok {
		owner := ""
		if f.Recv != nil {
			if owner = types.ExprString(f.Recv.List[0].Type) + "."; !ast.IsExported(strings.TrimPrefix(owner, "*")) {
				return nil
			}
		}
		return []string{owner + f.Name.Name + " " + types.ExprString(f.Type)}
	}
	group := declaration.(*ast.GenDecl)
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				lines = append(lines, group.Tok.String()+" "+name.Name)
			}
		case *ast.TypeSpec:
			lines = append(lines, describeType(spec)...)
		}
	}
	return lines
}

// describeType gives a struct's fields a line each, since adding one breaks nothing.
func describeType(spec *ast.TypeSpec) []string {
	record, ok := spec.Type.(*ast.StructType)
	if !ok {
		return []string{"type " + spec.Name.Name + " " + types.ExprString(spec.Type)}
	}
	lines := []string{"type " + spec.Name.Name + " struct"}
	for _, field := range record.Fields.List {
		if field.Names == nil {
			lines = append(lines, spec.Name.Name+" embeds "+types.ExprString(field.Type))
		}
		for _, name := range field.Names {
			lines = append(lines, spec.Name.Name+"."+name.Name+" "+types.ExprString(field.Type))
		}
	}
	return lines
}
