package project

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// Format is the version of the merged format. docs/format.md describes it, field by field.
const Format = 3

// A Manifest says where the files of a merged folder came from, and how the sources spelled what the merge rewrote. It
// holds only spelling, and all annotations are in the layers.
type Manifest struct {
	Format     int    `json:"format"`
	Tokens     string `json:"tokens,omitempty"`
	Offsets    string `json:"offsets,omitempty"`
	Integrated bool   `json:"integrated,omitempty"`
	// Migrated says that the folder comes from a format that did not record how it was merged.
	Migrated  bool           `json:"migrated,omitempty"`
	Choices   Choices        `json:"choices,omitzero"`  // The root has those of the whole project.
	DTDs      []string       `json:"dtds,omitempty"`    // tokmerge supplied these.
	Folders   []string       `json:"folders,omitempty"` // The root lists the other folders that have a manifest.
	AllLabels []string       `json:"labels,omitempty"`  // The root lists the labels of all folders.
	Derived   []string       `json:"derived,omitempty"` // The root lists those of them that have recipes.
	Parts     bool           `json:"parts,omitempty"`   // The root says whether documents are cut into parts.
	Unnamed   bool           `json:"unnamed,omitempty"` // The root says whether some source lacks document names.
	Bundles   map[string]int `json:"bundles,omitempty"` // The root has the number of documents in each bundle.
	Bundle    *Bundle        `json:"bundle,omitempty"`
	Texts     []TextSum      `json:"texts,omitempty"`
	Others    []string       `json:"others,omitempty"` // Neither a source nor the annoSet names these files.
	Sources   []Source       `json:"sources"`
}

// Choices are what the user said of a whole merge, so that an update can say it again.
type Choices struct {
	Tokens    string `json:"tokens,omitempty"` // It is left out if it is the first label.
	Offsets   string `json:"offsets,omitempty"`
	Documents string `json:"documents,omitempty"`
	// InFolders has the labels of the sources that came as folders of tools' files, and not as one file.
	InFolders []string `json:"inFolders,omitempty"`
}

// A Recipe says how a derived source was made, and of what.
type Recipe struct {
	Votes []string `json:"votes,omitempty"`
	From  string   `json:"from,omitempty"`
	Rules string   `json:"rules,omitempty"` // This is their text.
	Table bool     `json:"table,omitempty"`
	// Basis has a digest of each source that it was made of, by label. That is "" if the folder lacked the source.
	Basis map[string]string `json:"basis"`
}

// A Source is one analysis in a merged folder.
type Source struct {
	Label   string           `json:"label"`
	Path    string           `json:"path,omitempty"` // This is the folder's path in the source.
	Offsets string           `json:"offsets,omitempty"`
	Import  *spelling.Record `json:"import,omitempty"`
	Recipe  *Recipe          `json:"recipe,omitempty"`
	Files   []File           `json:"files,omitempty"`
	// Layers has a digest of what each layer says, by its name in the source. A source that was
	// merged in format 1 has none.
	Layers map[string]string `json:"layers,omitempty"`
}

// SpansOnly reports whether the source is a file of spans, whose words stand in for its tokens.
func (s *Source) SpansOnly() bool { return s.Import != nil && s.Import.SpansOnly }

// KeepsBytes reports whether the source comes back byte for byte.
func (s *Source) KeepsBytes() bool { return s.Import == nil || s.Import.KeepsBytes() }

// IsSegments reports whether a layer holds no real tokens, but only the segments that the source's markables cover.
func (s *Source) IsSegments(f *File) bool { return s.Import != nil && f.Name == analysis.SegmentFile }

// A File is one file of a source. Name is relative to the source's Path, or to its root if it
// starts with a slash. An empty folder ends in a slash and has no As.
type File struct {
	Name   string `json:"name"`
	As     string `json:"as,omitempty"`
	SHA256 string `json:"sha256,omitempty"`
	Mended
	Text   *TextStyle  `json:"text,omitempty"`
	Tokens *TokenStyle `json:"tokens,omitempty"`
	Marks  *MarkStyle  `json:"marks,omitempty"`
}

// ErrNotMerged is the error for a document without a manifest.
var ErrNotMerged = errors.New("this is not a merged project: it has no " + ManifestName)

// ManifestOf returns the manifest of a document, or ErrNotMerged.
func ManifestOf(doc *standoff.Document) (*Manifest, error) {
	if doc == nil {
		return nil, errors.New("there is no document")
	}
	file, ok := doc.File(ManifestName)
	if !ok {
		return nil, ErrNotMerged
	}
	return ParseManifest(file.Data)
}

