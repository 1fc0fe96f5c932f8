package workbook

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// mostResultsChecked is how many formulas of a sheet are worked out, to tell a
// stored empty text from a value that was never stored.
const mostResultsChecked = 20

var (
	looksNumeric = regexp.MustCompile(`^[-+]?[\d.]+(e[-+]?\d+)?( ?(%|\p{Sc}|[A-Z]{3}))?$`)
	// literal matches the parts of a number format that are no codes.
	literal  = regexp.MustCompile(`"[^"]*"|\\.|[_*].|\[[^\]]*\]`)
	locale   = regexp.MustCompile(`\[\$([^-\]]*)[^\]]*\]`)
	currency = regexp.MustCompile(`[^\P{Sc}¢]|\b(USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN)\b`)
	dateCode = regexp.MustCompile(`(?i)[ymdhs]`)
	padding  = regexp.MustCompile(`^0[0-]*0$`)
)

// format is what a number format adds to the meaning of a cell.
type format struct {
	percent bool   // the stored 0.95 shows as 95%
	suffix  string // a currency, or a per cent sign that scales nothing
	asShown bool   // it is a date or a code such as 007, which only serves as a name
}

// cell returns the text of a cell, with a number's stored digits, not the shown ones.
func (s *sheetReader) cell(x, y int, stored string) (string, error) {
	number, err := strconv.ParseFloat(stored, 64)
	if stored != "" && err != nil {
		// A line break would put the rows' numbers out of step with the lines'.
		return strings.Join(strings.FieldsFunc(stored, func(r rune) bool { return r < ' ' }), " "), nil
	}
	address, err := excelize.CoordinatesToCellName(x+1, y+1)
	if err != nil {
		return "", err
	}
	kind, err := s.file.GetCellType(s.title, address)
	switch {
	case err != nil:
		return "", err
	case stored == "":
		return s.emptyCell(address, kind)
	case kind != excelize.CellTypeNumber && kind != excelize.CellTypeUnset:
		return stored, nil
	}
	f, err := s.formatOf(address)
	switch {
	case err != nil:
		return "", err
	case f.asShown:
		return s.file.GetCellValue(s.title, address)
	case f.percent:
		return digits(number*100) + "%", nil
	}
	return digits(number) + f.suffix, nil
}

// digits gives the 15 that a spreadsheet keeps, so that a formula's 0.1 + 0.2 is 0.3.
func digits(x float64) string { return strconv.FormatFloat(x, 'g', 15, 64) }

// emptyCell keeps a formula that was never worked out from passing for an empty cell.
func (s *sheetReader) emptyCell(address string, kind excelize.CellType) (string, error) {
	formula, err := s.file.GetCellFormula(s.title, address)
	if err != nil || formula == "" {
		return "", err
	}
	if kind == excelize.CellTypeFormula || kind == excelize.CellTypeSharedString {
		if s.emptyResults == mostResultsChecked {
			return "", nil
		}
		result, err := s.file.CalcCellValue(s.title, address)
		if result == "" || (err != nil && strings.Contains(formula, `""`)) {
			s.emptyResults++
			return "", nil
		}
	}
	return "a formula with no stored value; save it in a spreadsheet", nil
}

func (s *sheetReader) formatOf(address string) (format, error) {
	id, err := s.file.GetCellStyle(s.title, address)
	if f, known := s.formats[id]; known || id == 0 || err != nil {
		return f, err
	}
	style, err := s.file.GetStyle(id)
	if err != nil {
		return format{}, err
	}
	var f format
	switch n := style.NumFmt; {
	case style.CustomNumFmt != nil:
		f = parseFormat(*style.CustomNumFmt)
	case n == 9 || n == 10:
		f.percent = true
	case (n >= 14 && n <= 22) || (n >= 27 && n <= 36) || (n >= 45 && n <= 47) || (n >= 50 && n <= 58):
		f.asShown = true // the standard's dates and times
	}
	s.formats[id] = f
	return f, nil
}

func parseFormat(code string) format {
	code, _, _ = strings.Cut(code, ";")
	codes := literal.ReplaceAllString(code, "")
	f := format{percent: strings.Contains(codes, "%"), asShown: dateCode.MatchString(codes) || padding.MatchString(codes)}
	if strings.Contains(code, "%") {
		f.suffix = "%"
	} else if sign := currency.FindString(locale.ReplaceAllString(code, " $1 ")); sign != "" {
		f.suffix = " " + sign
	}
	return f
}
