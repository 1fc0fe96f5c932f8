package network

import (
	"fmt"
	"maps"
)

// place is the part of a model that a mistake concerns.
type place struct {
	part   part
	row    Row
	column Column
}

type part uint8

const (
	// These hold a bad number until it is replaced.
	rowRange part = iota
	columnCost
	columnBounds
	columnGain
	columnFixedCost
	nodeFixedCost
	modelSize
	// These are forgotten once reported, as no later call could put them right.
	voidCall   // any number of calls, or terms, that did nothing
	voidColumn // a column that could not be added as asked, and is removed
)

// mistake is an error that Build has yet to report, or must go on reporting.
type mistake struct {
	err   error
	order int
}

// mistakes holds what stands between a builder and its next model.
type mistakes struct {
	at map[place]mistake
	// coefficients holds the bad ones by column, so that a removal finds them.
	coefficients map[Column]map[Row]mistake
	made         int // how many were ever made
	voidCalls    int // how many the entry for voidCall stands for
}

func (m *mistakes) next(format string, args []any) mistake {
	m.made++
	return mistake{fmt.Errorf("network: "+format, args...), m.made}
}

// note records a mistake at a place, instead of any earlier one there.
func (m *mistakes) note(where place, format string, args ...any) {
	if m.at == nil {
		m.at = map[place]mistake{}
	}
	m.at[where] = m.next(format, args)
}

// noteVoid records a call, or a part of one, that did nothing.
func (m *mistakes) noteVoid(format string, args ...any) {
	if m.voidCalls == 0 {
		m.note(place{part: voidCall}, format, args...)
	}
	m.voidCalls++
}

func (m *mistakes) noteCoefficient(r Row, c Column, format string, args ...any) {
	if m.coefficients == nil {
		m.coefficients = map[Column]map[Row]mistake{}
	}
	if m.coefficients[c] == nil {
		m.coefficients[c] = map[Row]mistake{}
	}
	m.coefficients[c][r] = m.next(format, args)
}

func (m *mistakes) forget(where place) { delete(m.at, where) }

func (m *mistakes) forgetCoefficient(r Row, c Column) {
	delete(m.coefficients[c], r)
	if len(m.coefficients[c]) == 0 {
		delete(m.coefficients, c)
	}
}

func (m *mistakes) forgetColumn(c Column) {
	for _, p := range []part{columnCost, columnBounds, columnGain, columnFixedCost, voidColumn} {
		m.forget(place{part: p, column: c})
	}
	delete(m.coefficients, c)
}

// report returns the earliest mistake, or nil. If that one is void, it speaks
// for all that are, and they are forgotten.
func (m *mistakes) report() error {
	var first mistake
	isVoid := false
	consider := func(other mistake, void bool) {
		if first.err == nil || other.order < first.order {
			first = other
			isVoid = void
		}
	}
	count := m.voidCalls
	for where, other := range m.at {
		consider(other, where.part >= voidCall)
		if where.part == voidColumn {
			count++
		}
	}
	for _, column := range m.coefficients {
		for _, other := range column {
			consider(other, false)
		}
	}
	if !isVoid {
		return first.err
	}
	maps.DeleteFunc(m.at, func(where place, _ mistake) bool { return where.part >= voidCall })
	m.voidCalls = 0
	if count > 1 {
		return fmt.Errorf("%w (the first of %d changes that could not be made)", first.err, count)
	}
	return first.err
}
