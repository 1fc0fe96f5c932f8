package picture

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

const longestName = 40

// markup hides what Graphviz would act on in an HTML label. Even there it expands
// backslash sequences such as \N.
var markup = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", `\`, `\\`, "]", "&#93;")

// text makes a name safe and short enough for a label. Characters that do not
// print, which XML mostly forbids, are spelled as Go would.
func text(name string) string {
	runes := []rune(name)
	if len(runes) > longestName {
		runes = append(runes[:longestName-1], '…')
	}
	var b strings.Builder
	for _, r := range runes {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return markup.Replace(b.String())
}

// number rounds x to four digits, but keeps a whole part of ordinary size.
func number(x float64) string {
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size >= 1000 && size < 1e12:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}

// limits describes a range, or returns "" for one without ends.
func limits(lower, upper float64) string {
	noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1)
	switch {
	case noLower && noUpper:
		return ""
	case lower == upper:
		return number(lower)
	case noLower:
		return "≤ " + number(upper)
	case noUpper:
		return "≥ " + number(lower)
	}
	return number(lower) + " to " + number(upper)
}

// tint colours a piece of a label.
func tint(colour, piece string) string {
	return fmt.Sprintf(`<font color="%s">%s</font>`, colour, piece)
}

// label stacks the lines that are not empty.
func label(lines ...string) string {
	rows := join("</td></tr><tr><td>", lines...)
	if rows == "" {
		return `""`
	}
	return `<<table border="0" cellspacing="2" cellpadding="0"><tr><td>` + rows + "</td></tr></table>>"
}
