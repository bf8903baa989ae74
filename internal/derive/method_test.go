package derive_test

import (
	"testing"

	"github.com/tokmerge/tokmerge/internal/derive"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestTheSourcesThatARecipeNames(t *testing.T) {
	labels := []string{"a", "b", "gum", "pos", "tnt"}
	vote := &project.Recipe{Votes: []string{"pos=b:pos,tnt"}}
	testkit.Equal(t, "those of a vote", derive.SourcesNamedIn(vote, labels), []string{"b", "tnt"})
	rules := &project.Recipe{From: "a", Rules: "# Unlike b:pos.\ngum_const:cat=\"NP\" > tnt:pos\nset #2 pos=\"N\"\n"}
	testkit.Equal(t, "those of rules", derive.SourcesNamedIn(rules, labels), []string{"a", "gum", "tnt"})
}
