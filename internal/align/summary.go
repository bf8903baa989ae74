package align

import (
	"fmt"
	"strings"
)

// Summary counts what was not found letter for letter and shows the first few places, or returns
// "" if all was. line gives the line of a token in its file, or 0.
func (r *Result) Summary(text string, forms []string, line func(token int) int) string {
	const shown = 3
	var b strings.Builder
	list := func(n int, what string, show func(i int) string) {
		if n == 0 {
			return
		}
		examples := make([]string, min(n, shown))
		for i := range examples {
			examples[i] = show(i)
		}
		fmt.Fprintf(&b, "\n    %d %s: %s", n, what, strings.Join(examples, ", "))
		if n > shown {
			b.WriteString(", …")
		}
	}
	at := func(token int) string {
		if n := line(token); n > 0 {
			return fmt.Sprintf(" (line %d)", n)
		}
		return ""
	}
	list(len(r.Respelled), "respelled", func(i int) string {
		t := r.Respelled[i]
		return fmt.Sprintf("%.20q for %.20q%s", forms[t], r.Spans[t].Of(text), at(t))
	})
	list(len(r.Missing), "not in the text, and so empty", func(i int) string {
		return fmt.Sprintf("%.20q%s", forms[r.Missing[i]], at(r.Missing[i]))
	})
	list(len(r.Skipped), "skipped in the text", func(i int) string { return fmt.Sprintf("%.20q", r.Skipped[i].Of(text)) })
	if b.Len() == 0 {
		return ""
	}
	return fmt.Sprintf("%d tokens aligned with the text", len(forms)) + b.String()
}
