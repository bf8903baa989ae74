package aql_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/format"
	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/merge"
)

func TestWordsInsideATokenAreWords(t *testing.T) {
	treebank := func(first, second string) string {
		const rest = "\t_\t_\t_\t_\n"
		return "1\tgeht\t_\tVERB\t_\t_\t0\troot\t_\t_\n2-3\tzum\t_\t_\t_\t_" + rest +
			"2\t" + first + "\t_\tADP\t_\t_\t4\tcase\t_\t_\n3\t" + second + "\t_\tDET\t_\t_\t4\tdet\t_\t_\n" +
			"4\tZoo\t_\tNOUN\t_\t_\t1\tobl\t_\t_\n"
	}
	var sources []merge.Source
	for _, s := range [][2]string{
		{"a", treebank("zu", "dem")}, {"same", treebank("Zu", "dem")}, {"other", treebank("zu", "der")},
		{"whole", "geht\tVVFIN\nzum\tAPPRART\nZoo\tNN\n"}, {"pieces", "geht\tX\nz\tX\n##um\tX\nZoo\tX\n"},
	} {
		doc, err := format.Read(strings.NewReader(s[1]), format.Options{})
		testkit.Check(t, err)
		sources = append(sources, merge.Source{Label: s[0], Document: doc})
	}
	for tokens, counts := range map[string]map[string]int{
		"a": {
			`"dem"`: 1, `"zum"`: 0, `other:tok="der"`: 1, `"zu" . "dem" . "Zoo"`: 1, `"dem" . "zu"`: 0,
			`tok ->dep tok`:        3,
			`a:upos _=_ same:upos`: 4, `a:upos _=_ same:upos & #1 != #2`: 0, `a:upos _=_ other:upos`: 3,
			`whole:pos="APPRART" _i_ tok`: 2, `"geht" .2 "dem"`: 1,
		},
		"whole": {`"zum"`: 1, `"dem"`: 0, `a:tok="dem"`: 1, `a:upos="ADP" . a:upos="DET"`: 1, `"Zoo" ->dep "zum"`: 1},
	} {
		result, err := merge.Merge(sources, merge.Options{Tokens: tokens})
		testkit.Check(t, err)
		g := resolved(t, testkit.FilesOf(t, result.Document))
		for text, want := range counts {
			testkit.Equal(t, "on "+tokens+", "+text, len(matches(t, g, text)), want)
		}
	}
}
