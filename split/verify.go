package split

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/format"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/paula"
)

// A Proof is what verification showed of one source.
type Proof struct {
	Label string
	Files int
	// Bytes is set if the files were compared byte for byte. For a format of trees, whose layout is
	// not kept, the annotations were compared.
	Bytes bool
	// Differences is empty if the source comes back as it went in.
	Differences paula.Problems
}

// Verify splits a merged document in memory. It compares each source with the original of its
// label, if one is given, and else with the digests in the manifest. Only an original lets it name
// the item that differs.
func Verify(merged *paula.Document, originals ...Source) ([]Proof, error) {
	p, err := open(merged)
	if err != nil {
		return nil, err
	}
	given := map[string]*standoff.Document{}
	for _, o := range originals {
		if _, err := choose(p.Manifest, []string{o.Label}); err != nil {
			return nil, err
		}
		given[o.Label] = (*standoff.Document)(o.Document)
	}
	proofs := make([]Proof, len(p.Manifest.Sources))
	err = parallel.Try(len(proofs), func(i int) error {
		source := &p.Manifest.Sources[i]
		r, err := rebuild(p, source)
		if err != nil {
			return err
		}
		proofs[i] = r.prove(given[source.Label])
		return nil
	})
	if err != nil {
		return nil, err
	}
	return proofs, nil
}

// An expected is what a file should be: the original, or else its digest.
type expected struct {
	name, merged string // in the source, and in the project
	digest       string
	original     *standoff.Entry
}

func (r *rebuilder) expectations(original *standoff.Document) []expected {
	var all []expected
	merged := map[string]string{}
	if record := r.source.Import; record != nil {
		all = append(all, expected{name: record.Name, digest: record.SHA256})
	}
	for _, f := range r.source.Files {
		if merged[f.Name] = f.As; r.source.Import == nil || f.SHA256 != "" {
			all = append(all, expected{f.Name, f.As, f.SHA256, nil})
		}
	}
	if original == nil {
		return all
	}
	all = nil
	for _, e := range original.Entries() {
		all = append(all, expected{name: e.Name, merged: merged[e.Name], original: &e})
	}
	return all
}

func (r *rebuilder) prove(original *standoff.Document) Proof {
	record := r.source.Import
	wanted, entries := r.expectations(original), r.doc.Entries()
	proof := Proof{Label: r.source.Label, Files: len(wanted), Bytes: record == nil || record.Annotations == ""}
	found := make([]fault.Problems, len(wanted))
	parallel.Each(len(wanted), func(i int) {
		w := wanted[i]
		at := slices.IndexFunc(entries, func(e standoff.Entry) bool { return e.Name == w.name })
		var err error
		switch {
		case at < 0:
			err = fault.Problem{Message: "this file does not come back"}
		case !proof.Bytes && w.name == record.Name:
			err = sameAnnotations(entries[at], w, record)
		case w.original != nil:
			err = r.sameBytes(entries[at], *w.original)
		case w.digest != "":
			if digest, _ := entries[at].Digest(); digest != w.digest {
				err = fault.Problem{Message: "this file comes back changed"}
			}
		}
		for _, p := range fault.From(err) {
			if p.File = w.name; w.merged != "" {
				first, rest, _ := strings.Cut(p.Message, "\n")
				p.Message = strings.TrimSuffix(first+"; it is made from "+w.merged+"\n"+rest, "\n")
			}
			found[i] = append(found[i], p)
		}
	})
	proof.Differences = slices.Concat(found...)
	for _, e := range entries {
		if !slices.ContainsFunc(wanted, func(w expected) bool { return w.name == e.Name }) {
			proof.Differences = append(proof.Differences, fault.InFile(e.Name, "this file comes back, but was not in the source"))
		}
	}
	for _, w := range r.warnings {
		if w.Warning = false; w.Line > 0 || w.File == "" {
			proof.Differences = append(proof.Differences, w)
		}
	}
	proof.Differences = fault.Of(r.source.Label, proof.Differences)
	return proof
}

func (r *rebuilder) sameBytes(got, want standoff.Entry) error {
	a, err := got.Bytes()
	if err != nil {
		return err
	}
	b, err := want.Bytes()
	if err != nil || bytes.Equal(a, b) {
		return err
	}
	l := r.doc.Layer(got.Name)
	if original, err := standoff.Parse(want.Name, string(b)); l != nil && err == nil {
		return layerDifference(l, original)
	}
	return lineDifference(string(a), string(b))
}

func firstDifference(a, b string) int {
	at := 0
	for at < min(len(a), len(b)) && a[at] == b[at] {
		at++
	}
	return at
}

// layerDifference names the first item that differs.
func layerDifference(got, want *standoff.Layer) error {
	a, b := got.Items(), want.Items()
	for i := range max(a.Len, b.Len) {
		if i < min(a.Len, b.Len) && a.Raw(i, standoff.Whole) == b.Raw(i, standoff.Whole) {
			continue
		}
		show := func(items *standoff.Items) string {
			if i >= items.Len {
				return "(nothing)"
			}
			return fmt.Sprintf("%.200s", strings.Join(strings.Fields(items.Raw(i, standoff.Whole)), " "))
		}
		in := want
		if i >= b.Len {
			in = got
		}
		p := in.Problem(i, "this item differs\n    comes back: %s\n    original:   %s", show(a), show(b))
		p.ID = cmp.Or(p.ID, in.Items().Get(i, standoff.Href))
		return p
	}
	return lineDifference(got.String(), want.String())
}

func lineDifference(got, want string) error {
	at := firstDifference(got, want)
	show := func(s string) string {
		start := max(strings.LastIndexByte(s[:at], '\n')+1, at-60)
		line, _, _ := strings.Cut(s[start:], "\n")
		return fmt.Sprintf("%.120q", line)
	}
	return fault.AtLine(fault.LineOf(want, at), "this line differs\n    comes back: %s\n    original:   %s", show(got), show(want))
}

// sameAnnotations reads the file that came back, so that it also catches what a writer drops.
func sameAnnotations(got standoff.Entry, w expected, record *project.Imported) error {
	read := func(e standoff.Entry) (*format.File, string, error) {
		data, err := e.Bytes()
		if err != nil {
			return nil, "", err
		}
		file, err := format.Reread(data, record)
		if err != nil {
			return nil, "", err
		}
		digest, err := file.Digest()
		return file, digest, err
	}
	file, digest, err := read(got)
	if err != nil || w.original == nil && digest == record.Annotations {
		return err
	}
	if w.original == nil {
		return fault.Problem{Message: "this file comes back with other annotations"}
	}
	original, want, err := read(*w.original)
	if err != nil || digest == want {
		return err
	}
	return annotationDifference(file, original)
}

// annotationDifference names the first item that differs between the layers of two files.
func annotationDifference(got, want *format.File) error {
	a, err := got.Alone()
	if err != nil {
		return err
	}
	b, err := want.Alone()
	if err != nil {
		return err
	}
	for _, l := range b.Layers() {
		if other := a.Layer(l.Name); other != nil && other.String() != l.String() {
			p := fault.From(layerDifference(other, l))[0]
			p.Line, p.Message = 0, "in the layer "+l.Name+", "+p.Message
			return p
		}
	}
	return fault.Problem{Message: "this file comes back with other kinds of annotation"}
}
