package sparse_test

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// documentedType returns what go doc knows of a type in the package in dir.
func documentedType(t *testing.T, dir, name string) *doc.Type {
	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	require.NoError(t, err)
	positions := token.NewFileSet()
	var files []*ast.File
	for _, path := range paths {
		file, err := parser.ParseFile(positions, path, nil, parser.ParseComments)
		require.NoError(t, err)
		files = append(files, file)
	}
	pkg, err := doc.NewFromFiles(positions, files, dir)
	require.NoError(t, err)
	for _, documented := range pkg.Types {
		if documented.Name == name {
			return documented
		}
	}
	require.FailNow(t, "no such type", "%s in %s", name, dir)
	return nil
}

// go doc shows no members for an alias, so the alias's comment has to.
func TestPublicAliasesListEveryMember(t *testing.T) {
	for _, name := range []string{"Vector", "Column"} {
		original := documentedType(t, ".", name)
		var members []string
		for _, field := range original.Decl.Specs[0].(*ast.TypeSpec).Type.(*ast.StructType).Fields.List {
			for _, id := range field.Names {
				members = append(members, id.Name+" "+types.ExprString(field.Type))
			}
		}
		for _, method := range original.Methods {
			members = append(members, "- "+method.Name+strings.TrimPrefix(types.ExprString(method.Decl.Type), "func")+" ")
		}
		for _, dir := range []string{"../../../partition", "../../../twocomp"} {
			comment := documentedType(t, dir, name).Doc
			for _, member := range members {
				assert.Contains(t, comment, member, "%s in %s", name, dir)
			}
			assert.Equal(t, len(original.Methods), strings.Count(comment, "  - "), "%s in %s", name, dir)
		}
	}
}
