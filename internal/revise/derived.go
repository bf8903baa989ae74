package revise

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"

	"github.com/tokmerge/tokmerge/internal/derive"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/merge"
)

// This file keeps derived sources up to date, and tells when one is not.

// A Derivation is a derived source of a project, with its recipe from any folder.
type Derivation struct {
	Label  string
	Recipe *project.Recipe
}

// CanRun reports whether the source can be made again in a project with some labels.
func (d Derivation) CanRun(labels []string) bool {
	isGone := func(label string) bool { return !slices.Contains(labels, label) }
	return !d.Recipe.Table && !slices.ContainsFunc(d.basis(), isGone)
}

func (d Derivation) basis() []string { return slices.Sorted(maps.Keys(d.Recipe.Basis)) }

// Basis returns a digest of what each of some sources now splits into, or "" for one that the folder lacks.
func (e *Earlier) Basis(labels []string) (map[string]string, error) {
	const length = 6 // The digest only has to tell a change.
	basis := map[string]string{}
	var present []string
	for _, label := range labels {
		basis[label] = ""
		if e.Manifest.Source(label) != nil {
			present = append(present, label)
		}
	}
	sources, err := e.Restore(present...)
	if err != nil {
		return nil, err
	}
	for _, r := range sources {
		sum := sha256.New()
		if record := r.Source.Import; record != nil && !record.Given.IsZero() { // The same bytes may be read otherwise.
			_, _ = fmt.Fprint(sum, record.Given)
		}
		for _, entry := range r.Doc.Entries() {
			_ = entry.Write(sum) // A hash takes any bytes.
		}
		basis[r.Source.Label] = hex.EncodeToString(sum.Sum(nil)[:length])
	}
	return basis, nil
}

func basisOf(doc *standoff.Document, labels []string) (map[string]string, error) {
	e, err := Open(doc)
	if err != nil {
		return nil, err
	}
	return e.Basis(labels)
}

// OutOfDate returns a warning for each derived source of a folder whose basis has changed since it was made.
func (e *Earlier) OutOfDate() (warnings fault.Problems, _ error) {
	for _, source := range e.Manifest.Sources {
		if source.Recipe == nil {
			continue
		}
		d := Derivation{source.Label, source.Recipe}
		now, err := e.Basis(d.basis())
		if err != nil {
			return nil, err
		}
		remedy := "tokmerge update makes it again, or says why it cannot"
		if source.Recipe.Table {
			remedy = tableRemedy
		}
		if changed := changedIn(source.Recipe.Basis, now); changed != nil {
			warnings = append(warnings, outOfDate(source.Label, changed, remedy))
		}
	}
	return warnings, nil
}

const tableRemedy = "a table cannot be applied again, so drop the source and derive it anew"

func changedIn(was, now map[string]string) (labels []string) {
	for _, label := range slices.Sorted(maps.Keys(was)) {
		if was[label] != now[label] {
			labels = append(labels, label)
		}
	}
	return labels
}

func outOfDate(label string, changed []string, remedy string) fault.Problem {
	return fault.Problem{Source: label, Warning: true, Message: fmt.Sprintf(
		"this derived source is out of date, since it was made before %s changed; %s",
		fault.List(changed, len(changed)), remedy)}
}

// addDerived returns a merged document with a derived source: made again if that can be done, and else as it was.
func (j *Job) addDerived(ctx context.Context, doc *standoff.Document, d Derivation) (*standoff.Document, error) {
	var former *Restored
	if j.Earlier != nil && j.Earlier.Manifest.Source(d.Label) != nil {
		restored, err := j.Earlier.Restore(d.Label)
		if err != nil {
			return nil, err
		}
		former = &restored[0]
		d.Recipe = former.Source.Recipe
	}
	basis, err := basisOf(doc, d.basis())
	if err != nil {
		return nil, err
	}
	var obstacle string
	switch {
	case d.Recipe.Table:
		obstacle = tableRemedy
	case !d.CanRun(j.Labels):
		obstacle = "it cannot be made again without that, so drop it too, or derive another"
	case former != nil && former.Edited && (!j.Force || changedIn(d.Recipe.Basis, basis) == nil):
		obstacle = "it has been edited, and is made again only by force"
	default:
		source, err := j.runAgain(ctx, doc, d, former != nil)
		if err == nil {
			return j.merge(doc, d, source, basis)
		}
		if former == nil || ctx.Err() != nil {
			return nil, fault.Of(d.Label, fault.Problems{fault.InFile("",
				"this derived source cannot be made again: %v; drop it, and derive it anew", err)})
		}
		obstacle = fmt.Sprintf("it cannot be made again: %v", err)
	}
	if former == nil {
		return doc, nil
	}
	return j.keep(doc, d, *former, basis, obstacle)
}

