// Package workbook reads a model's tables from an .xlsx workbook, and writes a plan to one.
package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"
)

const (
	// A workbook is held in memory, so it has a table's limit and a packed file's.
	maxBytes  = 1<<31 - 1<<20
	freeBytes = 32 << 20
	maxRatio  = 250
	// maxCells bounds a sheet's rows times the cells up to the last in each, which
	// a small file can make huge.
	maxCells = 50_000_000
)

// Starts reports whether a file that starts so is a zip archive, as a workbook is.
func Starts(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) }

// sheetText is a sheet as CSV, under the name that messages call it by.
type sheetText struct {
	*bytes.Buffer
	name string
}

func (s sheetText) Name() string { return s.name }

// Sheets returns the sheets that are neither hidden nor empty, as table.ReadSheets
// takes them. Each is named after the file and itself.
func Sheets(r io.Reader, name string) (sheets []io.Reader, err error) {
	packed, err := io.ReadAll(io.LimitReader(r, maxBytes))
	if err != nil {
		return nil, err
	}
	if err := checkArchive(packed); err != nil {
		return nil, err
	}
	// Excelize trusts the indices in a file, and a damaged one can make it panic.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	file, err := excelize.OpenReader(bytes.NewReader(packed), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer func() { _ = file.Close() }()
	for _, title := range file.GetSheetList() {
		if visible, _ := file.GetSheetVisible(title); !visible {
			continue
		}
		text, err := (&sheetReader{file: file, title: title, formats: map[int]format{}}).text()
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", title, err)
		}
		if len(bytes.Trim(text.Bytes(), ", \"\r\n\t")) > 0 {
			sheets = append(sheets, sheetText{text, fmt.Sprintf("%s, sheet %q", name, title)})
		}
	}
	if len(sheets) == 0 {
		return nil, errors.New("every sheet is empty or hidden")
	}
	return sheets, nil
}

// checkArchive goes by the sizes that the archive declares, which unpacking enforces.
func checkArchive(packed []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged or cut off: %w", err)
	}
	var size uint64
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, maxBytes+1)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(part *zip.File) bool { return part.Name == name })
	}
	switch {
	case size > maxBytes:
		return errors.New("the workbook unpacks to more than the limit of 2 GiB")
	case size > freeBytes+maxRatio*uint64(len(packed)):
		return fmt.Errorf("the workbook unpacks to more than the limit of %d times its size", maxRatio)
	case has("content.xml") || has("xl/workbook.bin"):
		return errors.New("only .xlsx workbooks are read; save this one as .xlsx or CSV")
	case !has("[Content_Types].xml"):
		return errors.New("this zip archive is no .xlsx workbook; unpack the model first")
	}
	return nil
}

type sheetReader struct {
	file    *excelize.File
	title   string
	formats map[int]format // by style
	// emptyResults counts the formulas that were found to give an empty text.
	emptyResults int
}

func (s *sheetReader) text() (*bytes.Buffer, error) {
	rows, err := s.storedRows()
	if err != nil || len(rows) == 0 {
		return &bytes.Buffer{}, err
	}
	// This parses the whole sheet, and so finds damage that reading rows passes over.
	merges, err := s.file.GetMergeCells(s.title, true)
	if err != nil {
		return nil, err
	}
	areas := mergedAreas(merges)
	if len(areas) > 0 {
		// With merged cells in place, each look at a cell would search them all.
		if err := s.file.UnmergeCell(s.title, "A1", "XFD1048576"); err != nil {
			return nil, err
		}
	}
	for y, row := range rows {
		for x := range row {
			if row[x], err = s.cell(x, y, row[x]); err != nil {
				return nil, err
			}
		}
	}
	fillMerged(rows, areas)
	width := 0
	for _, row := range rows {
		width = max(width, len(row))
	}
	if width*len(rows) > maxCells {
		return nil, errTooManyCells
	}
	var text bytes.Buffer
	out := csv.NewWriter(&text)
	for _, row := range rows {
		if err := out.Write(append(row, make([]string, width-len(row))...)); err != nil {
			return nil, err
		}
	}
	out.Flush()
	return &text, out.Error()
}

var errTooManyCells = fmt.Errorf("it spans more than the limit of %d cells", maxCells)

func (s *sheetReader) storedRows() (all [][]string, err error) {
	rows, err := s.file.Rows(s.title)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	cells := 0
	filled := 0
	for rows.Next() {
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		cells += len(row) + 1
		if cells > maxCells || len(all) > excelize.TotalRows {
			return nil, errTooManyCells
		}
		all = append(all, row)
		if len(row) > 0 {
			filled = len(all)
		}
	}
	return all[:filled], rows.Error()
}

// area is a block of merged cells, counted from 0 and with its ends included.
type area struct{ left, top, right, bottom int }

func mergedAreas(merges []excelize.MergeCell) (areas []area) {
	for _, merge := range merges {
		left, top, startErr := excelize.CellNameToCoordinates(merge.GetStartAxis())
		right, bottom, endErr := excelize.CellNameToCoordinates(merge.GetEndAxis())
		if startErr == nil && endErr == nil {
			areas = append(areas, area{left - 1, top - 1, right - 1, bottom - 1})
		}
	}
	return areas
}

// fillMerged repeats a merged cell down its rows and, if it is a number, across its
// columns. A text across columns is a title or a shared heading, and stays single.
func fillMerged(rows [][]string, areas []area) {
	width := 0
	for _, row := range rows {
		width = max(width, len(row))
	}
	for _, a := range areas {
		if a.top >= len(rows) || a.left >= len(rows[a.top]) || width*len(rows) > maxCells {
			continue
		}
		value := rows[a.top][a.left]
		last := min(a.right, width-1)
		isNumber := looksNumeric.MatchString(value)
		for y := a.top; y <= min(a.bottom, len(rows)-1); y++ {
			for len(rows[y]) <= last {
				rows[y] = append(rows[y], "")
			}
			for x := a.left; x <= last; x++ {
				rows[y][x] = ""
				if x == a.left || isNumber {
					rows[y][x] = value
				}
			}
		}
	}
}
