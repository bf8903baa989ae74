package derive

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis/carry"
	"github.com/tokmerge/tokmerge/internal/aql"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/project"
)

// A Method is the part of a recipe that needs nothing but the project, and so can be run again.
type Method struct {
	From  string // It is the label of the source to copy, or "" to begin with the privileged tokens.
	Votes []Vote
	Rules []*Rule
}

// ParseMethod reads the votes or the rules of a recipe. labels are those of all sources.
func ParseMethod(recipe *project.Recipe, labels []string) (*Method, error) {
	m := &Method{From: recipe.From}
	for _, text := range recipe.Votes {
		v, err := ParseVote(text, labels)
		if err != nil {
			return nil, fmt.Errorf("--vote: %w", err)
		}
		if slices.ContainsFunc(m.Votes, func(other Vote) bool { return other.Name == v.Name }) {
			return nil, fmt.Errorf("--vote: there are two votes on %s", v.Name)
		}
		m.Votes = append(m.Votes, v)
	}
	if recipe.Rules == "" {
		return m, nil
	}
	var err error
	m.Rules, err = ParseRules(recipe.Rules)
	return m, err
}

// qualifier matches the label in "gold:upos" and "gum_const:cat".
var qualifier = regexp.MustCompile(`([A-Za-z][A-Za-z0-9-]*)(?:_[^\s:]*)?:`)

// SourcesNamedIn returns those of the labels that a recipe names.
func SourcesNamedIn(recipe *project.Recipe, labels []string) []string {
	named := map[string]bool{recipe.From: true}
	for _, vote := range recipe.Votes {
		_, judges, _ := strings.Cut(vote, "=")
		for judge := range strings.SplitSeq(judges, ",") {
			label, _, _ := strings.Cut(judge, ":")
			named[label] = true
		}
	}
	for line := range strings.Lines(recipe.Rules) {
		if commentLine.MatchString(strings.TrimSpace(line)) {
			continue
		}
		for _, match := range qualifier.FindAllStringSubmatch(line, -1) {
			named[match[1]] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return !named[label] })
}

// A Tally sums up what a method did in some documents, and which names those have.
type Tally struct {
	Turnouts []Turnout // There is one for each vote.
	Applied  []int     // It counts the matches of each rule.

	sources      map[string]bool
	layers       map[carry.Layer]bool
	vocabularies []aql.Vocabulary
}

// NewTally returns an empty tally.
func (m *Method) NewTally() *Tally {
	t := &Tally{
		Applied: make([]int, len(m.Rules)), sources: map[string]bool{}, layers: map[carry.Layer]bool{},
		vocabularies: make([]aql.Vocabulary, len(m.Rules)),
	}
	for _, v := range m.Votes {
		t.Turnouts = append(t.Turnouts, Turnout{Name: v.Name})
	}
	return t
}

// Add adds the tally of other documents.
func (t *Tally) Add(other *Tally) {
	maps.Copy(t.sources, other.sources)
	maps.Copy(t.layers, other.layers)
	for i, turnout := range other.Turnouts {
		t.Turnouts[i].Add(turnout)
	}
	for i, matches := range other.Applied {
		t.Applied[i] += matches
		t.vocabularies[i].Add(&other.vocabularies[i])
	}
}

// Begin returns the draft for a document, or nil if that lacks the source to copy.
func (m *Method) Begin(g *graph.Graph) (*Draft, error) {
	if m.From == "" {
		return OnPrivileged(g)
	}
	if source := g.Source(m.From); source != nil {
		return CopyOf(g, source)
	}
	return nil, nil //nolint:nilnil // There is nothing to copy.
}

// Fill holds the votes on a draft, or applies the rules to it.
func (m *Method) Fill(ctx context.Context, d *Draft, t *Tally) error {
	for _, l := range carry.Layers(d.g.Base().Analyses()...) {
		t.layers[l] = true
	}
	for _, label := range d.g.Labels() {
		t.sources[label] = true
	}
	for i, vote := range m.Votes {
		turnout, err := d.Vote(vote)
		if err != nil {
			return err
		}
		t.Turnouts[i].Add(turnout)
	}
	if m.Rules == nil {
		return nil
	}
	applications, err := d.Apply(ctx, m.Rules)
	for i, a := range applications {
		t.Applied[i] += a.Matches
		t.vocabularies[i].Add(a.Vocabulary)
	}
	return err
}

// CheckNames returns an error for a name in a vote or a rule that none of a tally's documents had.
func (m *Method) CheckNames(t *Tally, labels []string) error {
	for _, v := range m.Votes {
		judges, err := carry.Select(v.Judges, slices.Collect(maps.Keys(t.layers)), labels)
		if err != nil {
			return fmt.Errorf("--vote: %w", err)
		}
		if i := slices.IndexFunc(judges, func(c carry.Choice) bool { return c.Joined != nil }); i >= 0 {
			return fmt.Errorf("--vote: %s is several judges; put commas between them", judges[i].Title)
		}
	}
	for i, r := range m.Rules {
		if err := t.vocabularies[i].Check(r.Query, r.Columns); err != nil {
			return r.Locate(err)
		}
	}
	return nil
}

// LostJudge returns a judge that was a feature of tokens in the documents of one tally, and is none in those of
// another that have its source, or "". A layer of spans is not missed, since a document may well have no
// span of its kind.
func (m *Method) LostJudge(before, now *Tally, labels []string) string {
	isFeature := func(judge string, t *Tally) bool {
		chosen, _ := carry.Select([]string{judge}, slices.Collect(maps.Keys(t.layers)), labels)
		return len(chosen) > 0 && chosen[0].Kind == carry.TokenValues
	}
	for _, v := range m.Votes {
		for _, judge := range v.Judges {
			label, _, _ := strings.Cut(judge, ":")
			if now.sources[label] && isFeature(judge, before) && !isFeature(judge, now) {
				return judge
			}
		}
	}
	return ""
}
