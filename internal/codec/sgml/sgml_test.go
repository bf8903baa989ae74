package sgml_test

import (
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestElementsMayCrossOrStayOpen(t *testing.T) {
	f := codectest.MustRead(t,
		"<page n=1>\n<a x='1 &amp; 2'>\nOwls\tN\n<b>\nhunt\tV\n</a>\n<page n=2>\nmice\tN\n</b>\n")
	testkit.Equal(t, "the pages", f.Marks(t, "page"), []string{"Owls hunt", "mice"})
	testkit.Equal(t, "what crosses", f.Marks(t, "b"), []string{"hunt mice"})
	testkit.Contains(t, f.Says(t), `"Owls hunt" x=1 & 2`)
}
