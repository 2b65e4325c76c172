// Package internal_test holds the folders to the flow that docs/architecture.md draws.
package internal_test

import (
	"go/build"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"beamwind/internal/testenv"
)

const (
	module = "beamwind/"
	root   = ".."
)

// forbidden lists what each package must not import, even through others. A name
// that ends in "/" stands for a package and all below it. Tests may import anything.
var forbidden = map[string][]string{
	"nmea":     {"advisor/", "model/", "store", "internal/link", "internal/input/", "internal/engine/", "internal/config/"},
	"model/":   {"advisor/", "nmea", "store", "internal/"},
	"store":    {"advisor/", "model/", "nmea", "internal/"},
	"advisor/": {"store", "internal/link", "internal/input/", "internal/engine", "internal/output/"},

	"internal/link":   {"advisor/", "model/", "nmea", "internal/"},
	"internal/input/": {"advisor/", "model/"},
	"internal/engine": {"store", "internal/link", "internal/input/", "internal/output/"},
	// Package config imports the inputs, the engine and the outputs, so they cannot import it.
	"internal/output/":          {"internal/config/", "internal/history/"},
	"internal/history":          {"internal/config/", "internal/output/"},
	"internal/history/recorder": {"internal/config/", "internal/output/", "internal/history/playback"},
	"internal/history/playback": {"internal/history/recorder", "internal/review/", "internal/daemon"},
	"internal/config/":          {"internal/history/", "internal/review/", "internal/tools/"},
	"internal/daemon":           {"internal/history/playback", "internal/review/", "internal/tools/"},
	"internal/review/summary":   {"internal/link", "internal/output/", "internal/history/"},
	"internal/review/report":    {"internal/link", "internal/output/", "internal/history/"},
}

func matches(pattern, pkg string) bool {
	return pkg == pattern || strings.HasSuffix(pattern, "/") && strings.HasPrefix(pkg+"/", pattern)
}

// packages returns the project's packages by their folders.
func packages(t *testing.T) map[string]*build.Package {
	all := make(map[string]*build.Package)
	testenv.Check(t, fs.WalkDir(os.DirFS(root), ".", func(dir string, d fs.DirEntry, err error) error {
		if err != nil || !d.IsDir() || dir == "." {
			return err
		}
		if d.Name() == "testdata" || strings.HasPrefix(d.Name(), ".") {
			return fs.SkipDir
		}
		if pkg, err := build.ImportDir(filepath.Join(root, dir), 0); err == nil {
			all[dir] = pkg
		}
		return nil
	}))
	return all
}

// routes returns every package of the project that from depends on, with a chain of imports to it.
func routes(all map[string]*build.Package, from string) map[string]string {
	found := make(map[string]string)
	var follow func(dir, chain string)
	follow = func(dir, chain string) {
		for _, path := range all[dir].Imports {
			if next, ours := strings.CutPrefix(path, module); ours && found[next] == "" {
				found[next] = chain + " → " + next
				follow(next, found[next])
			}
		}
	}
	follow(from, from)
	return found
}

func TestImportsFollowTheFlow(t *testing.T) {
	all := packages(t)
	for pattern, banned := range forbidden {
		checked := 0
		for dir := range all {
			if !matches(pattern, dir) {
				continue
			}
			checked++
			for to, chain := range routes(all, dir) {
				if slices.ContainsFunc(banned, func(b string) bool { return matches(b, to) }) {
					t.Errorf("forbidden import: %s", chain)
				}
			}
		}
		if checked == 0 {
			t.Errorf("there is no package %s", pattern)
		}
	}
}

func TestOneFileUsesTheUnstableTOMLParser(t *testing.T) {
	var files []string
	for _, pkg := range packages(t) {
		for _, at := range pkg.ImportPos["github.com/pelletier/go-toml/v2/unstable"] {
			files = append(files, at.Filename)
		}
	}
	if len(files) != 1 {
		t.Errorf("it is imported by %q, want one file", files)
	}
}

func TestInternalHasOnlyTheFoldersOfTheManual(t *testing.T) {
	manual := string(testenv.Must(os.ReadFile(filepath.Join(root, "docs", "architecture.md"))))
	for _, entry := range testenv.Must(os.ReadDir(".")) {
		if entry.IsDir() && !strings.Contains(manual, "`internal/"+entry.Name()+"`") {
			t.Errorf("docs/architecture.md does not name internal/%s", entry.Name())
		}
	}
}

// An import of a later stage is then a cycle, which does not compile.
func TestEachStageOfTheAdvisorImportsTheOneBeforeIt(t *testing.T) {
	const folder = "advisor/internal/"
	all := packages(t)
	stages := []string{"sensors", "lookout", "situation", "stability", "steering", "port", "plan"}
	for i, stage := range stages[1:] {
		if !slices.Contains(all[folder+stage].Imports, module+folder+stages[i]) {
			t.Errorf("%s does not import %s", stage, stages[i])
		}
	}
}
