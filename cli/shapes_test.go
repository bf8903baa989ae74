package cli_test

import (
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/cli"
	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

func each(n int, item func(i int) string) []string {
	items := make([]string, n)
	for i := range items {
		items[i] = item(i + 1)
	}
	return items
}

func words(n int) testkit.Files { return sample.Cut(strings.Repeat("[ab] ", n)) }

// shapes are sources of size n that tempt an algorithm into quadratic time.
var shapes = map[string]func(n int) []testkit.Files{
	"one word": func(n int) []testkit.Files {
		return []testkit.Files{words(n), sample.Cut(strings.Repeat("[a][b] ", n))}
	},
	"markables over all": func(n int) []testkit.Files {
		a := words(n)
		a["d.np.xml"] = sample.List("mark", "np", "d.tok.xml", each(n, func(i int) string {
			return sample.Mark(fmt.Sprint("m", i), sample.Range("t1", fmt.Sprint("t", n)))
		})...)
		return []testkit.Files{a, words(n)}
	},
	"empty tokens": func(n int) []testkit.Files {
		return []testkit.Files{
			sample.Cut("[a]" + strings.Repeat("[]", n) + "[b]"), sample.Cut("[a]" + strings.Repeat("[]", n/2) + "[b]"),
		}
	},
	"a token over all": func(n int) []testkit.Files {
		return []testkit.Files{words(n), sample.Cut("[" + strings.Repeat("ab ", n) + "]")}
	},
	"a privileged token over all": func(n int) []testkit.Files {
		return []testkit.Files{sample.Cut("[" + strings.Repeat("ab ", n) + "]"), words(n)}
	},
	"a deep tree": func(n int) []testkit.Files {
		a := words(n)
		a["d.const.xml"] = sample.List("struct", "const", "", each(n, func(i int) string {
			return sample.Struct(fmt.Sprint("s", i),
				[]string{fmt.Sprint("d.tok.xml#t", i), fmt.Sprint("#s", i+1)}[:min(2, n-i+1)]...)
		})...)
		return []testkit.Files{a, a}
	},
	"many sources": func(n int) []testkit.Files { return slices.Repeat([]testkit.Files{words(1000)}, max(2, n/1000)) },
}

// commands returns the arguments of each command on some sources. They write to out.
func commands(t testing.TB, sources []testkit.Files) (all map[string][]string, out string) {
	t.Helper()
	var inputs []string
	for i, files := range sources {
		inputs = append(inputs, fmt.Sprintf("s%d=%s", i, files.Write(t, t.TempDir())))
	}
	project, out := merged(t, inputs...), t.TempDir()+"/out"
	all = map[string][]string{
		"merge":     append([]string{"merge", "-o", out}, inputs...),
		"refine":    {"merge", project, "more=" + sources[0].Write(t, t.TempDir()), "-o", out},
		"split":     {"split", project, "-o", out},
		"layer":     {"split", project, "--layer", "merged.tok.xml", "-o", out},
		"integrate": {"integrate", project, "-o", out},
		"verify":    {"verify", project},
		"compare":   {"compare", project},
		"query":     {"query", project, "s0:pos _o_ s1:pos . tok", "--count"},
	}
	for _, format := range strings.Fields("tsv html conllu ptb tiger inline tupp") {
		all[format] = []string{"export", project, "--to", format, "-o", out}
	}
	return all, out
}

func TestEveryCommandTakesEveryShape(t *testing.T) {
	for _, shape := range shapes {
		all, out := commands(t, shape(100))
		for _, args := range all {
			run(t, args...)
			testkit.Check(t, os.RemoveAll(out))
		}
	}
}

// BenchmarkShapes has each command at two sizes. The larger should take about ten times as long.
func BenchmarkShapes(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		for _, n := range []int{5_000, 50_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				all, out := commands(b, shapes[name](n))
				for command, args := range all {
					b.Run(command, func(b *testing.B) {
						for b.Loop() {
							testkit.Equal(b, "the exit code", cli.Run(b.Context(), args, io.Discard, io.Discard), 0)
							testkit.Check(b, os.RemoveAll(out))
						}
					})
				}
			})
		}
	}
}