// runAgain returns the source that a recipe makes of a merged document, or nil if that lacks the source to copy. If
// the earlier folder had the source, names that meant something there must still do so.
func (j *Job) runAgain(
	ctx context.Context, doc *standoff.Document, d Derivation, existed bool,
) (*standoff.Document, error) {
	method, err := derive.ParseMethod(d.Recipe, j.Labels)
	if err != nil {
		return nil, err
	}
	source, tally, err := j.run(ctx, method, doc)
	if err != nil || source == nil || !existed {
		return source, err
	}
	unknown := method.CheckNames(tally, j.Labels)
	if unknown == nil {
		return source, nil
	}
	_, before, err := j.run(ctx, method, j.Earlier.Doc)
	if err != nil {
		return nil, err
	}
	if judge := method.LostJudge(before, tally, j.Labels); judge != "" {
		return nil, fmt.Errorf("there is no %s any more", judge)
	}
	hasAll := !slices.ContainsFunc(d.basis(), func(label string) bool { return !hasSource(doc, label) })
	if method.Rules != nil && hasAll && method.CheckNames(before, j.Labels) == nil {
		return nil, fmt.Errorf("in its rules, %w", unknown)
	}
	return source, nil
}

func hasSource(doc *standoff.Document, label string) bool {
	manifest, err := project.ManifestOf(doc)
	return err == nil && manifest.Source(label) != nil
}

func (j *Job) run(
	ctx context.Context, method *derive.Method, doc *standoff.Document,
) (*standoff.Document, *derive.Tally, error) {
	whole, err := graph.New(doc, graph.Plain{})
	if err != nil {
		return nil, nil, err
	}
	whole.Document, whole.Corpora = j.Name, j.Corpora
	tally := method.NewTally()
	var drafts []*derive.Draft
	for g := range whole.Documents {
		g.Corpora = j.Corpora
		draft, err := method.Begin(g)
		if draft != nil {
			err = method.Fill(ctx, draft, tally)
			drafts = append(drafts, draft)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if drafts == nil {
		return nil, tally, nil
	}
	return derive.Document(whole.Body, drafts...), tally, nil
}

// merge adds a source that was made again, unless that is nil.
func (j *Job) merge(
	doc *standoff.Document, d Derivation, source *standoff.Document, basis map[string]string,
) (*standoff.Document, error) {
	j.Changed[d.Label] = true
	if source == nil {
		return doc, nil
	}
	j.outcome.Derived = append(j.outcome.Derived, d.Label)
	return j.add(doc, d, source, basis)
}

// keep adds a derived source as it was. It stays up to date if none of its sources has changed in this folder, though
// they may now be stored with other documents.
func (j *Job) keep(
	doc *standoff.Document, d Derivation, former Restored, now map[string]string, obstacle string,
) (*standoff.Document, error) {
	if former.Refusal != nil {
		return nil, former.Refusal
	}
	before, err := j.Earlier.Basis(d.basis())
	if err != nil {
		return nil, err
	}
	basis := maps.Clone(d.Recipe.Basis)
	for label, digest := range basis {
		if !j.Changed[label] && before[label] == digest {
			basis[label] = now[label]
		}
	}
	if changed := changedIn(basis, now); changed != nil {
		j.outcome.OutOfDate = append(j.outcome.OutOfDate, outOfDate(d.Label, changed, obstacle))
	}
	doc, err = j.add(doc, d, former.Doc.AllowedToDiffer(), basis)
	if err != nil {
		return nil, err
	}
	j.keptDerived = append(j.keptDerived, former.Former)
	return doc, nil
}

func (j *Job) add(
	doc *standoff.Document, d Derivation, source *standoff.Document, basis map[string]string,
) (*standoff.Document, error) {
	options := merge.Options{Offsets: j.Options.Offsets}
	if j.Options.Tokens == d.Label {
		options.Tokens = d.Label
	}
	result, err := merge.Merge([]merge.Source{
		{Document: public.Document(doc)}, {Label: d.Label, Document: public.Document(source.WithPath(j.Path))},
	}, options)
	if err != nil {
		return nil, append(public.Faults(err),
			fault.Problem{Source: d.Label, Message: "this derived source has no place any more; drop it too"})
	}
	recipe := *d.Recipe
	recipe.Basis = basis
	return project.Amend(public.Stored(result.Document), func(m *project.Manifest) {
		m.Source(d.Label).Recipe = &recipe
	})
}
