package encoding

import (
	"bytes"
	"errors"
	"regexp"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/encoding/table"
)

// detectBytes is how much of a file its format is told from.
const detectBytes = 64 << 10

// The openings of the formats, matched against the first line that is no comment.
var (
	dimacsOpening = regexp.MustCompile(`(?i)^p\s+[a-z]+\s+[-+]?\d`)
	mpsOpening    = regexp.MustCompile(`(?i)^(name|rows|objsense|objsence|objname)(\s|$)`)
	lpOpening     = regexp.MustCompile(`(?i)^((min|max)(imi[sz]e|imum)?|subject\s+to|problem)(\s|:|\\|$)`)
)

// nlOpening matches the first two lines of an .nl file, whose rest may be binary.
var nlOpening = regexp.MustCompile(`^(?i:[gbzh])(\d[-+.e\d\s]*)?\s*(#.*)?\n\d+\s+\d+\s+\d+(\s|#|$)`)

// commentLine matches a comment of MPS or LP, whose words could pass for a header.
var commentLine = regexp.MustCompile(`(?m)^\*.*|\\.*`)

// detect tells the format from the start of a file, or failing that from its name.
func detect(head []byte, name string) (Format, error) {
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return "", errors.New("this is a workbook or a zip archive; save the sheet as CSV, or unpack the model")
	case bytes.HasPrefix(head, []byte("\xfd7zXZ")), bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")):
		return "", errors.New("this is packed with xz or zstd; unpack it first, as only gzip and bzip2 are read")
	case startsNL(head):
		return NL, nil
	case startsDIMACS(head):
		return MinCostFlow, nil
	}
	first, byComment, err := firstStatement(head)
	hint, hinted := FormatOf(name)
	isMPS := mpsOpening.Match(first)
	isLP := lpOpening.Match(first)
	switch {
	case err != nil:
		return "", err
	case isMPS && hint == MPS, isLP && hint == LP:
		return hint, nil
	case (isMPS || isLP) && startsTable(commentLine.ReplaceAll(head, nil)):
		// A table's title or header may open with "Name" or "Minimum".
		return CSV, nil
	case isMPS:
		return MPS, nil
	case isLP:
		return LP, nil
	case startsTable(head):
		return CSV, nil
	case first == nil && byComment == "":
		return "", errors.New("the file is empty")
	case hinted:
		return hint, nil
	case byComment != "":
		return byComment, nil
	}
	return "", errors.New(`the format is not DIMACS, MPS, LP, .nl, or a table with the columns "from" and "to"`)
}

func startsNL(head []byte) bool {
	lines := textio.NewLines(bytes.NewReader(head))
	first, _ := lines.Next()
	opening := append(bytes.Clone(bytes.TrimSpace(first)), '\n')
	second, _ := lines.Next()
	return nlOpening.Match(append(opening, bytes.TrimSpace(second)...))
}

// startsDIMACS reports whether a problem line follows the comments. Any line that
// starts with a "c" is one, whatever else it looks like.
func startsDIMACS(head []byte) bool {
	lines := textio.NewLines(bytes.NewReader(head))
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && line[0]|0x20 != 'c' && line[0] != '#' {
			return dimacsOpening.Match(line)
		}
	}
	return false
}

// startsTable reports whether head holds the header of an arc table.
func startsTable(head []byte) bool {
	_, err := table.Read(bytes.NewReader(head), table.Options{})
	_, foreign := errors.AsType[textio.Foreign](err)
	return !foreign
}

// firstStatement returns the first line that is neither blank nor a comment,
// and the format whose comments came before it.
func firstStatement(head []byte) (line []byte, byComment Format, err error) {
	lines := textio.NewLines(bytes.NewReader(head))
	for {
		line, ok := lines.Next()
		if !ok {
			return nil, byComment, lines.Err()
		}
		line = bytes.TrimSpace(line)
		switch {
		case len(line) == 0:
		case line[0] == '*':
			byComment = MPS
		case line[0] == '\\':
			byComment = LP
		case line[0] == '#', line[0]|0x20 == 'c' && (len(line) == 1 || line[1] <= ' '):
			byComment = MinCostFlow
		default:
			return line, byComment, nil
		}
	}
}
