package codec

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/inlinexml"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// onLines gives a detector the first lines of a text.
func onLines(detect func([]string) bool) func(string) bool {
	const enough, enoughLines = 64 << 10, 1000
	return func(text string) bool {
		end, lines := 0, 0
		for line := range strings.Lines(text) {
			end += len(line)
			lines++
			if end > enough || lines == enoughLines {
				break
			}
		}
		return detect(rows.Lines(text[:end]))
	}
}

// ErrRawText is the cause of the error for a file that is a text, and no analysis of one.
var ErrRawText = errors.New("this looks like running text, with no tokens or annotations")

func choose(content string, options Options) (*format, error) {
	if _, err := standoff.ParseHead(content); err == nil || errors.Is(err, standoff.ErrLAULA) {
		return nil, errors.Join(err, errors.New("this is one layer of a stand-off document; name its folder"))
	}
	if options.Format != "" {
		return named(options.Format)
	}
	if name, ok := otherXML[inlinexml.Root(content)]; ok {
		return nil, fmt.Errorf(
			"this is %s, which tokmerge does not read, since its text is not the string value of its XML; "+
				"convert it to CoNLL-U, WebAnno TSV or brat, as INCEpTION and Pepper can", name)
	}
	switch {
	case strings.HasPrefix(content, "```") && strings.Contains(content, "\n```"):
		return nil, errors.New("this is a block of Markdown; take away the lines with ``` above and below it")
	case options.Columns != nil:
		return named("columns")
	case strings.HasSuffix(options.Name, ".ann") && terms.Blank(content): // a text with nothing marked yet
		return named("brat")
	}
	if i := slices.IndexFunc(formats, func(f *format) bool { return f.detect(content) }); i >= 0 {
		return formats[i], nil
	}
	if root := inlinexml.Root(content); root != "" { // its tags and its text stand on lines of their own
		return named("xml")
	}
	return nil, fmt.Errorf(
		"%w; merge it with an analysis, or give it with --text; if spaces part its tokens, say --format %s=lines",
		ErrRawText, cmp.Or(options.Label, "LABEL"))
}

// A Start is what the beginning of a file shows.
type Start struct {
	Format   string
	Text     string // in UTF-8
	Encoding string // of the rest of the file; "" for UTF-8
	format   *format
	columns  []string
}

// Detect looks at the first bytes of a file, which should end with a line. Its error wraps ErrRawText for
// a raw text.
func Detect(data string, options Options) (*Start, error) {
	if err := refuseBinary(data); err != nil {
		return nil, err
	}
	text, saved, err := spelling.Decode(data, options.Encoding, "--encoding "+cmp.Or(options.Label, "LABEL"))
	if err != nil {
		return nil, err
	}
	f, err := choose(text, options)
	if err != nil {
		return nil, err
	}
	encoding, _, _ := strings.Cut(string(saved.Encoding), "+")
	return &Start{Format: f.name, Text: text, Encoding: encoding, format: f, columns: options.Columns}, nil
}

// A Layout is how the beginning of a file is read. The zero value is that of a file which is not.
type Layout struct {
	Format, Separator string
	Columns           int
}

// LayoutOf reads the beginning of a file.
func LayoutOf(data string) Layout {
	a, record, _, err := analyse(data, Options{})
	if err != nil {
		return Layout{}
	}
	return Layout{record.Format, a.Style.Separator, len(a.Columns)}
}

// HasTags reports whether the layout is one that no note has by chance. Notes have short lines too, but do not
// part their words with tabs.
func (l Layout) HasTags() bool {
	if l.Format == "columns" {
		return l.Columns > 1 && l.Separator == ""
	}
	return l.Format != "" && l.Format != "lines"
}

// HasTrees reports whether the file is one of trees, which come back in another layout.
func (s *Start) HasTrees() bool { return s.format.trees }

// Outliner returns a new outliner for the file, or nil if it is not cut by lines.
func (s *Start) Outliner() analysis.Outliner {
	if s.format.outline == nil || strings.HasPrefix(s.Encoding, "utf-16") {
		return nil
	}
	return s.format.outline(analysis.Options{Start: s.Text, Columns: s.columns})
}

