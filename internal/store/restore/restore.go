// Package restore writes a tool's file again from the layers that were made of it.
//
// FROZEN: every stored project names the writer that it needs, and holds only the differences from
// what that writer makes. A writer here must therefore never write other bytes for the same layers,
// not even to mend a fault. Add a writer under a new name, and have the reader ask for that. The
// projects in testdata/format* hold the writers, and the parts of sourceview that they use, to this.
package restore

import (
	"fmt"
	"slices"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/restore/sourceview"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
)

// The names of the writers.
const (
	Brackets1  = "ptb/1"
	Brackets2  = "ptb/2"
	Brat1      = "brat/1"
	Columns2   = "columns/2"
	CoNLLU1    = "conllu/1"
	CoNLLU2    = "conllu/2"
	InlineXML1 = "xml/1"
	JSON1      = "json/1"
	JSON2      = "json/2"
	Lines1     = "lines/1"
	Lines2     = "lines/2"
	Tiger1     = "tiger/1"
	Tiger2     = "tiger/2"
	Tiger3     = "tiger/3" // It writes as Tiger2 does, and tells the reader that traces are empty tokens.
	Tupp1      = "tupp/1"
	Tupp2      = "tupp/2"
	WebAnno1   = "webanno/1"
)

type writer struct {
	write func(*sourceview.Reader) string
	// byLine says that the format has an item a line. A few patches then give the same bytes.
	byLine bool
}

var writers = map[string]writer{
	Brackets1:   {write: writeBrackets},
	"columns/1": {write: writeColumns, byLine: true},
	CoNLLU1:     {write: writeCoNLLU, byLine: true},
	"slash/1":   {write: writeSlashes, byLine: true},
	Brat1:       {write: writeBrat, byLine: true},
	Columns2:    {write: writeTable, byLine: true},
	CoNLLU2:     {write: writeCoNLLUPlus, byLine: true},
	Lines1:      {write: writeLines, byLine: true},
	Lines2:      {write: writeFactors, byLine: true},
	WebAnno1:    {write: writeWebAnno, byLine: true},
	InlineXML1:  {write: writeInlineXML},
	JSON1:       {write: writeJSON},
	JSON2:       {write: writeJSON},
	Tiger1:      {write: writeTiger},
	Tupp1:       {write: writeTupp},
	Brackets2:   {write: writeBracketsWithHead},
	Tiger2:      {write: writeTigerWhole},
	Tupp2:       {write: writeTuppWhole},
	JSON3:       {write: writeNestedJSON},
	WebAnno2:    {write: writeWebAnnoEscaped, byLine: true},
	Brackets3:   {write: writeAnnotatedBrackets},
	PubTator1:   {write: writePubTator, byLine: true},
	Tiger3:      {write: writeTigerWhole},
	InlineXML2:  {write: writeRespacedXML},
	CoNLLU3:     {write: writeCoNLLURelative, byLine: true},
	Brat2:       {write: writeBratSpaced, byLine: true},
	Tagged1:     {write: writeTagged, byLine: true},
}

// Record returns what File needs besides the layers, for a document that was made of a tool's file
// and has its tokens in their final places. It also counts what will not come back.
func Record(doc *standoff.Document) (*spelling.Record, analysis.Omitted, error) {
	record := doc.Origin().Record
	plain, omitted, err := write(doc, &record)
	if err != nil {
		return nil, nil, err
	}
	if writers[record.Writer].byLine {
		record.Lines = spelling.Compare(plain, doc.Origin().Content, record.Style.Separator)
		return &record, omitted, nil
	}
	record.Dropped = Dropped(record.Format, doc.Origin().Content, plain)
	if d := record.Dropped; d != nil {
		d.Line += record.Fence.LinesAbove()
		omitted["parts that no layer holds, such as "+d.First] = d.Count
	}
	data, err := record.Encode(plain)
	record.Restored = spelling.Digest(data)
	return &record, omitted, err
}

// File returns the file that a source's document was made of, with any edits since. It also counts
// what the document has and the format cannot hold.
func File(doc *standoff.Document, record *spelling.Record) (string, analysis.Omitted, error) {
	plain, omitted, err := write(doc, record)
	if err != nil {
		return "", nil, err
	}
	data, err := record.Encode(record.Lines.Apply(plain, record.Style.Separator))
	return data, omitted, err
}

func write(doc *standoff.Document, record *spelling.Record) (string, analysis.Omitted, error) {
	w, ok := writers[record.Writer]
	if !ok {
		return "", nil, fmt.Errorf("%s needs the writer %q, which this tokmerge lacks; install a newer one",
			record.Name, record.Writer)
	}
	layers := slices.DeleteFunc(slices.Clone(doc.Layers()), func(l *standoff.Layer) bool {
		return slices.Contains(record.Derived, l.Name)
	})
	g, err := graph.New(standoff.NewDocument(layers, nil), graph.Plain{Record: record})
	if err != nil {
		return "", nil, err
	}
	v := sourceview.New(g, g.Sources[0], record.Style)
	text := w.write(v)
	if len(v.Source.Tokens) == 0 && w.byLine { // the patches hold all of such a file
		return text, nil, nil
	}
	return text, v.Omitted(), nil
}

// Text returns the raw text that came with a source's file.
func Text(doc *standoff.Document, file *spelling.TextFile) (string, error) {
	texts := doc.Texts()
	if len(texts) != 1 {
		return "", fmt.Errorf("%s needs one text, and the source has %d", file.Name, len(texts))
	}
	return file.Encode(texts[0].Items().Text)
}

// Files returns all that a source's document comes back as: its tool's file, any text beside that, and its other files.
func Files(doc *standoff.Document, record *spelling.Record) (*standoff.Document, analysis.Omitted, error) {
	data, omitted, err := File(doc, record)
	if err != nil {
		return nil, nil, err
	}
	files := append(slices.Clone(doc.Files()), standoff.File{Name: record.Name, Data: alloc.Bytes(data)})
	if record.Text != nil {
		text, err := Text(doc, record.Text)
		if err != nil {
			return nil, nil, err
		}
		files = append(files, standoff.File{Name: record.Text.Name, Data: alloc.Bytes(text)})
	}
	return standoff.NewDocument(nil, files), omitted, nil
}
