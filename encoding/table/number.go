package table

import (
	"bytes"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sideflow/sideflow/encoding/internal/textio"
)

const (
	// maxNumberBytes is the longest cell that can be a number.
	maxNumberBytes = 1024
	currencyCodes  = "usd eur gbp chf jpy cny cad aud nzd inr brl mxn sek nok dkk pln czk huf rub zar kr kr. zł kč fr. us$ r$ a$ c$ ca$ au$ nz$ hk$"
	infinityWords  = "inf infinity infinite ∞ unlimited unbounded none nolimit"
	// groupMarks separate thousands and never decimals.
	groupMarks = " '’_\u00a0\u202f\u2009"
)

// number returns the finite number in column c, or empty if the cell is.
func (r *row) number(c int, empty float64) float64 {
	x := r.bound(c, empty)
	if math.IsInf(x, 0) {
		r.failf(c, "%s is not finite", textio.Quote(r.text(c)))
	}
	return x
}

// bound is number for a cell that may be infinite.
func (r *row) bound(c int, empty float64) float64 {
	text := r.text(c)
	if len(text) == 0 {
		return empty
	}
	if len(text) < 16 && allDigits(text) {
		x, _ := textio.ParseFloat(text)
		return x
	}
	n, ok := undress(text)
	if ok {
		r.noteCurrency(c, n.currency)
	}
	switch {
	case !ok:
	case n.infinite:
		return n.sign * math.Inf(1)
	case n.dash && (empty == 0 || n.currency != ""):
		return 0 // as accounting formats show it
	case n.dash:
		r.failf(c, "%s could be zero or nothing; write 0 or leave the cell empty", textio.Quote(text))
		return 0
	default:
		point, pointOK := n.value('.')
		comma, commaOK := n.value(',')
		if r.stored && pointOK && bytes.IndexByte(text, ',') < 0 {
			return point
		}
		if r.decimalGiven {
			pointOK = pointOK && r.decimal == '.'
			commaOK = commaOK && r.decimal == ','
		}
		switch {
		case pointOK && (!commaOK || point == comma || r.decimal == '.'):
			return point
		case commaOK && (!pointOK || r.decimal == ','):
			return comma
		case pointOK && r.pointIsDecimal && bytes.IndexByte(text, ',') < 0:
			return point
		case pointOK:
			r.failf(c, "%s is ambiguous: it could be %v or %v; state the decimal mark (--decimal), or write the number another way",
				textio.Quote(text), point, comma)
			return 0
		}
	}
	r.failf(c, "%s is not a number", textio.Quote(text))
	return 0
}

func (r *row) noteCurrency(c int, currency string) {
	switch {
	case currency == "" || currency == r.currency:
	case r.currency == "":
		r.currency = currency
	default:
		r.warnOncef(r.line, "cell %s is in %s and an earlier one in %s; currencies are not converted",
			cellName(c, r.line), strings.ToUpper(currency), strings.ToUpper(r.currency))
	}
}

// isNumber reports whether text is a number under either decimal mark.
func isNumber(text []byte) bool {
	n, ok := undress(text)
	if !ok || n.digits == nil {
		return ok
	}
	_, pointOK := n.value('.')
	_, commaOK := n.value(',')
	return pointOK || commaOK
}

// provedMark returns the decimal mark without which text would be no number.
func provedMark(text []byte) marks {
	if !bytes.ContainsAny(text, ".,") {
		return 0
	}
	n, ok := undress(text)
	if !ok {
		return 0
	}
	_, pointOK := n.value('.')
	_, commaOK := n.value(',')
	switch {
	case pointOK && !commaOK:
		return markPoint
	case commaOK && !pointOK:
		return markComma
	}
	return 0
}

// numeral is a number without its sign, currency and percent sign.
type numeral struct {
	digits                  []byte // with their marks and exponent
	sign                    float64
	currency                string
	percent, dash, infinite bool
}

