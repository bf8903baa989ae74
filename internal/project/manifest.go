package project

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/charset"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// Format is the version of the merged format. docs/format.md describes it, field by field.
const Format = 1

// A Manifest says where the files of a merged folder came from, and how the sources spelled what
// the merge rewrote. The layers are the truth: all in here is spelling.
type Manifest struct {
	Format     int      `json:"format"`
	Tokens     string   `json:"tokens,omitempty"`
	Offsets    string   `json:"offsets,omitempty"`
	Integrated bool     `json:"integrated,omitempty"`
	DTDs       []string `json:"dtds,omitempty"`    // those that tokmerge supplied
	Folders    []string `json:"folders,omitempty"` // at the root of a corpus: the others that have a manifest
	AllLabels  []string `json:"labels,omitempty"`  // and the labels in any of them
	Sources    []Source `json:"sources"`
}

// A Source is one analysis in a merged folder.
type Source struct {
	Label   string    `json:"label"`
	Path    string    `json:"path,omitempty"` // of the folder in the source
	Offsets string    `json:"offsets,omitempty"`
	Import  *Imported `json:"import,omitempty"`
	Files   []File    `json:"files,omitempty"`
}

// Imported describes the file, in a format other than PAULA, that a source's layers were made from.
type Imported struct {
	Name        string `json:"name"`
	Format      string `json:"format"`
	SHA256      string `json:"sha256"`
	Annotations string `json:"annotations,omitempty"` // their digest, where the bytes do not come back
	spelling.File
}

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

// Mended is what the merge put right in a layer, as the source spelled it.
type Mended struct {
	Base   string `json:"base,omitempty"`
	Type   string `json:"type,omitempty"`
	DTD    string `json:"dtd,omitempty"`
	Prefix string `json:"prefix,omitempty"` // of href, which the source does not declare
	Dashes bool   `json:"dashes,omitempty"` // the source has "--" in comments
}

// A Frame is what stands around the content of a file that the merge wrote anew.
type Frame struct {
	Head     string           `json:"head,omitempty"`
	Tail     string           `json:"tail,omitempty"`
	Encoding charset.Encoding `json:"encoding,omitempty"`
}

// A TextStyle is how a source spelled its text.
type TextStyle struct {
	Frame
	Edits   align.Patch       `json:"edits,omitempty"`   // from the shared text to the source's
	Escapes map[string]string `json:"escapes,omitempty"` // the usual spelling of a character
	Odd     []OddText         `json:"odd,omitempty"`
}

// An OddText is a character spelled unusually, or, with no Text, markup inside the text.
type OddText struct {
	At   int    `json:"at"`
	Text string `json:"text,omitempty"`
	Raw  string `json:"raw"`
}

// A TokenStyle is how a source spelled a layer of tokens.
type TokenStyle struct {
	Frame
	Text   TextNumber        `json:"text,omitempty"`
	Shapes []Shape           `json:"shapes,omitempty"` // the usual one first
	Odd    map[string]int    `json:"odd,omitempty"`    // by id: another shape
	Spans  map[string][2]int `json:"spans,omitempty"`  // by id: bytes of the source's text, where the edits do not tell
	Forms  string            `json:"forms,omitempty"`  // the layer made for tokens that the shared text spells otherwise
}

// A Shape is a token's element, cut where its id, start and length go.
type Shape struct {
	Around [4]string `json:"around"`
	IDLast bool      `json:"idLast,omitempty"`
}

// A MarkStyle is how a source spelled the pointers of a layer of markables.
// The zero value writes ranges, and lists with spaces.
type MarkStyle struct {
	Tokens    string             `json:"tokens,omitempty"` // the token layer, if not the source's first
	File      bool               `json:"file,omitempty"`   // pointers name their file even if it is the base
	Bare      bool               `json:"bare,omitempty"`   // ids have no "#"
	Shortest  int                `json:"shortest,omitempty"`
	NoRanges  bool               `json:"noRanges,omitempty"`
	Quote     string             `json:"quote,omitempty"`
	Separator string             `json:"separator,omitempty"`
	Brackets  bool               `json:"brackets,omitempty"` // around a list
	Always    bool               `json:"always,omitempty"`   // and around a single part
	Odd       map[string]OddMark `json:"odd,omitempty"`      // by id
}

// IsZero reports whether s need not be recorded.
func (s *MarkStyle) IsZero() bool { return reflect.ValueOf(*s).IsZero() }

// An OddMark is a pointer that the style does not give. It holds only while the style gives a
// pointer with this CRC-32, that is, until someone edits the markable.
type OddMark struct {
	CRC uint32 `json:"crc"`
	Raw string `json:"raw"`
}

// ErrNotMerged is the error for a document without a manifest.
var ErrNotMerged = errors.New("this is not a merged project: it has no " + ManifestName)

// ManifestOf returns the manifest of a document, or ErrNotMerged.
func ManifestOf(doc *standoff.Document) (*Manifest, error) {
	file, ok := doc.File(ManifestName)
	if !ok {
		return nil, ErrNotMerged
	}
	return ParseManifest(file.Data)
}

// ParseManifest reads a manifest, and makes sure that none of its names leaves the project.
func ParseManifest(data []byte) (*Manifest, error) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	var m Manifest
	err := json.Unmarshal(data, &m) // a value of the wrong type does not keep Format from being read
	if m.Format > Format {
		return nil, fault.InFile(ManifestName,
			"this project has format %d, and this tokmerge reads up to format %d; install a newer one", m.Format, Format)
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
	return &m, nil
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
			paths = append(paths, s.Import.Name)
		}
		for _, f := range s.Files {
			paths = append(paths, strings.TrimSuffix(strings.TrimPrefix(f.Name, "/"), "/"))
			if f.As != "" {
				paths = append(paths, f.As)
			}
		}
	}
	for _, p := range paths {
		if !fs.ValidPath(p) || p == "." || strings.Contains(p, `..\`) {
			return fmt.Errorf("the name %q leads outside the project", p)
		}
	}
	return nil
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

// File returns the manifest as a file, with a line for each source and each of its files.
func (m *Manifest) File() standoff.File {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if m.Sources == nil {
		m.Sources = []Source{}
	}
	_ = encoder.Encode(m) // a Manifest has no value that JSON lacks
	// Inside a string a quote has a backslash before it, so these match only the structure.
	lines := strings.NewReplacer(`{"label":"`, "\n"+`{"label":"`, `{"name":"`, "\n "+`{"name":"`)
	return standoff.File{Name: ManifestName, Data: []byte(lines.Replace(b.String()))}
}
