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
	//go:embed page.js
	script string

	templates = template.Must(template.New("").Funcs(template.FuncMap{
		"percent": func(x float64) string { return fmt.Sprintf("%.1f%%", 100*x) },
		"style":   func() template.CSS { return template.CSS(style) },
		"script":  func() template.JS { return template.JS(script) },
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

// Write returns the page of a document, its row for an index, and what the page does not show.
func Write(g *graph.Graph, document string, inCorpus bool) ([]byte, Entry, graph.Omitted, error) {
	g.ResolveAll()
	entry := Entry{Name: document, Tokens: len(g.Tokens), Link: "./" + (&url.URL{Path: FileName(document)}).EscapedPath()}
	var text *grid
	var omitted graph.Omitted
	var data []byte
	err := parallel.Try(2, func(i int) (err error) {
		if i == 0 {
			entry.Tally = compare.Count(g, document, compare.Options{})
			return nil
		}
		text, omitted = newGrid(g)
		data, err = json.Marshal(text) // which escapes "<", so the text cannot end its element
		return err
	})
	if err != nil {
		return nil, entry, nil, err
	}
	entry.Conflicts = text.conflicts
	index := ""
	if inCorpus {
		index = strings.Repeat("../", strings.Count(document, "/")) + IndexName
	}
	var b bytes.Buffer
	err = templates.ExecuteTemplate(&b, "document", struct {
		Title, Index, Language string
		Report                 *compare.Report
		Data                   template.JS
	}{document, index, text.language, entry.Tally.Report(shown), template.JS(data)})
	return b.Bytes(), entry, omitted, err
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
