package revise_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/merge"
)

// Package update tests the steps of an update together.

func TestTheOrderOfLabels(t *testing.T) {
	isDerived := func(label string) bool { return strings.HasPrefix(label, "v") }
	for _, c := range [][4]string{ // the earlier ones, the dropped, the given, and the result
		{"a b", "", "c b", "a b c"},
		{"a b", "a", "a", "a b"},
		{"a b vote", "a", "c d", "b c d vote"},
		{"a vote b", "", "c", "a vote b c"},
		{"a vote", "vote", "vote c", "a vote c"},
	} {
		got, err := revise.Labels(strings.Fields(c[0]), strings.Fields(c[1]), strings.Fields(c[2]), isDerived)
		testkit.Check(t, err)
		testkit.Equal(t, strings.Join(c[:3], "/"), got, strings.Fields(c[3]))
	}
	_, err := revise.Labels([]string{"a", "vote"}, []string{"a"}, nil, isDerived)
	testkit.Fails(t, err, "without a source")
}

func differences(t *testing.T, before, now string) revise.Differences {
	t.Helper()
	var sources []merge.Source
	for _, file := range [][2]string{{revise.OldLabel, before}, {revise.NewLabel, now}} {
		doc, err := codec.Read(file[1], codec.Options{Name: "file"})
		testkit.Check(t, err)
		sources = append(sources, merge.Source{Label: file[0], Document: public.Document(doc)})
	}
	merged, err := merge.Merge(sources, merge.Options{})
	testkit.Check(t, err)
	g, err := graph.New(public.Stored(merged.Document), graph.Plain{})
	testkit.Check(t, err)
	return revise.Compare(g)
}

func TestWhatCountsAsADifference(t *testing.T) {
	const parse = "1\tAda\tAda\tPROPN\t_\t_\t2\tnsubj\t_\t_\n2\tsaw\tsee\tVERB\t_\t_\t0\troot\t_\t_\n" +
		"3\tmoths\tmoth\tNOUN\t_\t_\t2\tobj\t_\t_\n\n"
	const spans = `{"text":"Ada saw Bob","label":[[0,3,"PER"]]}` + "\n"
	for name, c := range map[string]struct {
		before, old, replacement string
		want                     revise.Differences
	}{
		"nothing":           {parse, "", "", revise.Differences{}},
		"two values":        {parse, "see\tVERB", "saw\tNOUN", revise.Differences{Values: 2}},
		"a head":            {parse, "2\tobj", "1\tobj", revise.Differences{Values: 1}},
		"a spelling":        {parse, "moths\tmoth", "Moths\tMoth", revise.Differences{Tokens: 1, TokensGone: 1}},
		"a span's class":    {spans, "PER", "ORG", revise.Differences{Values: 1}},
		"a span that moves": {spans, "0,3", "8,10", revise.Differences{Values: 2}},
	} {
		testkit.Equal(t, name, differences(t, c.before, strings.Replace(c.before, c.old, c.replacement, 1)), c.want)
	}
}
