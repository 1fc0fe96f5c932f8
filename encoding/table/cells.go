package table

import (
	"bytes"
	"errors"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// maxCells is the most cells in a row: far more than a spreadsheet has columns.
const maxCells = 1 << 20

var (
	errOpenQuote = errors.New("a quotation mark opens a cell and none closes it")
	errWideRow   = errors.New("the row has more than a million cells")
)

// splitRow appends the trimmed cells of text's first row to cells, and returns
// the text after that row. Text must end in a line feed.
func splitRow(cells [][]byte, text []byte, separator byte) (_ [][]byte, rest []byte, err error) {
	for len(cells) < maxCells {
		cell, end, err := cutCell(text, separator)
		if err != nil {
			return nil, nil, err
		}
		cells = append(cells, trim(cell))
		if text[end] == '\n' {
			return cells, text[end+1:], nil
		}
		text = text[end+1:]
	}
	return nil, nil, errWideRow
}

// cutCell returns text's first cell, unquoted, and where its terminator stands.
func cutCell(text []byte, separator byte) (cell []byte, end int, err error) {
	open := skipSpaces(text, 0)
	if text[open] == '=' && text[open+1] == '"' {
		open++ // ="007" is how exports keep a spreadsheet from making it 7
	}
	if text[open] == '"' {
		closing := closingQuote(text, open+1)
		if closing < 0 {
			return nil, 0, errOpenQuote
		}
		cell = text[open+1 : closing]
		end = skipSpaces(text, closing+1)
		if text[end] == separator || text[end] == '\n' {
			if bytes.IndexByte(cell, '"') >= 0 {
				cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
			}
			return cell, end, nil
		}
		if bytes.IndexByte(cell, '\n') >= 0 {
			return nil, 0, errOpenQuote
		}
		// Otherwise the marks are part of the text, as in: "Old" mill.
	}
	for end = open; text[end] != separator && text[end] != '\n'; {
		end++
	}
	return text[:end], end, nil
}

func skipSpaces(text []byte, at int) int {
	for text[at] == ' ' {
		at++
	}
	return at
}

// closingQuote returns the place of the first quotation mark, from at on, that
// is not doubled, or -1.
func closingQuote(text []byte, at int) int {
	for {
		n := bytes.IndexByte(text[at:], '"')
		if n < 0 {
			return -1
		}
		at += n
		if text[at+1] != '"' {
			return at
		}
		at += 2
	}
}

func isPlain(c byte) bool { return c > ' ' && c < 0x7f }

// isBlank takes in the invisible characters that come with pasted text.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || unicode.IsControl(r) || r == '\u200b' || r == '\ufeff' || r == '\u200e' || r == '\u200f'
}

func trim(cell []byte) []byte {
	if len(cell) == 0 || (isPlain(cell[0]) && isPlain(cell[len(cell)-1])) {
		return cell
	}
	return bytes.TrimFunc(cell, isBlank)
}

// tidyName makes names that look the same be the same: single spaces between
// words, and accents composed.
func tidyName(name []byte) []byte {
	for at, c := range name {
		if !isPlain(c) && (c != ' ' || at == 0 || at == len(name)-1 || name[at-1] == ' ') {
			return norm.NFC.Bytes(bytes.Join(bytes.FieldsFunc(toUTF8(name), isBlank), []byte(" ")))
		}
	}
	return name
}

// toUTF8 takes text that is not UTF-8 for Windows-1252. If most of it is UTF-8,
// only the stray bytes are taken so, and names elsewhere keep their spelling.
func toUTF8(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	sound := 0
	stray := 0
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		at += size
		if size > 1 {
			sound++
		} else if r == utf8.RuneError {
			stray++
		}
	}
	decoded := make([]byte, 0, len(text)+2*stray)
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		if size == 1 || sound < stray {
			r = charmap.Windows1252.DecodeByte(text[at])
			size = 1
		}
		decoded = utf8.AppendRune(decoded, r)
		at += size
	}
	return decoded
}
