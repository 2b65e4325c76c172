package internal_test

import (
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"beamwind/internal/testenv"
)

// compilesAtOnce lists the functions that compile a regular expression when they are called.
var compilesAtOnce = []string{
	"regexp.Compile", "regexp.CompilePOSIX", "regexp.MustCompile", "regexp.MustCompilePOSIX",
	"regexp.Match", "regexp.MatchReader", "regexp.MatchString",
}

// source is the parsed files of one package, without its tests.
type source struct {
	dir       string
	positions *token.FileSet
	files     []*ast.File
}

// programSources parses every package of the project that the program imports.
func programSources(t *testing.T) []source {
	const program = "cmd/beamwind"
	all := packages(t)
	imported := routes(all, program)
	var sources []source
	for dir, pkg := range all {
		if dir != program && imported[dir] == "" {
			continue
		}
		s := source{dir: dir, positions: token.NewFileSet()}
		for _, name := range pkg.GoFiles {
			file, err := parser.ParseFile(s.positions, filepath.Join(root, dir, name), nil, parser.SkipObjectResolution)
			testenv.Check(t, err)
			s.files = append(s.files, file)
		}
		sources = append(sources, s)
	}
	return sources
}

// eachCall gives visit every call, with the function's name as it is written.
// If visit returns false, the calls inside that call are skipped.
func (s source) eachCall(visit func(name string, call *ast.CallExpr) bool) {
	for _, file := range s.files {
		ast.Inspect(file, func(node ast.Node) bool {
			call, isCall := node.(*ast.CallExpr)
			return !isCall || visit(types.ExprString(call.Fun), call)
		})
	}
}

// constantText returns the value of a string expression that uses only the package's own constants.
func (s source) constantText(expr ast.Expr) (text string, ok bool) {
	// The imports are not loaded. That causes errors, but none in such an expression.
	config := types.Config{Error: func(error) {}, IgnoreFuncBodies: true}
	pkg, _ := config.Check(s.dir, s.positions, s.files, nil)
	result, err := types.Eval(s.positions, pkg, token.NoPos, types.ExprString(expr))
	if err != nil || result.Value == nil {
		return "", false
	}
	return constant.StringVal(result.Value), true
}

// A call inside a function is refused too, because a package-level variable may call that function.
func TestRegularExpressionsAreCompiledAtFirstUse(t *testing.T) {
	for _, s := range programSources(t) {
		s.eachCall(func(name string, call *ast.CallExpr) bool {
			if slices.Contains(compilesAtOnce, name) {
				t.Errorf("%s: use lazyregexp.New in place of %s", s.positions.Position(call.Pos()), name)
			}
			return name != "sync.OnceValue"
		})
	}
}

// Without this test, a wrong pattern would be found only at its first use, as a panic.
func TestEveryLazyPatternCompiles(t *testing.T) {
	checked := 0
	for _, s := range programSources(t) {
		s.eachCall(func(name string, call *ast.CallExpr) bool {
			if name != "lazyregexp.New" {
				return true
			}
			checked++
			position := s.positions.Position(call.Pos())
			pattern, ok := s.constantText(call.Args[0])
			if !ok {
				t.Errorf("%s: the pattern must be a literal, or made of the package's constants", position)
			}
			if _, err := regexp.Compile(pattern); err != nil {
				t.Errorf("%s: %v", position, err)
			}
			return false
		})
	}
	if checked == 0 {
		t.Error("no call of lazyregexp.New was found")
	}
}
