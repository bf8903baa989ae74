package evidence_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec/evidence"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func reading(name string, score float64, tokens string) evidence.Reading {
	return evidence.Reading{
		Format: name, Score: score, Tokens: func() []string { return strings.Fields(tokens) },
		Choices: func() []evidence.Choice {
			return []evidence.Choice{{Says: "as a table"}, evidence.FormatChoice("as "+name, "x", name)}
		},
	}
}

func TestAClearWinnerIsSilent(t *testing.T) {
	v := evidence.Decide([]evidence.Reading{reading("a", 1, ""), reading("b", 1+evidence.ClearLead, "")}, nil)
	testkit.Equal(t, "the winner", v.Format, "b")
	testkit.Equal(t, "the doubt", v.Doubt(), "")
}

func TestACloseCallNamesTheRunnerUpAndBothFlags(t *testing.T) {
	v := evidence.Decide([]evidence.Reading{reading("a", 1, ""), reading("c", -9, ""), reading("b", 2, "")}, nil)
	testkit.Equal(t, "the doubt", v.Doubt(),
		"this is read as b, but might be meant as a; say --format x=a for that, "+
			"or --format x=b if the reading is right")
}

func TestARefusalThatComesCloseIsADoubt(t *testing.T) {
	v := evidence.Decide([]evidence.Reading{reading("a", 1, ""), {Refusal: errors.New("no")}}, nil)
	testkit.Contains(t, v.Doubt(), "might be a file to refuse")
}

func TestThePartnerDecides(t *testing.T) {
	const text = "The owls were out, and Nora counted them."
	for name, c := range map[string]struct{ favoured, right, partner, winner string }{
		"another column": {
			"the owl be out , and Nora count they .", "The owls were out , and Nora counted them", text, "right",
		},
		"a header":         {"mot The owls were out", "The owls were out", text, "right"},
		"a first token":    {"owls were out and", "The owls were out and", text, "right"},
		"a later document": {"mot owls were out and", "owls were out and", text, "right"},
		"a later passage":  {"x y z one two three four", "x y z out and Nora counted them", text, "right"},
		"another text":     {"a b c", "The owls were out", "Il pleut.", "favoured"},
	} {
		readings := []evidence.Reading{reading("favoured", 3, c.favoured), reading("right", 0, c.right)}
		testkit.Equal(t, name, evidence.Decide(readings, func() string { return c.partner }).Format, c.winner)
	}
}

func TestThePartnerIsNotReadForASafeLead(t *testing.T) {
	evidence.Decide([]evidence.Reading{reading("a", 20, "a"), reading("b", 0, "b")}, func() string {
		t.Error("the partner was asked")
		return ""
	})
}

func TestThePartnerOverrulesAClearWinnerOnlyWithAWarning(t *testing.T) {
	for lead, doubted := range map[float64]bool{evidence.ClearLead / 2: false, evidence.ClearLead: true} {
		readings := []evidence.Reading{reading("a", lead, "um Owls were out"), reading("b", 0, "Owls were out")}
		v := evidence.Decide(readings, func() string { return "Owls were out." })
		testkit.Equal(t, "the winner", v.Format, "b")
		testkit.Equal(t, "whether it is doubted", v.Doubt() != "", doubted)
	}
}