// Amend returns a merged document with a change to its manifest.
func Amend(doc *standoff.Document, change func(*Manifest)) (*standoff.Document, error) {
	manifest, err := ManifestOf(doc)
	if err != nil {
		return nil, err
	}
	change(manifest)
	return doc.WithFiles(manifest.File()), nil
}

// TextIsGiven reports whether the user gave the first text, or may have. It otherwise comes from the sources.
func (m *Manifest) TextIsGiven() bool { return m.Migrated || len(m.Texts) > 0 && m.Texts[0].Given }

// ParseManifest reads a manifest, and makes sure that none of its names leaves the project.
func ParseManifest(data []byte) (*Manifest, error) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	var m Manifest
	err := json.Unmarshal(data, &m) // Format is read even if another value has the wrong type.
	if m.Format > Format {
		return nil, fault.InFile(ManifestName,
			"this project has format %d, and this tokmerge reads up to format %d; install a newer one", m.Format,
			Format)
	}
	if err == nil {
		err = m.check()
	}
	if err != nil {
		p := fault.InFile(ManifestName, "the manifest is damaged: %v", err)
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			p.Line = fault.LineOf(string(data), int(syntax.Offset))
		}
		return nil, p
	}
	m.migrate()
	return &m, nil
}

// migrate brings a manifest of an earlier format up to date. Format 1 had one restoring writer for
// each tool's format, and did not name it.
func (m *Manifest) migrate() {
	for _, s := range m.Sources {
		if s.Import != nil && s.Import.Writer == "" {
			s.Import.Writer = s.Import.Format + "/1"
		}
	}
	m.Migrated = m.Migrated || m.Format < Format
	m.Format = Format
}

func (m *Manifest) check() error {
	if m.Format < 1 {
		return errors.New(`it has no "format"`)
	}
	paths := append([]string(nil), m.Folders...)
	for _, label := range m.AllLabels {
		if err := CheckLabel(label); err != nil {
			return err
		}
	}
	seen := map[string]bool{}
	for _, s := range m.Sources {
		if err := CheckLabel(s.Label); err != nil {
			return err
		}
		if seen[strings.ToLower(s.Label)] {
			return fmt.Errorf("it has the label %s twice", s.Label)
		}
		seen[strings.ToLower(s.Label)] = true
		if s.Path != "" {
			paths = append(paths, s.Path)
		}
		if s.Import != nil {
			paths = append(paths, s.Import.Names()...)
		}
		if s.Import != nil && s.Import.Pieces != nil {
			if err := s.Import.Pieces.Check(); err != nil {
				return err
			}
		}
		for _, f := range s.Files {
			paths = append(paths, strings.TrimSuffix(strings.TrimPrefix(f.Name, "/"), "/"))
			if f.As != "" {
				paths = append(paths, f.As)
			}
		}
	}
	for _, p := range paths {
		if !isLocal(p) {
			return fmt.Errorf("the name %q leads outside the project", p)
		}
	}
	return nil
}

// isLocal reports whether a name stays inside the folder that it is joined to.
func isLocal(name string) bool {
	return fs.ValidPath(name) && name != "." && !strings.Contains(name, `..\`)
}

// Source returns the source with a label, or nil.
func (m *Manifest) Source(label string) *Source {
	for i := range m.Sources {
		if m.Sources[i].Label == label {
			return &m.Sources[i]
		}
	}
	return nil
}

// Labels returns the labels of the sources, in the order in which they were merged.
func (m *Manifest) Labels() []string {
	labels := make([]string, len(m.Sources))
	for i, s := range m.Sources {
		labels[i] = s.Label
	}
	return labels
}

// DerivedLabels returns the labels of the sources that have recipes, here or in the folders that a root lists.
func (m *Manifest) DerivedLabels() []string {
	labels := slices.Clone(m.Derived)
	for _, s := range m.Sources {
		if s.Recipe != nil {
			labels = append(labels, s.Label)
		}
	}
	return labels
}

// File returns the manifest as a file, with a line for each source and each of its files.
func (m *Manifest) File() standoff.File {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if m.Sources == nil {
		m.Sources = []Source{}
	}
	_ = encoder.Encode(m) // Every value of a Manifest can be encoded.
	// Inside a string a quote has a backslash before it, so these match only the structure.
	lines := strings.NewReplacer(`{"label":"`, "\n"+`{"label":"`, `{"name":"`, "\n "+`{"name":"`)
	return standoff.File{Name: ManifestName, Data: []byte(lines.Replace(b.String()))}
}
