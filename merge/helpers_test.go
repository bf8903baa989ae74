package merge_test

import (
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/split"
)

// labelled returns documents as the sources a, b, c and so on. One that is merged uses up a letter
// for each of its sources.
func labelled(t testing.TB, documents ...testkit.Files) []merge.Source {
	t.Helper()
	var sources []merge.Source
	next := 'a'
	for _, files := range documents {
		source := merge.Source{Label: string(next), Document: files.Document(t)}
		next++
		if files["tokmerge.json"] != "" {
			view, err := source.Document.View(0)
			testkit.Check(t, err)
			source.Label = ""
			next += rune(len(view.Sources()) - 1)
		}
		sources = append(sources, source)
	}
	return sources
}

func merged(t testing.TB, options merge.Options, documents ...testkit.Files) testkit.Files {
	t.Helper()
	result, err := merge.Merge(labelled(t, documents...), options)
	testkit.Check(t, err)
	return testkit.FilesOf(t, result.Document)
}

// comesBack splits a project, from its bytes, and compares with the sources.
func comesBack(t testing.TB, project testkit.Files, sources ...testkit.Files) {
	t.Helper()
	result, err := split.Sources(project.Document(t))
	testkit.Check(t, err)
	var got []testkit.Files
	for _, source := range result.Sources {
		got = append(got, testkit.FilesOf(t, source.Document))
	}
	testkit.Equal(t, "the sources", got, sources)
}
