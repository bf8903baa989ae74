package project

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/standoff"
)

var (
	//go:embed dtd/header.dtd
	headerDTD string
	//go:embed dtd/lists.dtd
	listsDTD string
)

var included = regexp.MustCompile(`SYSTEM\s+["']([\w.-]+\.dtd)["']`)

// missingDTDs returns a DTD for each name that a layer or another DTD gives and no file has.
// Pepper drops a document over a missing one.
func missingDTDs(layers []*standoff.Layer, files []standoff.File) []standoff.File {
	var names []string
	for _, l := range layers {
		names = append(names, l.DTD)
	}
	for _, f := range files {
		if strings.HasSuffix(f.Name, ".dtd") {
			for _, m := range included.FindAllSubmatch(f.Data, -1) {
				names = append(names, string(m[1]))
			}
		}
	}
	slices.Sort(names)
	var dtds []standoff.File
	for _, name := range slices.Compact(names) {
		present := func(f standoff.File) bool { return f.Name == name }
		if !strings.HasSuffix(name, ".dtd") || strings.ContainsAny(name, `/\:`) || slices.ContainsFunc(files, present) {
			continue
		}
		dtd := headerDTD
		if !strings.Contains(name, "header") {
			dtd += listsDTD
		}
		dtds = append(dtds, standoff.File{Name: name, Data: []byte(dtd)})
	}
	return dtds
}

// Assemble returns a merged document of layers and files, with what every one has besides: the
// annoSet, the DTDs that are missing, and the manifest.
func Assemble(m *Manifest, layers []*standoff.Layer, files []standoff.File) *standoff.Document {
	if slices.ContainsFunc(layers, func(l *standoff.Layer) bool { return l.Kind == standoff.Text }) {
		layers = append(layers, AnnoSet(layers, files))
	}
	m.Format, m.DTDs = Format, nil
	for _, dtd := range missingDTDs(layers, files) {
		files, m.DTDs = append(files, dtd), append(m.DTDs, dtd.Name)
	}
	return standoff.NewDocument(layers, append(files, m.File()))
}

// Supplied reports whether a file of a merged document is one that Assemble added.
func (m *Manifest) Supplied(name string) bool {
	return name == ManifestName || slices.Contains(m.DTDs, name)
}

// WithDTDs returns a document that is not merged with the DTDs that it lacks.
func WithDTDs(doc *standoff.Document) *standoff.Document {
	return doc.WithFiles(missingDTDs(doc.Layers(), doc.Files())...)
}
