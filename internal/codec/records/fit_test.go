package records_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec/records"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestFit(t *testing.T) {
	for start, want := range map[string]float64{
		"{'text': 'Ida' oops":                  1,
		" [\n {'te\\'xt' :":                    1,
		"[['Ida ran', {oops":                   1,
		"[['Ida', 'ran'], ['B-PER' oops":       1,
		"[['" + strings.Repeat("Ida ", 20_000): 1,
		"[1, 2]":                               1,
		"[]":                                   1,
		"[1]\tLS\nIda\tN\n":                    0,
		"[\n1\n]\nIda\n":                       0,
		"[\n1\n]\n":                            0,
		"[1, 2] Ida ran .\n":                   0,
		"[ 'Run' , said Ida ]\n":               0,
		"{\t-LCB-\n":                           0,
		"'a' 'b' 'c'\n":                        0,
	} {
		testkit.Equal(t, "the fit of "+start[:min(len(start), 40)], records.Fit(quoted(start)), want)
	}
}
