package merge

import (
	"errors"
	"slices"
	"sort"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file merges a bundle, which is many short documents in one. Step 2 takes them one by one, so that no
// token finds its place in another document. All other steps take the bundle whole.

// findMembers notes the documents of a bundle that was merged before, whose text then stays the shared one.
func (m *merger) findMembers() error {
	for _, in := range m.inputs {
		if in.earlier == nil || in.earlier.Manifest.Bundle == nil {
			continue
		}
		body := in.earlier.Texts[0].Body
		if m.options.Text != "" && m.options.Text != body {
			return errors.New("a bundle of documents keeps its text; to correct that, use tokmerge update with --text")
		}
		var err error
		m.members, err = in.earlier.Members()
		if err != nil {
			return fault.Of(in.label, fault.From(err))
		}
		m.options.Text = body
	}
	return nil
}

// inBundle returns the tools' files that are pieces for a bundle.
func (m *merger) inBundle() []*input {
	return slices.DeleteFunc(slices.Clone(m.inputs), func(in *input) bool {
		return in.doc.Origin() == nil || in.doc.Origin().Bundle == nil
	})
}

// placeInBundle is step 2 for each document of a bundle.
func (m *merger) placeInBundle(inputs []*input) error {
	passages := make([][]*passage, len(inputs[0].doc.Origin().Bundle.Names)) // by document
	byInput := map[*input][]*passage{}
	for _, in := range inputs {
		origin := in.doc.Origin()
		surfaces := in.surfaces()
		for i, s := range origin.Sections {
			p := in.passage(surfaces, s)
			p.document = origin.Record.Pieces.Documents[i]
			if !in.lacksText() {
				passages[p.document] = append(passages[p.document], p)
			}
			byInput[in] = append(byInput[in], p)
		}
	}
	if m.members == nil {
		m.joinTexts(inputs[0].doc.Origin().Bundle, passages)
	}
	if err := m.lendInBundle(byInput); err != nil {
		return err
	}
	return m.eachInput(func(in *input) error {
		for _, p := range byInput[in] {
			in.characters += align.Characters(m.members[p.document].Text.Of(m.options.Text))
		}
		switch {
		case byInput[in] == nil:
			return nil
		case in.hasLooseTokens():
			return m.moveLooseTokens(in, byInput[in])
		}
		return m.placeOwnTexts(in, byInput[in])
	})
}

// joinTexts chooses the text of each document, and makes the shared text of them.
func (m *merger) joinTexts(bundle *standoff.Bundle, passages [][]*passage) {
	var b strings.Builder
	for i, own := range passages {
		if i > 0 {
			b.WriteString(project.Separator)
		}
		spaced := slices.IndexFunc(own, func(p *passage) bool {
			return p.in.spacedTexts() != nil && (p == own[0] || !p.in.isChangedCopy(p.text, own))
		})
		start := b.Len()
		switch {
		case bundle.Texts[i] != "":
			b.WriteString(bundle.Texts[i])
		case spaced >= 0:
			b.WriteString(own[spaced].text)
		case len(own) > 0:
			b.WriteString(m.textOfTokens(own))
		}
		text := standoff.Span{Start: start, End: b.Len()}
		m.members = append(m.members, project.Member{Name: bundle.Names[i], Text: text, Given: bundle.Texts[i] != ""})
	}
	m.options.Text = b.String()
}

// locate says of the problems in err which document they are in.
func (p *passage) locate(err error) fault.Problems {
	problems := fault.InDocument(p.document, fault.From(err))
	for i, problem := range problems {
		if problem.File != "" || problem.Line == 0 { // a layer of a tool's file is nowhere on disk
			problems[i].File, problems[i].Line = "", p.line(0)
		}
	}
	return problems
}

func (m *merger) moveLooseTokens(in *input, passages []*passage) error {
	spans := make([]standoff.Span, 0, in.doc.Origin().Surfaces.Len())
	var problems fault.Problems
	for _, p := range passages {
		text := m.members[p.document].Text
		own, err := p.find(text.Of(m.options.Text), align.Options{Exact: m.options.Align == Exact})
		problems = append(problems, p.locate(err)...)
		spans = appendShifted(spans, own, text.Start)
	}
	if problems != nil {
		return problems
	}
	return in.setSpans(m.options.Text, spans)
}

func appendShifted(all, spans []standoff.Span, by int) []standoff.Span {
	for _, s := range spans {
		all = append(all, standoff.Span{Start: s.Start + by, End: s.End + by})
	}
	return all
}

// placeOwnTexts places a source that keeps a text of its own. The patch to that text is those of its
// documents, and leaves out the documents that the source lacks.
func (m *merger) placeOwnTexts(in *input, passages []*passage) error {
	whole, shared := in.texts[0], m.options.Text
	whole.isPlaced = true
	var problems fault.Problems
	ownDone, sharedDone := 0, 0
	bridge := func(ownEnd, sharedEnd int) {
		if put := whole.body[ownDone:ownEnd]; put != shared[sharedDone:sharedEnd] {
			whole.edits = append(whole.edits, align.Edit{At: sharedDone, Cut: sharedEnd - sharedDone, Put: put})
		}
	}
	for _, p := range passages {
		text := m.members[p.document].Text
		own := whole.part(p, text.Of(shared))
		if err := m.place(in, own); err != nil {
			problems = append(problems, p.locate(err)...)
			continue
		}
		for k, t := range whole.tokens {
			t.shared = appendShifted(t.shared, own.tokens[k].shared, text.Start)
		}
		bridge(p.section.Text.Start, text.Start)
		for _, edit := range own.edits {
			edit.At += text.Start
			whole.edits = append(whole.edits, edit)
		}
		ownDone, sharedDone = p.section.Text.End, text.End
	}
	bridge(len(whole.body), len(shared))
	return problems.Err()
}

// part returns what a text has of one document, with that document's shared text.
func (own *ownText) part(p *passage, shared string) *ownText {
	text := p.section.Text
	part := &ownText{
		layer: own.layer, body: p.text, firstToken: p.section.First,
		shared: &sharedText{Grid: project.Grid{Body: shared}, origin: "its partner"},
	}
	for _, t := range own.tokens {
		spans := t.own[p.section.First:p.section.End]
		if t.segments {
			first := sort.Search(len(t.own), func(i int) bool { return t.own[i].Start >= text.Start })
			end := sort.Search(len(t.own), func(i int) bool { return t.own[i].Start > text.End })
			spans = t.own[first:end]
		}
		spans = appendShifted(nil, spans, -text.Start)
		part.tokens = append(part.tokens, &tokenization{segments: t.segments, own: spans})
	}
	return part
}

// findMemberTerms gives each document of a bundle its terms.
func (m *merger) findMemberTerms() {
	next := 0
	for i := range m.members {
		first, spans := next, m.texts[0].Terms
		for next < len(spans) && (spans[next].Start <= m.members[i].Text.End || i == len(m.members)-1) {
			next++
		}
		m.members[i].Terms = terms.Run{First: first, Last: next - 1}
	}
}

// standInTokens returns the tokens that are privileged in those documents of a bundle that the chosen ones
// leave out. They are those of the first source that has the document.
func (m *merger) standInTokens(text *sharedText, chosen [][]terms.Run) (standIns []terms.Run) {
	memberOf := func(run terms.Run) int {
		return sort.Search(len(m.members)-1, func(i int) bool { return m.members[i].Terms.Last >= run.First })
	}
	hasTokens := make([]bool, len(m.members))
	for _, runs := range chosen {
		for i, member := range m.members {
			hasTokens[i] = hasTokens[i] || terms.Overlapping(runs, member.Terms).Len() > 0
		}
	}
	for _, spansOnly := range []bool{false, true} {
		for _, t := range text.tokenizations() {
			source := m.source(t.label)
			if source == nil || t.segments || source.SpansOnly() != spansOnly || !slices.Contains(hasTokens, false) {
				continue
			}
			had := slices.Clone(hasTokens)
			for _, run := range t.runs {
				if member := memberOf(run); !had[member] {
					standIns = append(standIns, run)
					hasTokens[member] = true
				}
			}
		}
	}
	return standIns
}
