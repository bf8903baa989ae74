package spelling

import "strings"

// A Fence is what stands around a file's content, if that is a block of Markdown.
type Fence struct {
	Above string `json:"above,omitempty"` // any chat, and the line that opens the block
	Below string `json:"below,omitempty"` // the line that closes it, and any chat
}

// LinesAbove returns the number of lines above the content.
func (f Fence) LinesAbove() int { return strings.Count(f.Above, "\n") }

// CutFence returns the content of the block that opens with the last of some lines at the top of a text. That is all
// the text if there are no such lines. A block that is never closed, as in an answer that was cut off, runs to the end.
func CutFence(text, above string) (content string, f Fence) {
	rest, ok := strings.CutPrefix(text, above)
	if above == "" || !ok {
		return text, Fence{}
	}
	opening := strings.TrimSpace(above[strings.LastIndexByte(above[:len(above)-1], '\n')+1:])
	sign := opening[:min(1, len(opening))]
	signs := strings.TrimSuffix(opening, strings.TrimLeft(opening, sign))
	end := 0
	for line := range strings.Lines(rest) {
		trimmed := strings.TrimRight(line, " \t\r\n")
		last := strings.TrimRight(trimmed, sign)
		switch {
		case !strings.HasSuffix(trimmed, signs):
		case strings.TrimSpace(last) == "":
			return rest[:end], Fence{above, rest[end:]}
		case strings.TrimSpace(rest[end+len(line):]) == "": // Models also close a block on its last line.
			end += len(last)
			return rest[:end], Fence{above, rest[end:]}
		}
		end += len(line)
	}
	return rest, Fence{Above: above}
}
