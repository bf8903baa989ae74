package input

import (
	"bytes"
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/brat"
	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/corpus/pairing"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
	"github.com/tokmerge/tokmerge/internal/syntax/charset"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// TextLabel is what stands for the raw text in --encoding.
const TextLabel = "text"

// RawTexts is the file or folder that --text names.
type RawTexts struct {
	Encoding string
	Files    *folder.Input
	byName   map[string][]string // It finds files by each of the nameForms of their paths without extensions.
	files    []string
	cut      *toolFile // This is the only file, if that was cut into documents.
	optional bool      // A document need not have a text.
	used     sync.Map  // It has the files that were read.
}

// OpenTexts lists raw texts. The caller closes them.
func OpenTexts(ctx context.Context, a Argument) (*RawTexts, error) {
	t, err := folder.Open(ctx, a.Path)
	if err != nil {
		return nil, err
	}
	t.FollowLinks = a.FollowLinks
	return textsOf(t)
}

func textsOf(t *folder.Input) (*RawTexts, error) {
	texts := &RawTexts{Files: t, byName: map[string][]string{}}
	if err := texts.list(""); err != nil {
		texts.Close()
		return nil, err
	}
	return texts, nil
}

// Close releases the texts.
func (t *RawTexts) Close() {
	if t.cut != nil {
		t.cut.close()
	}
	_ = t.Files.Close() // It was only read.
}

func keys(document string) []string {
	var keys []string
	for i, name := range nameForms {
		keys = append(keys, fmt.Sprint(i, " ", name(document)))
	}
	return keys
}

func (t *RawTexts) list(dir string) error {
	files, folders, err := t.Files.List(dir)
	for _, name := range files {
		_, hasText := slices.BinarySearch(files, stem(name)+".txt")
		if hasText && name != stem(name)+".txt" { // It is an analysis of that text, as brat's files are.
			continue
		}
		if name[0] != '.' || t.Files.Single != "" {
			t.files = append(t.files, path.Join(dir, name))
			for _, key := range keys(path.Join(dir, stem(name))) {
				t.byName[key] = append(t.byName[key], path.Join(dir, name))
			}
		}
	}
	for _, name := range folders {
		if err == nil && name[0] != '.' {
			err = t.list(path.Join(dir, name))
		}
	}
	return err
}

// Correct makes these the corrected texts of a project, which need not be there for every document. A text with the
// very path of a document is then no other's.
func (t *RawTexts) Correct(project *Input) {
	t.optional = true
	for _, u := range project.Documents() {
		own := keys(u.Path)
		for _, name := range t.byName[own[0]] {
			for _, key := range own[1:] {
				t.byName[key] = slices.DeleteFunc(t.byName[key], func(other string) bool { return other == name })
			}
		}
	}
}

// Unused returns the places of the texts that no document has asked for, and whether any was.
func (t *RawTexts) Unused() (places []string, anyUsed bool) {
	for _, name := range t.files {
		if _, used := t.used.Load(name); !used {
			places = append(places, t.Files.Place(name))
		}
	}
	return places, len(places) < len(t.files)
}

// named returns the file that has the name of a row, or "".
func (t *RawTexts) named(r *row) string {
	for d := range r.sources {
		own := d.name()
		if d.isPiece() {
			own = r.path
		}
		for _, key := range keys(own) {
			if len(t.byName[key]) == 1 {
				return t.byName[key][0]
			}
		}
	}
	return ""
}

// of returns the text of a row.
func (t *RawTexts) of(r *row, alone bool) (text string, warnings fault.Problems, err error) {
	switch name := t.named(r); {
	case (alone || r.text != nil) && len(t.files) == 1:
		return t.load(t.files[0], r.text)
	case name != "" && t.cut == nil:
		return t.load(name, nil)
	case t.optional:
		return "", nil, nil
	}
	return "", nil, fault.InFile(t.Files.Path,
		"there is no raw text for %s; for a corpus, --text names a folder with a file for each document", r.name())
}

// load returns the text of a file, or of a piece of it unless that is nil.
func (t *RawTexts) load(name string, piece *document) (text string, warnings fault.Problems, err error) {
	t.used.Store(name, true)
	data, err := t.read(name, piece)
	if err != nil {
		return "", nil, err
	}
	place := t.Files.Place(name)
	text, saved, err := spelling.Decode(alloc.String(data), t.Encoding, "--encoding "+TextLabel)
	if err != nil {
		return "", nil, fault.Under(place, fault.From(err))
	}
	if terms.Blank(text) {
		return "", nil, fault.InFile(place, "the raw text is empty")
	}
	if saved.StandIns != nil {
		warnings = append(warnings, fault.InFile(place,
			"the text has control characters that XML cannot hold; they become signs such as ␁").AsWarning())
	}
	if len(saved.Surrogates) > 0 {
		warnings = append(warnings, fault.InFile(place, "%s", spelling.SurrogateWarning).AsWarning())
	}
	return charset.WithLF(text), warnings, nil
}

func (t *RawTexts) read(name string, piece *document) ([]byte, error) {
	if piece == nil {
		return t.Files.Unpacked(name)
	}
	data, err := piece.read()
	return bytes.TrimRight(data, " \t\r\n"), err
}

// cutAlong cuts the only text where the rows end. It warns of long passages that no row has.
func (t *RawTexts) cutAlong(ctx context.Context, rows []*row) (fault.Problems, error) {
	in := &Input{Files: t.Files, Tools: true, Options: codec.Options{Encoding: t.Encoding}}
	in.addTool("", t.files[0])
	t.cut = in.Units[0].tool
	t.cut.raw = true
	// A headline or a byline that the sources lack belongs to the text of its document.
	isShort := func(passage, beside *document) bool { return 4*passage.size < beside.size }
	pieces, partners, err := divide(ctx, &document{unit: in.Units[0]}, rows, isShort)
	var unused fault.Tally
	for i, d := range pieces {
		if partners[i] != pairing.None {
			rows[partners[i]].text = d
			continue
		}
		unused.Add(func() fault.Problem {
			return d.unit.Locate(fault.AtLine(d.line(), "no source has this passage, so it is left out").AsWarning())[0]
		})
	}
	return unused.Problems(), err
}

// scanWords splits after each space and line feed, and after the full stop of scripts without spaces.
func scanWords(data []byte, atEOF bool) (int, []byte, error) {
	if at := bytes.IndexAny(data, " \n。"); at >= 0 {
		_, size := utf8.DecodeRune(data[at:])
		return at + size, data[:at+size], nil
	}
	return scanLines(data, atEOF)
}

// TakeRawText separates the input that is a raw text, or a folder of them, from the rest. texts is nil if there is no
// such input. The text that belongs to a brat file among the inputs also counts as a raw text.
func (inputs Inputs) TakeRawText() (rest Inputs, texts *RawTexts, err error) {
	raw := make([]bool, len(inputs))
	parallel.Each(len(inputs), func(i int) { raw[i] = inputs[i].isRawText() })
	for i, in := range inputs {
		switch {
		case !raw[i] && !slices.ContainsFunc(inputs, in.isTextOf):
			rest = append(rest, in)
		case texts != nil:
			return nil, nil, fault.InFile(in.Path(), "this is a raw text, and so is %s; name only one",
				texts.Files.Path)
		default:
			texts, err = textsOf(in.Files)
			if err != nil {
				return nil, nil, err
			}
			texts.Encoding = in.Options.Encoding
		}
	}
	return rest, texts, nil
}

func (in *Input) isRawText() bool {
	const tried = 5
	documents := in.Documents()
	isAnalysis := func(u *Unit) bool { return !u.tool.isRawText() }
	return in.Tools && !slices.ContainsFunc(documents[:min(len(documents), tried)], isAnalysis)
}

func (in *Input) isTextOf(other *Input) bool {
	return strings.HasSuffix(other.Files.Single, brat.Extension) &&
		filepath.Clean(brat.TextName(other.Path())) == filepath.Clean(in.Path())
}
