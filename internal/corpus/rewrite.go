package corpus

import (
	"context"
	"path"
	"path/filepath"
	"slices"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/output"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/paula"
	"github.com/tokmerge/tokmerge/split"
)

// A Target is a folder to write.
type Target struct {
	Path  string
	Force bool
}

// rewrite writes a folder for an input, from what convert makes of each unit.
func rewrite[R any](ctx context.Context, r *Run, in *Input, to Target, ours func(old, fresh string) bool,
	convert func(*Unit, *paula.Document, writeFunc) (R, fault.Problems, error),
	take func(R),
) error {
	out, err := output.Begin(to.Path, output.Options{Inputs: []string{in.Path()}, Force: to.Force, Ours: ours})
	if err != nil {
		return err
	}
	defer out.Discard()
	r.warn(in.Warnings)
	err = each(ctx, r, in.Units, func(u *Unit) (result R, _ fault.Problems, _ error) {
		doc, _, warnings, err := u.read()
		if err != nil {
			return result, nil, err
		}
		result, more, err := convert(u, (*paula.Document)(doc), func(root, dir string, doc *paula.Document) error {
			return fatal(out.Write(ctx, root, dir, (*standoff.Document)(doc)))
		})
		if isFatal(err) {
			return result, nil, err
		}
		return result, append(warnings, fault.Under(u.Place(), more)...), u.locate(err).Err()
	}, func(_ *Unit, result R) error {
		take(result)
		return nil
	})
	if err != nil {
		return err
	}
	return out.Publish()
}

// A writeFunc writes a document into the folder root/dir of an output.
type writeFunc = func(root, dir string, doc *paula.Document) error

// A SplitSource counts what was written of a source.
type SplitSource struct {
	Label string `json:"label"`
	Files int    `json:"files"`
}

// Split writes the sources with the given labels, or all, of a merged project.
func (r *Run) Split(ctx context.Context, in *Input, labels []string, to Target) ([]SplitSource, error) {
	if in.Merged == nil {
		return nil, fault.InFile(in.Path(), "%v; without one, split can only keep one tokenization, with --layer FILE", project.ErrNotMerged)
	}
	if in.Merged.Integrated {
		return nil, fault.InFile(in.Path(), "%v", split.ErrIntegrated)
	}
	var written []SplitSource
	for _, label := range in.Labels() {
		if labels == nil || slices.Contains(labels, label) {
			written = append(written, SplitSource{Label: label})
		}
	}
	for _, label := range labels {
		if err := in.CheckLabel(label); err != nil {
			return nil, err
		}
	}
	for _, p := range in.missingFolders() {
		r.Warn(p.AsWarning())
	}
	return written, rewrite(ctx, r, in, to, isSplitOf(in.Labels()), func(u *Unit, doc *paula.Document, write writeFunc) ([]SplitSource, fault.Problems, error) {
		manifest, err := project.ManifestOf((*standoff.Document)(doc))
		if err != nil && !u.Document && !u.folder.Merged {
			return nil, fault.Problems{{Warning: true, Message: "this folder belongs to no source, and is left out"}}, nil
		} else if err != nil {
			return nil, nil, err
		}
		wanted := slices.DeleteFunc(manifest.Labels(), func(label string) bool { return labels != nil && !slices.Contains(labels, label) })
		if len(wanted) == 0 && labels != nil {
			return nil, nil, nil
		}
		result, err := split.Sources(doc, wanted...)
		if err != nil {
			return nil, nil, err
		}
		counts := make([]SplitSource, len(result.Sources))
		return counts, result.Warnings, parallel.Try(len(counts), func(i int) error {
			s := result.Sources[i]
			counts[i] = SplitSource{s.Label, len(s.Document.Files())}
			return write(s.Label, s.Path, s.Document)
		})
	}, func(counts []SplitSource) {
		for _, c := range counts {
			if i := slices.IndexFunc(written, func(w SplitSource) bool { return w.Label == c.Label }); i >= 0 {
				written[i].Files += c.Files
			}
		}
	})
}

// A Loss counts what splitting by a layer removed from the files of one name.
type Loss struct {
	Layer   string `json:"layer"`
	Removed int    `json:"removed"`
	Of      int    `json:"of"`
}

// SplitLayer writes an input with one layer as its only tokens. Since the files of a corpus are
// often named for their documents, layer may be a pattern with "*".
func (r *Run) SplitLayer(ctx context.Context, in *Input, layer string, to Target) ([]Loss, error) {
	losses := []Loss{}
	index := map[string]int{}
	err := rewrite(ctx, r, in, to, isLike, func(u *Unit, doc *paula.Document, write writeFunc) (lost []split.Loss, _ fault.Problems, err error) {
		if u.Document {
			doc, lost, err = split.Layer(doc, matching(doc, layer), r.Unit)
		} else {
			spelled := (*standoff.Document)(doc)
			doc = (*paula.Document)(standoff.NewDocument(slices.Clone(spelled.Layers()),
				slices.DeleteFunc(slices.Clone(spelled.Files()), func(f standoff.File) bool { return f.Name == project.ManifestName })))
		}
		if err != nil {
			return nil, nil, err
		}
		return lost, nil, write("", u.Path, doc)
	}, func(lost []split.Loss) {
		for _, l := range lost {
			if _, seen := index[l.Layer]; !seen {
				index[l.Layer], losses = len(losses), append(losses, Loss{Layer: l.Layer})
			}
			losses[index[l.Layer]].Removed += l.Removed
			losses[index[l.Layer]].Of += l.Of
		}
	})
	return losses, err
}

// matching returns the one file that a pattern or path means, or else the pattern.
func matching(doc *paula.Document, pattern string) string {
	pattern = filepath.Base(pattern)
	names := slices.DeleteFunc(doc.Files(), func(name string) bool {
		ok, _ := path.Match(pattern, name)
		return !ok
	})
	if len(names) == 1 {
		return names[0]
	}
	return pattern
}

// Convert writes an input as PAULA.
func (r *Run) Convert(ctx context.Context, in *Input, to Target) error {
	return rewrite(ctx, r, in, to, isLike, func(u *Unit, doc *paula.Document, write writeFunc) (struct{}, fault.Problems, error) {
		problems := doc.Check(r.Unit)
		if err := problems.Err(); err != nil {
			return struct{}{}, nil, err
		}
		if in.Tools {
			doc = (*paula.Document)(project.WithDTDs((*standoff.Document)(doc)))
		}
		return struct{}{}, problems, write("", u.Path, doc)
	}, func(struct{}) {})
}
