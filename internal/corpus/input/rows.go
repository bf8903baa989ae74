package input

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/pairing"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file pairs the documents of all inputs, one input after the other.

// A row holds the documents of all inputs that have the same text.
type row struct {
	documents []*document // There is one for each input, or nil if the input lacks the text.
	lead      *document   // Later inputs are compared with this document.
	text      *document   // This is the row's piece of the raw text, if that was cut.
	path      string
	isPart    bool
}

func (r *row) has(input int) bool { return r.documents[input] != nil }

// sources yields the documents in the order of their inputs.
func (r *row) sources(yield func(*document) bool) {
	for _, d := range r.documents {
		if d != nil && !yield(d) {
			return
		}
	}
}

func (r *row) first() *document { return cmp.Or(r.documents...) }

// source returns the first document that has an analysis, or else the first.
func (r *row) source() *document {
	for d := range r.sources {
		if !d.unit.Input.TextOnly {
			return d
		}
	}
	return r.first()
}

// named returns the document whose name stands for the row.
func (r *row) named() *document {
	for d := range r.sources {
		if d.isNamed() && !r.lead.isNamed() {
			return d
		}
	}
	return r.lead
}

// name returns what the row is called in results.
func (r *row) name() string { return cmp.Or(r.path, r.first().name()) }

// pairWithRows pairs documents with rows. Files, pieces, folders, projects and parts all go through it.
func pairWithRows(ctx context.Context, rows []*row, documents []*document, allNamed bool) *pairing.Result {
	return pairing.Pair(ctx, listsOf(rows, documents, propose(rows, documents), allNamed))
}

func listsOf(rows []*row, documents []*document, proposals []pairing.Proposal, allNamed bool) pairing.Lists {
	addFingerprints(documents)
	sources := map[int]int{} // The counts are cached, since a merged folder must be read for its own.
	return pairing.Lists{
		Known: leadsOf(rows), Fresh: asPairing(documents), Proposals: proposals, AllNamed: allNamed,
		Sources: func(known int) int {
			if _, counted := sources[known]; !counted {
				for d := range rows[known].sources {
					sources[known] += d.sources()
				}
			}
			return sources[known]
		},
	}
}

// leadsOf returns the lead of each row, with its fingerprint computed.
func leadsOf(rows []*row) []pairing.Document {
	leads := make([]*document, len(rows))
	for i, r := range rows {
		leads[i] = r.lead
	}
	addFingerprints(leads)
	return asPairing(leads)
}

// allSingle reports whether each input is one document. Those pair whatever their names and texts.
func (p *Planner) allSingle() bool {
	areSeveral := func(documents []*document) bool { return len(documents) > 1 }
	return !p.Partial && !p.ByTextAlone && !slices.ContainsFunc(p.documents, areSeveral)
}

func (p *Planner) singleRow() *row {
	r := &row{lead: p.documents[0][0]}
	for _, documents := range p.documents {
		r.documents = append(r.documents, documents[0])
	}
	return r
}

// allNamed reports whether every source names each of its documents.
func (p *Planner) allNamed() bool {
	for i, documents := range p.documents {
		in := p.Inputs[i]
		unnamed := in.hasUnnamed() || in.Files.Single != "" && len(documents) == 1
		if unnamed || slices.ContainsFunc(documents, func(d *document) bool { return !d.isNamed() }) {
			return false
		}
	}
	return true
}

// add puts the documents of an input into the rows of their partners, or into new ones.
func (p *Planner) add(rows []*row, input int, partner func(document int) int) []*row {
	for i, d := range p.documents[input] {
		k := partner(i)
		if k == pairing.None {
			k = len(rows)
			rows = append(rows, &row{lead: d, documents: make([]*document, len(p.Inputs))})
		}
		rows[k].documents[input] = d
	}
	return rows
}

