// Package page writes a document as one HTML file that works offline.
//
// The comparison is plain HTML. The text is compact data, from which a script builds the grid as
// the reader comes near it; that is what lets a long document open at once.
package page

import (
	"bytes"
	"embed"
	"encoding/json"
	"fmt"
	"html/template"
	"net/url"
	"strings"

	"github.com/tokmerge/tokmerge/internal/compare"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// Generator is in the head of every page.
const Generator = `<meta name="generator" content="tokmerge">`

// IndexName is the name of a corpus's first page.
const IndexName = "index.html"

// shown is how many conflicts and confusions a page lists for each pair.
const shown = 8

var (
	//go:embed page.html
	files embed.FS
	//go:embed page.css
	style string
	//go:embed data.js
	dataScript string
	//go:embed trees.js
	treeScript string
	//go:embed grid.js
	gridScript string
	//go:embed controls.js
	controlScript string

	templates = template.Must(template.New("").Funcs(template.FuncMap{
		"percent": func(x float64) string { return fmt.Sprintf("%.1f%%", 100*x) },
		"scores":  compare.Pair.Titled,
		"main":    compare.MainFeatures,
		"style":   func() template.CSS { return template.CSS(style) },
		"script":  func() template.JS { return template.JS(dataScript + treeScript + gridScript + controlScript) },
	}).ParseFS(files, "page.html"))
)

// An Entry is a document's row in the index.
type Entry struct {
	Name, Link string
	Tokens     int
	Conflicts  int
	Tally      *compare.Tally
}

// FileName returns the name of a document's page within a corpus.
func FileName(document string) string {
	if name := document + ".html"; !strings.EqualFold(name, IndexName) {
		return name
	}
	return document + "_.html"
}

// A view is what the template of a page shows.
type view struct {
	Title, Index, Language string
	Report                 *compare.Report
	Metadata               [][2]string
	Matches                *Matches
	Data                   template.JS // JSON, in which "<" is escaped, so that no text can end its element
}

// metadataOf leaves out documents within the document, which are many and whose places would not show.
func metadataOf(g *graph.Graph) (rows [][2]string) {
	for i, c := range g.Containers() {
		for _, m := range c.Meta {
			if i == 0 || c.Level > 1 {
				rows = append(rows, [2]string{m.Title(c.Level), m.Value})
			}
		}
	}
	return rows
}

// Write returns the page of a document, its row for an index, and what the page does not show.
func Write(g *graph.Graph, name string, inCorpus bool) ([]byte, Entry, graph.Omitted, error) {
	entry := Entry{Name: name, Tokens: len(g.Tokens), Link: "./" + (&url.URL{Path: FileName(name)}).EscapedPath()}
	d, text := newDocument(g), newGrid()
	var data []byte
	err := parallel.Try(2, func(i int) (err error) {
		if i == 0 {
			entry.Tally, entry.Conflicts = compare.Count(g, name, compare.Options{}), conflictsIn(g)
			return nil
		}
		if len(d.sentences) > 0 {
			text.addExcerpt(d, terms.Run{Last: len(d.sentences) - 1}, "")
		}
		data, err = json.Marshal(text)
		return err
	})
	if err != nil {
		return nil, entry, nil, err
	}
	v := view{Title: name, Language: text.language, Report: entry.Tally.Report(shown), Metadata: metadataOf(g), Data: template.JS(data)}
	if inCorpus {
		v.Index = strings.Repeat("../", strings.Count(name, "/")) + IndexName
	}
	var b bytes.Buffer
	err = templates.ExecuteTemplate(&b, "document", v)
	return b.Bytes(), entry, d.omitted(), err
}

func conflictsIn(g *graph.Graph) int {
	lists := make([][]terms.Run, len(g.Sources))
	for i, s := range g.Sources {
		lists[i] = g.Extents(s.Tokens)
	}
	return terms.Conflicts(len(g.Terms), lists, g.Labels())
}

// Index returns the first page of a corpus.
func Index(title string, entries []Entry, all *compare.Tally) ([]byte, error) {
	var b bytes.Buffer
	err := templates.ExecuteTemplate(&b, "index", struct {
		Title   string
		Report  *compare.Report
		Entries []Entry
	}{title, all.Report(shown), entries})
	return b.Bytes(), err
}