// LaterOutliner is like Outliner, for a piece after the first, which has no header.
func (s *Start) LaterOutliner() analysis.Outliner {
	return s.format.outline(analysis.Options{Start: s.Text, Columns: s.columns, Later: true})
}

// otherXML names the formats that would be misread as inline XML, by their root elements.
var otherXML = map[string]string{
	"XMI": "UIMA XMI", "CAS": "UIMA XCAS", "FoLiA": "FoLiA", "NAF": "NAF", "KAF": "KAF, the forerunner of NAF",
	"D-Spin": "TCF", "TextCorpus": "TCF", "rst": "RST (rs3 or rs4)", "ANNOTATION_DOCUMENT": "ELAN's format",
	"basic-transcription": "EXMARaLDA's format", "GateDocument": "GATE's format", "Workbook": "an Excel workbook",
	"alpino_ds": "Alpino's format", "markables": "MMAX2's format",
}

const saveAsCSV = "; save the sheet as CSV, or as text with tabs"

// binaries are the kinds of file that are not text, by bytes that they have at some offset.
var binaries = []struct {
	offset      int
	magic, what string
}{
	{4, "1AY&SY", "compressed with bzip2; unpack it first, as bunzip2 does"},
	{0, "\xFD7zXZ\x00", "compressed with xz; unpack it first, as unxz does"},
	{0, "\x28\xB5\x2F\xFD", "compressed with zstd; unpack it first, as unzstd does"},
	{257, "ustar", "a tar archive; unpack it first, as tar -xf does, or use a zip"},
	{0, "7z\xBC\xAF", "a 7z archive; unpack it first, or use a zip"},
	{0, "\xD0\xCF\x11\xE0", "an Excel workbook or another Office file" + saveAsCSV},
	{0, "PK\x03\x04", "a zip or a workbook; name a zip as an input by itself, and for a workbook" + saveAsCSV[1:]},
	{0, "%PDF-", "a PDF; save its text, and give that with --text"},
	{0, "PAR1\x15", "a Parquet file; save it as JSON Lines"},
}

func refuseBinary(data string) error {
	for _, b := range binaries {
		isTar := b.magic == "ustar"
		if len(data) > b.offset && strings.HasPrefix(data[b.offset:], b.magic) &&
			(!isTar || strings.Contains(data[:b.offset], "\x00")) {
			return errors.New("this is " + b.what)
		}
	}
	return nil
}

// isOnlyUTF8 reports whether data is UTF-8 beyond ASCII, which bytes in another encoding hardly ever are.
func isOnlyUTF8(data string) bool {
	return utf8.ValidString(data) && utf8.RuneCountInString(data) < len(data) && !strings.HasPrefix(data, "\uFEFF")
}

// TextName returns the name of the text that belongs to a file of brat's.
func TextName(name string) string { return strings.TrimSuffix(name, path.Ext(name)) + ".txt" }

// readText reads the text beside a file, and notes it in the file's record.
func readText(record *spelling.Record, options Options) (string, error) {
	name := TextName(options.Name)
	if options.Beside == nil {
		return "", fmt.Errorf("this is brat's format, whose offsets count in a text; %s must lie beside it", name)
	}
	data, err := options.Beside(name)
	if err != nil {
		return "", fmt.Errorf("this is brat's format, whose offsets count in the text %s beside it: %s", name,
			fault.From(err)[0].Message)
	}
	// brat counts a byte order mark as a character, so it stays in the text.
	rest, marked := strings.CutPrefix(data, "\uFEFF")
	text, saved, err := spelling.Decode(rest, options.Encoding, "--encoding "+cmp.Or(options.Label, "LABEL"))
	if err != nil {
		return "", fmt.Errorf("%s: %v", name, err.Error())
	}
	if marked {
		text = "\uFEFF" + text
	}
	record.Text = &spelling.TextFile{Name: name, SHA256: spelling.Digest(data), File: saved}
	return text, nil
}
