package aql_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/aql"
	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

func small(t testing.TB) testkit.Files {
	t.Helper()
	return merged(t, "a", sample.Cut(`[it] [does][n't] ["/]`), sample.Cut(`[it] [doesn]['][t] ["/]`))
}

var counts = map[string]int{
	`tok`:                                4,
	`b:tok`:                              5,
	`"does"`:                             1,
	`/do/`:                               0, // a pattern is for the whole value
	`/do.*|it/`:                          2,
	`"\"/"`:                              1,
	`/"\//`:                              1,
	`pos="P1"`:                           2,
	`a:pos!="P1"`:                        3,
	`a:pos="P2" _o_ b:pos`:               1,
	`"it" . "does" . "n't"`:              1,
	`"it" | "does" | "it"`:               2,
	`"it" & ("does" | "n't") & #1 .* #2`: -1,
	`x#"it" & (y#"does" | y#"n't") & #x .* #y`: 2,
	`("it" . tok) | ("does" & tok & #3 . #4)`:  2,
	`node`:                           9,
	`"it" _ident_ a:pos`:             1,
	`a:pos _ident_ b:pos`:            0,
	`"does" ^ tok`:                   2,
	`tok? !. tok`:                    1,
	`"n't" _o_ b:tok & #1 _o_ b:tok`: 6, // never the same token twice
	`/[^\W\d]+/`:                     2,
	`a:pos _=_ b:pos & #1 != #2`:     1,
}

func TestQueries(t *testing.T) {
	g := resolved(t, small(t))
	for text, want := range counts {
		if want < 0 {
			_, err := aql.Parse(text)
			testkit.Fails(t, err, "numbered through the whole query")
		} else {
			testkit.Equal(t, text, len(matches(t, g, text)), want)
		}
	}
}

func TestErrorsPointAtTheirColumn(t *testing.T) {
	for marked, says := range map[string]string{
		`pos=‸NN`:                      "a value in quotes",
		`pos=‸"NN`:                     "never closed",
		`pos=‸/(/`:                     "missing closing )",
		`"語" . ‸`:                      "the query ends",
		`(tok‸`:                        `")"`,
		`tok ‸tok`:                     "expected an operator",
		`tok & ‸pos`:                   "no operator links #2 with #1",
		`tok . ‸#3`:                    "no such node",
		`tok .‸3,2 tok`:                "the lesser comes first",
		`tok -> ‸"x"`:                  "the type of the relation",
		`tok ‸$* tok`:                  "common parent",
		`cat ‸>@l tok`:                 "leftmost",
		`tok !_o_ ‸pos`:                "only a negated operator links",
		`‸tok . pos?`:                  "an optional node needs a negated operator",
		`tok & ‸pos?`:                  "an optional node needs a negated operator",
		`tok & ‸pos? !. tok?`:          "only one operand can be optional",
		`cat & #1:arity=‸3,2`:          "the lesser number",
		`‸meta::genre="a"`:             "only narrows a search",
		`‸annis:node_name`:             "does not support",
		`cat & #1‸:root`:               ":root",
		`cat >*[‸func="SB"] tok`:       "on a path of several",
		strings.Repeat("(", 101) + "‸": "deeper than the limit",
	} {
		before, after, _ := strings.Cut(marked, "‸")
		_, err := aql.Parse(before + after)
		testkit.Fails(t, err, says)
		place, _ := errors.AsType[*aql.Error](err)
		testkit.Equal(t, "the place in "+marked, place.Offset, len(before))
	}
}

func FuzzParse(f *testing.F) {
	for text := range counts {
		f.Add(text)
	}
	f.Add(`cat >edge[func!=/S./] tok ->dep,1,2 a:pos .a,2 tok`)
	g := resolved(f, small(f))
	f.Fuzz(func(t *testing.T, text string) {
		q, err := aql.Parse(text)
		if err != nil {
			testkit.Contains(t, err.Error(), "column")
			return
		}
		// A query has no second spelling to go through, but it must mean the same in brackets.
		again, err := aql.Parse("(" + text + ")")
		if err != nil {
			testkit.Contains(t, err.Error(), "limit")
			return
		}
		if len(text) > 60 { // or its matches may be too many to count
			return
		}
		var n [2]int
		for i, q := range []*aql.Query{q, again} {
			search, err := q.Search(g)
			testkit.Check(t, err)
			n[i] = search.Count(t.Context(), 100)
		}
		testkit.Equal(t, "the count in brackets", n[1], n[0])
	})
}
