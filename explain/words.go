package explain

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// mostNamed is the longest list that a sentence spells out.
const mostNamed = 6

func number(x float64) string {
	if x == 0 {
		return "0" // and not -0
	}
	if x == math.Trunc(x) && math.Abs(x) <= 1<<53 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
}

// numbersApart formats two numbers with enough digits to show that they differ.
func numbersApart(a, b float64) (string, string) {
	if number(a) != number(b) {
		return number(a), number(b)
	}
	return fmt.Sprint(a), fmt.Sprint(b)
}

// listed gives "a, b, c", cut short if there are many.
func listed[T ~int](list []T, name func(int) string) string {
	var names []string
	for _, i := range list[:min(len(list), mostNamed)] {
		names = append(names, name(int(i)))
	}
	if len(list) > mostNamed {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(list)-mostNamed)
	}
	return strings.Join(names, ", ")
}

// counted gives "node a" or "3 nodes (a, b, c)".
func counted[T ~int](noun string, list []T, name func(int) string) string {
	if len(list) == 1 {
		return noun + " " + name(int(list[0]))
	}
	return fmt.Sprintf("%d %ss (%s)", len(list), noun, listed(list, name))
}

// joined gives "a, b and c".
func joined(phrases []string) string {
	last := len(phrases) - 1
	if last < 1 {
		return strings.Join(phrases, "")
	}
	return strings.Join(phrases[:last], ", ") + " and " + phrases[last]
}

func either(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}
