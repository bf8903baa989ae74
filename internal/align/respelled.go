package align

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file judges what aligning by characters found, and turns it into places.

// A claim is the characters of a gap's text that a token got.
type claim struct {
	token    int
	from, to int // half-open
	length   int // the token's characters
	shared   int // those of them that the text has there
}

// exact reports whether the token is there letter for letter.
func (c *claim) exact() bool { return c.shared == c.length && c.to-c.from == c.length }

// weak reports whether the text has no more than half of the token.
func (c *claim) weak() bool { return 2*c.shared <= c.length }

// A cluster is neighbouring tokens, and the whole atoms that they share.
type cluster struct {
	claims   []claim
	from, to int
}

// resemblance is Dice's coefficient of the tokens and their text, in hundredths.
func (c *cluster) resemblance() int {
	shared, length := 0, 0
	for _, own := range c.claims {
		shared += own.shared
		length += own.length
	}
	return 200 * shared / (length + c.to - c.from)
}

// The degrees of resemblance.
const (
	faintly   = 33
	fairly    = 50
	closely   = 75
	very      = 80
	mostFused = 3 // tokens in one fused word
)

// solveRespelled places the tokens of a piece in which none is there as a whole word.
func (a *aligner) solveRespelled(p piece) {
	if (p.end-p.first)*(p.to-p.from) > largestGap {
		return
	}
	g := a.newGap(p)
	if len(g.forms)*len(g.text) > largestGap {
		return
	}
	a.pairCharacters(g)
	var steps []step
	for _, c := range believed(g, a.clusters(g)) {
		divide(g, &c)
		first, last := c.claims[0].token, c.claims[len(c.claims)-1].token
		steps = append(steps, step{first, last + 1 - first, int(g.text[c.from].at), int(g.text[c.to].at)})
		for _, own := range c.claims {
			a.places[own.token] = place{g.text[own.from].at, g.text[own.to].at, similar}
		}
	}
	around(p, a.joinFused(p, steps), a.pair)
}

// claims returns what each token got, if anything.
func (a *aligner) claims(g *gap) []claim {
	var claims []claim
	for i, c := range g.forms[:len(g.forms)-1] {
		if starts(g.forms, i) {
			claims = append(claims, claim{token: int(c.unit), from: -1})
		}
		own := &claims[len(claims)-1]
		own.length++
		j := int(g.partner[i])
		if j < 0 {
			continue
		}
		if own.from < 0 {
			own.from = j
		}
		own.to = int(g.reach[i]) + 1
		if a.roleOf(own.token) == unknown {
			own.length = own.to - own.from
			own.shared = own.length
		} else if c.r == g.text[j].r || alike(c.r, g.text[j].r) {
			own.shared++
		}
	}
	return slices.DeleteFunc(claims, func(c claim) bool { return c.from < 0 })
}

// clusters groups the tokens that have parts of one atom.
func (a *aligner) clusters(g *gap) []cluster {
	var clusters []cluster
	for _, own := range a.claims(g) {
		if n := len(clusters); n == 0 || own.from >= clusters[n-1].to {
			from := own.from
			for !starts(g.text, from) {
				from--
			}
			clusters = append(clusters, cluster{from: from})
		}
		c := &clusters[len(clusters)-1]
		c.claims = append(c.claims, own)
		c.to = own.to
		for !starts(g.text, c.to) {
			c.to++
		}
	}
	return clusters
}

// believed returns the clusters whose tokens resemble their text. Where most of several tokens do
// not, the two sides are unrelated, and a slight resemblance is chance.
func believed(g *gap, clusters []cluster) []cluster {
	const several, longWord = 3, 4
	clusters = slices.DeleteFunc(clusters, func(c cluster) bool {
		// A token that is only a part of a longer word, as "the" is of "theory", is not that word.
		only := c.claims[0]
		borrows := len(c.claims) == 1 && only.exact() && c.to-c.from > only.length+1 && c.resemblance() < closely
		return borrows && isLetter(g.text[c.from]) || c.resemblance() < fairly
	})
	placed := 0
	for _, c := range clusters {
		placed += len(c.claims)
	}
	if tokens := g.end - g.first; tokens < several || 2*placed >= tokens {
		return clusters
	}
	return slices.DeleteFunc(clusters, func(c cluster) bool { return c.resemblance() < very || c.to-c.from < longWord })
}

func isLetter(c char) bool { return kindOf(c.r) == letter }

// divide gives the characters of a cluster that no token got to the tokens beside them. A token that
// is there letter for letter gets none, unless it is alone in its word.
func divide(g *gap, c *cluster) {
	first, last := &c.claims[0], &c.claims[len(c.claims)-1]
	if first == last {
		first.from, first.to = c.from, c.to
		return
	}
	if isFused(g, c) {
		for i := range c.claims {
			c.claims[i].from, c.claims[i].to = c.from, c.to
		}
		return
	}
	for i := 1; i < len(c.claims); i++ {
		if before, own := &c.claims[i-1], &c.claims[i]; !before.exact() {
			before.to = own.from
		} else if !own.exact() {
			own.from = before.to
		}
	}
	if !first.exact() {
		first.from = c.from
	}
	if !last.exact() {
		last.to = c.to
	}
}

