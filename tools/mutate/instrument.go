package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"slices"
)

// rejecters are the functions whose calls are the checks.
var rejecters = []string{"Reject", "exact.Reject", "fail", "limit"}

// A check is a call that rejects, or one alternative of the condition that
// guards such a call.
type check struct {
	position token.Position
	text     string
}

// instrument returns a Go file in which the run-time call enabled(n) guards
// check number n. It appends the file's checks to the list.
func instrument(path string, checks *[]check) ([]byte, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, source, 0)
	if err != nil {
		return nil, err
	}
	type insertion struct {
		offset int
		text   string
	}
	var insertions []insertion
	wrap := func(node ast.Node, before, after string) {
		start, end := files.Position(node.Pos()), files.Position(node.End())
		insertions = append(insertions, insertion{start.Offset, before}, insertion{end.Offset, after})
		*checks = append(*checks, check{start, string(source[start.Offset:end.Offset])})
	}
	ast.Inspect(file, func(node ast.Node) bool {
		if s, ok := node.(*ast.IfStmt); ok && len(s.Body.List) == 1 && s.Else == nil && rejects(s.Body.List[0]) {
			for _, condition := range alternatives(s.Cond) {
				wrap(condition, "(", fmt.Sprintf(") && enabled(%d)", len(*checks)))
			}
			return false
		}
		if rejects(node) {
			wrap(node, fmt.Sprintf("if enabled(%d) { ", len(*checks)), " }")
		}
		return true
	})
	slices.SortStableFunc(insertions, func(a, b insertion) int { return cmp.Compare(b.offset, a.offset) })
	for _, i := range insertions {
		source = slices.Insert(source, i.offset, []byte(i.text)...)
	}
	return source, nil
}

func rejects(node ast.Node) bool {
	if s, ok := node.(*ast.ExprStmt); ok {
		if call, ok := s.X.(*ast.CallExpr); ok {
			return slices.Contains(rejecters, types.ExprString(call.Fun))
		}
	}
	return false
}

// alternatives splits a || b || … into its terms.
func alternatives(e ast.Expr) []ast.Expr {
	if or, ok := e.(*ast.BinaryExpr); ok && or.Op == token.LOR {
		return append(alternatives(or.X), alternatives(or.Y)...)
	}
	return []ast.Expr{e}
}

// switchboard is the file that defines enabled, for the package named by %s.
const switchboard = `package %s

import (
	"os"
	"strconv"
)

var disabledCheck, _ = strconv.Atoi(os.Getenv("TWOCOVER_DISABLED_CHECK"))

func enabled(check int) bool { return check != disabledCheck }
`
