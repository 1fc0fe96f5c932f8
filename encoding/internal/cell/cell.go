// Package cell writes text into CSV cells so that a spreadsheet keeps it as text.
package cell

import "bytes"

// Append appends text as one cell, quoted if need be. Text that a spreadsheet
// would run as a formula gets a leading apostrophe.
func Append(line, text []byte) []byte {
	quoted := bytes.ContainsAny(text, "\",;|\t\r\n") || bytes.HasPrefix(text, []byte("#"))
	if quoted {
		line = append(line, '"')
	}
	if isFormula(text) {
		line = append(line, '\'')
	}
	if !quoted {
		return append(line, text...)
	}
	for _, c := range text {
		if c == '"' {
			line = append(line, '"')
		}
		line = append(line, c)
	}
	return append(line, '"')
}

// Unguard removes the apostrophe that Append puts before a formula.
func Unguard(text []byte) []byte {
	if len(text) > 0 && text[0] == '\'' && isFormula(text) {
		return text[1:]
	}
	return text
}

// isFormula looks past apostrophes, so that Unguard can undo Append exactly.
func isFormula(text []byte) bool {
	for _, c := range text {
		if c != '\'' && c != ' ' {
			return c == '=' || c == '+' || c == '-' || c == '@' || c == '\t' || c == '\r'
		}
	}
	return false
}