// isFused reports whether a cluster is words that have melted into one, as "zu dem" have in "zum":
// they are longer than it, and little is left of one of them. Korean syllables are left out, since
// dividing them by their letters already gives each to all tokens that have a part in it.
func isFused(g *gap, c *cluster) bool {
	length, weak := 0, false
	for _, own := range c.claims {
		length += own.length
		weak = weak || own.weak()
	}
	return weak && length > c.to-c.from && len(c.claims) <= mostFused && !unicode.Is(unicode.Hangul, g.text[c.from].r)
}

// joinFused lets a short word that got no text share that of its neighbour, if the neighbour alone
// resembles its word only slightly: "de" does not account for "du", so "le" is in it too.
func (a *aligner) joinFused(p piece, steps []step) []step {
	const longest = 4
	joins := func(s step, t int) bool {
		own, word := a.span(s.token, s.token+s.tokens), a.text.bytes[s.from:s.to]
		short := utf8.RuneCountInString(a.span(t, t+1)) <= longest
		return short && a.isWord(t) && a.roleOf(t) == plain && s.tokens < mostFused && resemblance(own, word) < closely
	}
	before := step{token: p.first, to: p.from}
	for i := range steps {
		s, after := &steps[i], step{token: p.end, from: p.to}
		if i+1 < len(steps) {
			after = steps[i+1]
		}
		switch next := s.token + s.tokens; {
		case next+1 == after.token && s.to == after.from && joins(*s, next):
		case before.token+before.tokens+1 == s.token && before.to == s.from && joins(*s, s.token-1):
			s.token--
		default:
			before = *s
			continue
		}
		s.tokens++
		for t := s.token; t < s.token+s.tokens; t++ {
			a.places[t] = place{int32(s.from), int32(s.to), similar}
		}
		before = *s
	}
	return steps
}

// resemblance is Dice's coefficient of two short words in hundredths, by their longest common
// subsequence.
func resemblance(a, b string) int {
	const longest = 64
	x, y := []rune(a), []rune(b)
	if len(x) > longest || len(y) > longest {
		return 0
	}
	var row [longest + 1]int
	for _, r := range x {
		diagonal := 0
		for j := range y {
			above := row[j+1]
			row[j+1] = max(above, row[j])
			if r == y[j] {
				row[j+1] = diagonal + 1
			}
			diagonal = above
		}
	}
	return 200 * row[len(y)] / (len(x) + len(y))
}

// pair places a few tokens that resemble nothing, if the text between their neighbours has just as many
// words, or just one for them all.
func (a *aligner) pair(p piece) {
	const most = 3
	tokens := p.end - p.first
	if tokens > most {
		return
	}
	for _, boundary := range [...]uint8{space, atomStart} {
		edges := []int{p.from}
		for at := p.from + 1; at < p.to && len(edges) <= tokens; at++ {
			if a.text.flags[at]&boundary != 0 {
				edges = append(edges, at)
			}
		}
		edges = append(edges, p.to)
		fused := len(edges) == 2 && tokens == 2 && a.isWord(p.first) && a.isWord(p.first+1) &&
			resemblance(a.span(p.first, p.end), a.text.bytes[p.from:p.to]) > 0
		if len(edges)-1 != tokens && !fused {
			continue
		}
		for t := p.first; t < p.end; t++ {
			k := min(t-p.first, len(edges)-2)
			if fused || a.mayStandFor(t, edges[k], edges[k+1]) {
				a.places[t] = place{int32(edges[k]), int32(edges[k+1]), paired}
			}
		}
		return
	}
}

// mayStandFor reports whether a token that does not resemble a word may still be it: it is too short to
// tell, or is a mask, or is in another script. A mark of punctuation never stands for a word.
func (a *aligner) mayStandFor(t, from, to int) bool {
	const short = 2
	own, word := a.span(t, t+1), a.text.bytes[from:to]
	switch {
	case a.roleOf(t) == optional:
		return false
	case !a.isWord(t):
		return !a.hasWord(from, to) || utf8.RuneCountInString(word) == 1 &&
			a.text.flags[from]&a.text.flags[to]&space != 0
	case min(utf8.RuneCountInString(own), utf8.RuneCountInString(word)) <= short:
		return true
	}
	x, _ := utf8.DecodeRuneInString(own)
	y, _ := utf8.DecodeRuneInString(word)
	const scriptBlock = 0x100 // letters of one alphabet lie closer together than this
	otherKind := kindOf(x) != letter || kindOf(y) != letter || max(x-y, y-x) > scriptBlock
	surface := a.units.surfaces[a.tokens[t]]
	masked := surface == strings.ToUpper(surface) && surface != strings.ToLower(surface)
	r := resemblance(own, word)
	return otherKind || masked || r >= faintly && !strings.Contains(word, own)
}

func (a *aligner) isWord(t int) bool {
	return slices.ContainsFunc(a.forms.flags[a.starts[t]:a.starts[t+1]], func(f uint8) bool { return f&wordy != 0 })
}
