package standoff

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/support/limit"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// A File is a file of a document that is not a layer: a DTD, media, a manifest. A name with
// slashes lies in a sub-folder, and one that ends in a slash is an empty folder.
type File struct {
	Name string
	Data []byte
}

// Write writes the file.
func (f File) Write(out io.Writer) error {
	if len(f.Data) > limit.FileSize {
		return limit.FileTooLarge(f.Name)
	}
	_, err := out.Write(f.Data)
	return err
}

// A Document is the layers and other files of one folder. It is immutable.
type Document struct {
	layers      []*Layer
	files       []File
	byName      map[string]*Layer
	byLooseName map[string]*Layer
	origin      *Origin
	path        string
	mayDiffer   bool
}

// NewDocument returns a document of layers and files, whose slices it takes over.
func NewDocument(layers []*Layer, files []File) *Document {
	slices.SortFunc(layers, func(a, b *Layer) int { return cmp.Compare(a.Name, b.Name) })
	slices.SortFunc(files, func(a, b File) int { return cmp.Compare(a.Name, b.Name) })
	d := &Document{
		layers: layers, files: files, byName: make(map[string]*Layer, len(layers)),
		byLooseName: make(map[string]*Layer, 2*len(layers)),
	}
	for _, l := range slices.Backward(layers) {
		d.byName[l.Name] = l
		d.byLooseName[strings.ToLower(l.PaulaID)] = l
	}
	delete(d.byLooseName, "")
	for _, l := range slices.Backward(layers) {
		d.byLooseName[strings.ToLower(l.Name)] = l
	}
	return d
}

// Layers returns the layers, sorted by name.
func (d *Document) Layers() []*Layer { return d.layers }

// Files returns the other files, sorted by name.
func (d *Document) Files() []File { return d.files }

// Layer returns the layer of exactly this name, or nil.
func (d *Document) Layer(name string) *Layer { return d.byName[name] }

// File returns the file of this name that is not a layer.
func (d *Document) File(name string) (File, bool) {
	i, ok := slices.BinarySearchFunc(d.files, name, func(f File, name string) int { return cmp.Compare(f.Name, name) })
	if !ok {
		return File{}, false
	}
	return d.files[i], true
}

// WithFiles returns a copy of d with more files. They replace files of the same names.
func (d *Document) WithFiles(files ...File) *Document {
	changed := *d
	changed.files = slices.Concat(files, d.files)
	slices.SortStableFunc(changed.files, func(a, b File) int { return cmp.Compare(a.Name, b.Name) })
	changed.files = slices.CompactFunc(changed.files, func(a, b File) bool { return a.Name == b.Name })
	return &changed
}

// Named returns the layer that a pointer or xml:base means by name, or nil. Real corpora get the
// case wrong, leave out ".xml", or give the paula_id.
func (d *Document) Named(name string) *Layer {
	if l := d.byName[name]; l != nil {
		return l
	}
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	name = strings.ToLower(strings.TrimPrefix(name, "./"))
	return cmp.Or(d.byLooseName[name], d.byLooseName[name+".xml"])
}

// BaseOf returns the layer that a pointer of l means if it names no file, or nil.
func (d *Document) BaseOf(l *Layer) *Layer {
	switch l.Base {
	case "":
		return l
	case MetaBase:
		return nil
	}
	return d.Named(l.Base)
}

// MetaBase is the xml:base of features of the whole document.
const MetaBase = "meta"

// IsMetadata reports whether l holds features of the whole document. Such layers often name an
// annoSet that is not there.
func (d *Document) IsMetadata(l *Layer) bool {
	if l.Kind != Features && l.Kind != MultiFeatures {
		return false
	}
	if base := d.BaseOf(l); base != nil {
		return base.IsAnnoSet()
	}
	return l.Base == MetaBase || strings.HasSuffix(strings.ToLower(l.Base), "anno.xml")
}

// Texts returns the Text layers.
func (d *Document) Texts() []*Layer {
	var texts []*Layer
	for _, l := range d.layers {
		if l.Kind == Text {
			texts = append(texts, l)
		}
	}
	return texts
}

// An Entry is a layer or other file, ready to be written.
type Entry struct {
	Name  string
	Write func(io.Writer) error
}

// Entries returns all that d holds.
func (d *Document) Entries() []Entry {
	entries := make([]Entry, 0, len(d.layers)+len(d.files))
	for _, l := range d.layers {
		entries = append(entries, Entry{l.Name, l.Write})
	}
	for _, f := range d.files {
		entries = append(entries, Entry{f.Name, f.Write})
	}
	return entries
}

// Digest returns the SHA-256 of an entry in hexadecimal.
func (e Entry) Digest() (string, error) {
	h := sha256.New()
	err := e.Write(h)
	return hex.EncodeToString(h.Sum(nil)), err
}

// Bytes returns the content of an entry.
func (e Entry) Bytes() ([]byte, error) {
	var b bytes.Buffer
	err := e.Write(&b)
	return b.Bytes(), err
}

// Index parses all spliced layers in parallel, so that later calls of Items need not.
func (d *Document) Index() {
	parallel.Each(len(d.layers), func(i int) { d.layers[i].Items() })
}

// WithLayers returns a copy of d with more layers. They replace layers of the same names.
func (d *Document) WithLayers(layers ...*Layer) *Document {
	kept := slices.DeleteFunc(slices.Clone(d.layers), func(l *Layer) bool {
		return slices.ContainsFunc(layers, func(other *Layer) bool { return other.Name == l.Name })
	})
	return NewDocument(append(kept, layers...), slices.Clone(d.files)).WithOrigin(d.origin).WithPath(d.path)
}

// Path returns where the document's files lay in their corpus, if WithPath has said so.
func (d *Document) Path() string { return d.path }

// WithPath returns a copy of d that records the folder to which a split returns its files.
func (d *Document) WithPath(path string) *Document {
	changed := *d
	changed.path = path
	return &changed
}

// MayDiffer reports whether the document is known to be of the shared text, even where its words differ from that.
func (d *Document) MayDiffer() bool { return d.mayDiffer }

// AllowedToDiffer returns a copy of d for which MayDiffer is true.
func (d *Document) AllowedToDiffer() *Document {
	changed := *d
	changed.mayDiffer = true
	return &changed
}