// rowsByName pairs without reading anything, which is enough to see which files may have to be cut.
func (p *Planner) rowsByName() (rows []*row) {
	if p.allSingle() {
		return []*row{p.singleRow()}
	}
	for input, documents := range p.documents {
		proposals := propose(rows, documents)
		rows = p.add(rows, input, func(i int) int { return int(proposals[i].Known) })
	}
	return rows
}

func (p *Planner) pair(ctx context.Context) error {
	if p.allSingle() {
		p.rows = []*row{p.singleRow()}
		lead := p.rows[0].lead
		p.rows[0].path = lead.folder()
		if lead.unit.tool != nil && lead.unit.Path != "" {
			p.rows[0].path = safePath(lead.unit.Path)
		}
		return nil
	}
	allNamed := p.allNamed() && !p.ByTextAlone
	p.strangers = p.findStrangers()
	var quoting []int // These inputs have no text, and are paired after all others.
	for _, input := range p.pairingOrder() {
		if len(p.Inputs) > 1 && haveOnlyQuotes(p.documents[input]) {
			quoting = append(quoting, input)
			continue
		}
		if p.rows == nil {
			p.rows = p.add(nil, input, func(int) int { return pairing.None })
			continue
		}
		result, err := p.pairInput(ctx, input, allNamed)
		if err != nil {
			return err
		}
		p.warnOf(result.Doubts, input)
		p.rows = p.add(p.rows, input, func(i int) int { return result.Partners[i] })
	}
	for _, input := range quoting {
		partners, err := p.pairQuotes(input)
		if err != nil {
			return err
		}
		p.rows = p.add(p.rows, input, func(i int) int { return partners[i] })
	}
	p.nameRows()
	return nil
}

// pairingOrder returns the order in which to pair the inputs. Those whose documents cannot be cut again come first, so
// that the files of the others can be cut to fit them.
func (p *Planner) pairingOrder() []int {
	const fixed, marked, unmarked = 0, 1, 2
	cutFiles := map[string]bool{}
	for _, documents := range p.documents {
		for i, d := range documents {
			if d.isPiece() && (i == 0 || documents[i-1].unit != d.unit) {
				cutFiles[fold(d.unit.Path)] = true
			}
		}
	}
	isUnmarked := func(d *document) bool {
		mayBeCut := d.unit.Path == "" || cutFiles[fold(d.unit.Path)] || p.strangers[d.unit]
		return !d.isPiece() && mayBeCut && d.byLines()
	}
	order, ranks := make([]int, len(p.Inputs)), make([]int, len(p.Inputs))
	for i, documents := range p.documents {
		order[i] = i
		switch {
		case slices.ContainsFunc(documents, isUnmarked):
			ranks[i] = unmarked
		case documents[0].isPiece() && documents[0].byLines():
			ranks[i] = marked
		default:
			ranks[i] = fixed
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return ranks[a] - ranks[b] })
	return order
}

// pairInput pairs the documents of an input with the rows. It cuts a file again if that has the texts of the rows, but
// marks them at other places or not at all.
func (p *Planner) pairInput(ctx context.Context, input int, allNamed bool) (*pairing.Result, error) {
	if p.Files {
		return pairWithRows(ctx, p.rows, p.documents[input], allNamed), nil
	}
	var err error
	p.documents[input], err = cutUnmarked(ctx, p.documents[input], p.rows, p.strangers)
	if err != nil {
		return nil, err
	}
	result := pairWithRows(ctx, p.rows, p.documents[input], allNamed && p.allNamed())
	recut, err := cutAcrossMarks(ctx, p.documents[input], result)
	if recut == nil || err != nil {
		return result, err
	}
	p.documents[input] = recut
	return pairWithRows(ctx, p.rows, recut, false), nil
}

// folder returns the path of a document that is not a piece.
func (d *document) folder() string {
	if d.parts != nil {
		return Parent(d.unit.Path)
	}
	return d.unit.Path
}