// undress takes off what a spreadsheet's formats put around a number.
func undress(text []byte) (numeral, bool) {
	n := numeral{sign: 1}
	if len(text) > maxNumberBytes {
		return n, false
	}
	text = bytes.TrimPrefix(text, []byte("'")) // marks a number stored as text
	first, last := bytes.IndexAny(text, "0123456789"), bytes.LastIndexAny(text, "0123456789")
	if first < 0 {
		return undressWord(string(text))
	}
	if first > 0 && (text[first-1] == '.' || text[first-1] == ',') {
		if before, _ := utf8.DecodeLastRune(text[:first-1]); unicode.IsLetter(before) {
			return n, false // kr.5 could be 5 or a half
		}
		first--
	}
	if last+1 < len(text) && text[last+1] == '.' {
		last++
	}
	n.digits = text[first : last+1]
	before := text[:first]
	after := text[last+1:]
	if len(before)+len(after) == 0 {
		return n, true
	}
	signs := 0
	if bytes.Count(before, []byte("(")) == 1 && bytes.Count(after, []byte(")")) == 1 {
		before = bytes.Replace(before, []byte("("), []byte("-"), 1)
		after = bytes.Replace(after, []byte(")"), nil, 1)
	}
	var unit []byte
	for _, r := range string(before) + string(after) {
		switch {
		case isMinus(r):
			n.sign = -1
			signs++
		case r == '+':
			signs++
		case r == '%' && !n.percent:
			n.percent = true
		case !isBlank(r):
			unit = utf8.AppendRune(unit, unicode.ToLower(r))
		}
	}
	n.currency = string(unit)
	return n, signs <= 1 && (len(unit) == 0 || (isCurrency(n.currency) && !n.percent))
}

// undressWord reads a cell without digits: an infinity, or a dash for zero.
func undressWord(text string) (numeral, bool) {
	n := numeral{sign: 1}
	word := strings.ToLower(strings.Join(strings.FieldsFunc(text, isBlank), ""))
	rest := strings.TrimFunc(word, isMinus)
	if rest != word {
		n.sign = -1
		if isCurrency(rest) {
			n.currency = rest
		}
		n.dash = rest == n.currency
	}
	n.infinite = hasWord(infinityWords, strings.TrimPrefix(rest, "+"))
	return n, n.dash || n.infinite
}

func isMinus(r rune) bool { return r == '-' || r == '−' || r == '–' || r == '—' }

func isCurrency(unit string) bool {
	r, size := utf8.DecodeRuneInString(unit)
	// A cent is a hundredth of what the other cells count in.
	return unit != "" && ((size == len(unit) && unicode.Is(unicode.Sc, r) && r != '¢') || hasWord(currencyCodes, unit))
}

// value reads the numeral with the given decimal mark, if it can be so read.
func (n *numeral) value(decimal byte) (float64, bool) {
	mantissa := n.digits
	var exponent []byte
	if e := bytes.IndexAny(mantissa, "eE"); e >= 0 {
		exponent = mantissa[e:]
		mantissa = mantissa[:e]
	}
	whole, fraction, _ := bytes.Cut(mantissa, []byte{decimal})
	if len(fraction) > 0 && !allDigits(fraction) {
		return 0, false
	}
	var buffer [64]byte
	plain := append(buffer[:0], "00"...) // room to move the point for a percentage
	if len(whole) == 0 || allDigits(whole) {
		plain = append(plain, whole...)
	} else if exponent != nil || !isGrouped(whole) {
		return 0, false
	} else {
		for _, c := range whole {
			if isDigit(c) {
				plain = append(plain, c)
			}
		}
	}
	if at := len(plain); n.percent {
		// Moving the point, unlike dividing, gives the float nearest to 0.07 for 7%.
		plain = append(plain[:at-2], '.', plain[at-2], plain[at-1])
	} else {
		plain = append(plain, '.')
	}
	x, ok := textio.ParseFloat(append(append(plain, fraction...), exponent...))
	return n.sign*x + 0, ok && len(whole)+len(fraction) > 0
}

// isGrouped reports whether whole is digits in groups of three under one mark,
// or in the Indian groups of two before a last three.
func isGrouped(whole []byte) bool {
	lead := len(whole) - len(bytes.TrimLeft(whole, "0123456789"))
	mark, size := utf8.DecodeRune(whole[lead:])
	if lead == 0 || lead > 3 || whole[0] == '0' || (mark != '.' && mark != ',' && !strings.ContainsRune(groupMarks, mark)) {
		return false
	}
	separator := whole[lead : lead+size]
	rest := whole[lead+size:]
	for width := 0; ; {
		group, after, more := bytes.Cut(rest, separator)
		if !more {
			return len(group) == 3 && allDigits(group)
		}
		indian := len(group) == 2 && mark == ',' && lead <= 2
		if !allDigits(group) || (len(group) != 3 && !indian) || (width != 0 && len(group) != width) {
			return false
		}
		width = len(group)
		rest = after
	}
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func allDigits(text []byte) bool {
	for _, c := range text {
		if !isDigit(c) {
			return false
		}
	}
	return len(text) > 0
}
