package export

import (
	"strings"

	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/sourceview"
	"github.com/tokmerge/tokmerge/internal/terms"
	"github.com/tokmerge/tokmerge/internal/vote"
)

// A judge is a source whose tags are its votes.
type judge struct {
	*sourceview.Reader
	runs    []terms.Run
	feature string             // its tags
	ranked  map[int][]vote.Tag // if it is itself TüPP
	alone   bool
	last    int // the token whose ballots are kept, since the next privileged token may share it
	kept    []vote.Ballot
}

// writeTupp returns the given tokens with the tags of all views, each view a judge.
func writeTupp(g *graph.Graph, views []*sourceview.Reader, tokens []terms.Run) string {
	judges := make([]*judge, len(views))
	for i, v := range views {
		judges[i] = &judge{Reader: v, runs: v.Extents(v.Source.Tokens), ranked: restore.TuppTags(v), alone: len(views) == 1, last: -1}
		features := v.TokenFeatures(v.Source)
		for _, name := range []string{"upos", "xpos", "pos"} {
			if features[name] != nil {
				judges[i].feature = name
			}
		}
	}
	starts := g.SentenceStarts()

	var b strings.Builder
	var ballots []vote.Ballot
	b.WriteString(`<?xml version="1.0" encoding="UTF-8"?>` + "\n<COLLECTION><DAY><ART><TI/><TX><p>")
	for i, run := range tokens {
		span, gap := run.Span(g.Terms), ""
		if i > 0 {
			gap = restore.TuppSpace(g.Body[tokens[i-1].Span(g.Terms).End:span.Start])
		}
		switch {
		case i == 0:
			b.WriteString("<s>")
		case strings.Count(gap, "\n") > 1:
			b.WriteString("</s></p>" + gap + "<p><s>")
		case starts[run.First]:
			b.WriteString("</s>" + gap + "<s>")
		default:
			b.WriteString(gap)
		}
		ballots = ballots[:0]
		for _, j := range judges {
			over := terms.Overlapping(j.runs, run)
			for token := over.First; token <= over.Last; token++ {
				ballots = append(ballots, j.ballots(token)...)
			}
		}
		restore.WriteTuppToken(&b, span.Of(g.Body), "", vote.Rank(ballots))
	}
	if len(tokens) > 0 {
		b.WriteString("</s>")
	}
	b.WriteString("</p></TX></ART></DAY></COLLECTION>\n")
	return b.String()
}

func (j *judge) ballots(token int) []vote.Ballot {
	if token == j.last {
		return j.kept
	}
	id, label := j.Source.Tokens[token], j.Source.Label
	var bases []vote.Base
	var tags []string
	for tag, ok := j.Take(id, j.feature); ok; tag, ok = j.Take(id, j.feature) {
		tags = append(tags, tag)
	}
	if tags != nil {
		if lemma, ok := j.Take(id, "lemma"); ok {
			bases = []vote.Base{{Form: lemma, Votes: []vote.Vote{{Judge: label, Certainty: "1"}}}}
		}
	}
	j.last, j.kept = token, j.kept[:0]
	if ranked := j.ranked[token]; ranked != nil {
		j.kept = j.voteRanked(ranked)
		return j.kept
	}
	for _, tag := range tags {
		j.kept = append(j.kept, vote.Ballot{Judge: label, Tag: tag, Certainty: 1, Bases: bases})
	}
	return j.kept
}

// voteRanked returns the votes of a source that has judges of its own. By itself it keeps them, and
// beside other sources it votes with their verdict.
func (j *judge) voteRanked(tags []vote.Tag) []vote.Ballot {
	var own, verdict []vote.Ballot
	for _, tag := range tags {
		if strings.TrimSpace(tag.Rank) == "0" {
			j.Note("tags of rank 0, which the format ignores")
			continue
		}
		verdict = append(verdict, vote.Ballot{Judge: j.Source.Label, Tag: tag.Name, Certainty: vote.Certainty(tag.Certainty), Bases: tag.Bases})
		for _, v := range tag.Votes {
			own = append(own, vote.Ballot{Judge: v.Judge, Tag: tag.Name, Certainty: vote.Certainty(v.Certainty), Bases: tag.Bases})
		}
	}
	if own == nil {
		return verdict
	} else if j.alone {
		return own
	}
	verdict = verdict[:0]
	for _, tag := range vote.Rank(own) {
		verdict = append(verdict, vote.Ballot{Judge: j.Source.Label, Tag: tag.Name, Certainty: vote.Certainty(tag.Certainty), Bases: tag.Bases})
	}
	return verdict
}