// nameRows puts the rows in the order of the first input that has them, and names each after that input's
// document. A piece that was cut to fit its partner takes the partner's name.
func (p *Planner) nameRows() {
	for _, documents := range p.documents {
		numberPieces(documents)
	}
	placed := make(map[*document]*row, len(p.rows))
	for _, r := range p.rows {
		placed[r.first()] = r
	}
	p.rows = p.rows[:0]
	for _, documents := range p.documents {
		for _, d := range documents {
			if r := placed[d]; r != nil {
				p.rows = append(p.rows, r)
			}
		}
	}
	for _, r := range p.rows {
		d := r.first()
		if d.isPiece() && d.markLine == 0 {
			d = r.lead
		}
		if d.isNamed() {
			r.path = d.name()
		} else {
			r.path = path.Join(d.unit.Path, numbered("doc", d.index, d.unit.tool.pieces))
		}
		if d.unit.tool != nil {
			r.path = safePath(r.path)
		}
		r.path = p.taken.claim(r.path)
	}
}

// numberPieces sets the index of each piece within its file. It must be given all pieces, in order.
func numberPieces(documents []*document) {
	for i, d := range documents {
		if !d.isPiece() {
			continue
		}
		f := d.unit.tool
		if i == 0 || documents[i-1].unit != d.unit {
			f.pieces = 0
			f.isCut.Store(true)
		}
		d.index = f.pieces
		f.pieces++
	}
}

// doubtMessages say why a pair is unsure. Each takes a document and its counterpart.
var doubtMessages = [...]string{
	pairing.Copies:    "several documents have the text of %s, and no id tells them apart; it is paired with %s",
	pairing.Guessed:   "%s is paired with %s, which is like it, but whose words differ",
	pairing.Overruled: "%s is paired with %s for its text, though another document has its name",
	pairing.Renamed:   "%s has the text of %s, but another name, so they are not paired",
	pairing.Reworded:  "%s is like %s, but some words differ, so they are not paired; one id for both would pair them",
}

// warnOf reports the first doubt of each kind, and counts the rest.
func (p *Planner) warnOf(doubts []pairing.Doubt, input int) {
	var tallies [len(doubtMessages)]fault.Tally
	for _, doubt := range doubts {
		tallies[doubt.Reason].Add(func() fault.Problem {
			own, other := p.documents[input][doubt.Fresh], p.rows[doubt.Known].named()
			counterpart := other.describe() + " of " + other.unit.Input.Files.Place("")
			message := fmt.Sprintf(doubtMessages[doubt.Reason], own.describe(), counterpart)
			return fault.Problem{
				File: own.place(), Line: own.line(), Warning: true, Message: "the pairing is unsure: " + message,
			}
		})
	}
	for _, tally := range tallies {
		p.Pool.WarnAll(tally.Problems())
	}
}

// line returns where a piece begins, or 0.
func (d *document) line() int {
	if !d.isPiece() {
		return 0
	}
	return d.linesBefore + 1
}

func (d *document) describe() string {
	if d.unit.tool != nil && !d.isPiece() && d.id != "" {
		return fmt.Sprintf("%q", d.id)
	}
	if d.isNamed() {
		return fmt.Sprintf("%q", d.name())
	}
	return fmt.Sprint("the document on line ", d.line())
}

// checkPaired returns an error if an input shares no document with any other.
func (p *Planner) checkPaired() error {
	const shown = 3
	names := func(input int) string {
		var some []string
		for _, r := range p.rows {
			if r.has(input) {
				some = append(some, r.name())
			}
		}
		return fault.List(some, shown)
	}
	for i, in := range p.Inputs {
		isShared := func(r *row) bool {
			return r.has(i) && (cmp.Or(r.documents[:i]...) != nil || cmp.Or(r.documents[i+1:]...) != nil)
		}
		if len(p.Inputs) == 1 || in.Settled || slices.ContainsFunc(p.rows, isShared) {
			continue
		}
		other := 0
		if i == 0 {
			other = 1
		}
		return fault.InFile(in.Path(), "none of its documents pairs with one of another input, by name or by text\n"+
			"    %s has %s\n    %s has %s", in.Path(), names(i), p.Inputs[other].Path(), names(other))
	}
	return nil
}
