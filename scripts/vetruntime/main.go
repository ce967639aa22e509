// Vetruntime type-checks Lathe's package runtime, which the go command cannot: it imports
// GOROOT's internal packages. Of files with the same name, the one in the first folder counts.
package main

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

var (
	positions = token.NewFileSet()
	failed    bool
)

func report(problem error) {
	scanner.PrintError(os.Stderr, problem)
	failed = true
}

func main() {
	files := parseFolders(os.Args[1:])
	if !failed {
		checkImports(files)
		config := types.Config{
			Importer: importer.ForCompiler(positions, "source", nil),
			Sizes:    types.SizesFor("gc", build.Default.GOARCH),
			Error:    report,
		}
		config.Check("runtime", positions, files, nil)
	}
	if failed {
		os.Exit(1)
	}
}

func parseFolders(folders []string) []*ast.File {
	var files []*ast.File
	seen := map[string]bool{}
	for _, folder := range folders {
		found, err := build.ImportDir(folder, 0)
		if err != nil {
			report(err)
			continue
		}
		for _, name := range found.GoFiles {
			if seen[name] {
				continue
			}
			seen[name] = true
			file, err := parser.ParseFile(positions, filepath.Join(folder, name), nil, parser.SkipObjectResolution)
			if err != nil {
				report(err)
				continue
			}
			files = append(files, file)
		}
	}
	return files
}

// checkImports reports imports that gc's runtime lacks, as the go command builds only those.
func checkImports(files []*ast.File) {
	stock, err := build.Import("runtime", "", 0)
	if err != nil {
		report(err)
		return
	}
	for _, file := range files {
		for _, spec := range file.Imports {
			if path, _ := strconv.Unquote(spec.Path.Value); !slices.Contains(stock.Imports, path) {
				report(fmt.Errorf("%s: gc's runtime does not import %s", positions.Position(spec.Pos()), path))
			}
		}
	}
}
