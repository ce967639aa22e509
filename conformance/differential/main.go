// Differential generates random Go programs, and checks that each computes the same under gc and
// under Lathe at -O0 and -O2. A program depends on its seed alone.
//
// Usage:
//
//	go run -C conformance/differential . [-first SEED] [-count N] [-keep FOLDER] LATHE
package main

import (
	"context"
	_ "embed"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// batchSize programs share one executable, which saves most of the time of building them.
const batchSize = 500

//go:embed prelude.go.txt
var prelude string

func main() {
	first := flag.Uint64("first", 1, "the first seed")
	count := flag.Uint64("count", 100, "the number of programs")
	keep := flag.String("keep", "", "write the sources to this folder, and leave them there")
	flag.Parse()
	if flag.NArg() != 1 {
		flag.Usage()
		os.Exit(2)
	}
	failed := 0
	for seed, end := *first, *first+*count; seed < end; seed += batchSize {
		differing, err := compareBatch(flag.Arg(0), *keep, seed, min(seed+batchSize, end))
		if err != nil {
			fmt.Fprintf(os.Stderr, "seeds from %d: %v\n", seed, err)
			os.Exit(1)
		}
		failed += differing
	}
	fmt.Printf("differential: %d passed, %d failed\n", int(*count)-failed, failed)
	if failed > 0 {
		os.Exit(1)
	}
}

// compareBatch returns the number of programs on which the compilers disagree.
func compareBatch(lathe, folder string, first, end uint64) (int, error) {
	if folder == "" {
		var err error
		if folder, err = os.MkdirTemp("", "differential"); err != nil {
			return 0, err
		}
		defer os.RemoveAll(folder)
	}
	if err := writeBatch(folder, first, end); err != nil {
		return 0, err
	}
	want, err := buildAndRun(folder, "go", "build")
	if err != nil {
		return 0, err
	}
	if len(want) != int(end-first) {
		return 0, fmt.Errorf("gc's executable printed %d results", len(want))
	}
	differing := map[int]bool{}
	for _, level := range []string{"-O0", "-O2"} {
		got, err := buildAndRun(folder, lathe, "build", level)
		if err != nil {
			return 0, err
		}
		for i := range want {
			if i >= len(got) || got[i] != want[i] {
				fmt.Printf("seed %d differs at %s\n", first+uint64(i), level)
				differing[i] = true
			}
		}
	}
	return len(differing), nil
}

func writeBatch(folder string, first, end uint64) error {
	files := map[string]string{"go.mod": "module generated\n\ngo 1.26\n", "prelude.go": prelude}
	entry := "package main\n\nfunc main() {\n"
	for seed := first; seed < end; seed++ {
		files[fmt.Sprintf("p%d.go", seed)] = generate(seed)
		entry += fmt.Sprintf("\trun(%d, p%dmain)\n", seed, seed)
	}
	files["main.go"] = entry + "}\n"
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			return err
		}
	}
	return nil
}

// buildAndRun returns the lines that the executable prints, one for each program.
func buildAndRun(folder string, build ...string) ([]string, error) {
	executable := filepath.Join(folder, "generated")
	if _, err := output(20*time.Minute, folder, append(build, "-o", executable, ".")...); err != nil {
		return nil, err
	}
	text, err := output(time.Minute, folder, executable)
	return strings.Split(strings.TrimSpace(text), "\n"), err
}

func output(limit time.Duration, folder string, command ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir = folder
	text, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, text)
	}
	return string(text), nil
}
