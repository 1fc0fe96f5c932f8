package workbook

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/encoding/table"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// lanes is a workbook with a title, merged cells, formats, and a hidden sheet.
func lanes(t testing.TB) *excelize.File {
	f := excelize.NewFile()
	must := func(err error) { require.NoError(t, err) }
	must(f.SetSheetRow("Sheet1", "B1", &[]any{"Lanes, third quarter"}))
	must(f.SetSheetRow("Sheet1", "B3", &[]any{"Plant", "Market", "Freight\nrate", "Capacity", nil, "Loss"}))
	must(f.SetSheetRow("Sheet1", "E4", &[]any{"Min", "Max"}))
	must(f.SetSheetRow("Sheet1", "B5", &[]any{"Ely", 7, 1.25, 0, 1500, 0.07}))
	must(f.SetSheetRow("Sheet1", "C6", &[]any{"3-4", 2.5, 10, nil, 0.02}))
	for _, merged := range []string{"B1:G1", "B3:B4", "C3:C4", "D3:D4", "E3:F3", "G3:G4", "B5:B6"} {
		must(f.MergeCell("Sheet1", merged[:2], merged[3:]))
	}
	for cells, code := range map[string]string{"C5:C5": "000", "D5:D6": `[$€-407] #,##0.00`, "F5:F6": "#,##0", "G5:G6": "0.0%"} {
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
		must(err)
		must(f.SetCellStyle("Sheet1", cells[:2], cells[3:], style))
	}
	_, err := f.NewSheet("Old")
	must(err)
	must(f.SetSheetRow("Old", "A1", &[]any{"from", "to"}))
	must(f.SetSheetVisible("Old", false))
	return f
}

func packed(t testing.TB, f *excelize.File) []byte {
	out, err := f.WriteToBuffer()
	require.NoError(t, err)
	return out.Bytes()
}

func read(book []byte) (*network.Model, error) {
	sheets, err := Sheets(bytes.NewReader(book), "book.xlsx")
	if err != nil {
		return nil, err
	}
	return table.ReadSheets(sheets, table.Options{})
}

func readCSV(t *testing.T, text string) *network.Model {
	m, err := table.Read(strings.NewReader(text), table.Options{})
	require.NoError(t, err)
	return m
}

const plainLanes = "from,to,cost,lower,capacity,gain\nEly,007,1.25,0,1500,0.93\nEly,3-4,2.5,10,,0.98\n"

func TestReadsWhatTheSheetShows(t *testing.T) {
	m, err := read(packed(t, lanes(t)))
	require.NoError(t, err)
	assert.Equal(t, readCSV(t, plainLanes), m)
}

func TestUsesStoredDigits(t *testing.T) {
	f := lanes(t)
	require.NoError(t, f.SetCellValue("Sheet1", "D5", 1.23456))
	m, err := read(packed(t, f))
	require.NoError(t, err)
	assert.Equal(t, 1.23456, m.Cost(0))
}

func TestMergedCostCountsInEachRow(t *testing.T) {
	f := lanes(t)
	require.NoError(t, f.MergeCell("Sheet1", "D5", "D6"))
	m, err := read(packed(t, f))
	require.NoError(t, err)
	assert.Equal(t, 1.25, m.Cost(1))
}

func TestFormulaWithoutValueIsNoEmptyCell(t *testing.T) {
	f := lanes(t)
	require.NoError(t, f.SetCellFormula("Sheet1", "F6", `IF(E6>0,"",1)`))
	_, err := read(packed(t, f))
	require.NoError(t, err)
	require.NoError(t, f.SetCellFormula("Sheet1", "F6", "2*F5"))
	_, err = read(packed(t, f))
	assert.ErrorContains(t, err, `book.xlsx, sheet "Sheet1": line 6: cell F6`)
	assert.ErrorContains(t, err, "no stored value")
}

func TestRefusals(t *testing.T) {
	archive := func(name string, size int) []byte {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		part, err := w.Create(name)
		require.NoError(t, err)
		_, err = part.Write(make([]byte, size))
		require.NoError(t, err)
		require.NoError(t, w.Close())
		return out.Bytes()
	}
	vast := lanes(t)
	require.NoError(t, vast.SetCellValue("Sheet1", "XFD9000", 1))
	for want, book := range map[string][]byte{
		"250 times its size": archive("[Content_Types].xml", 64<<20),
		"no .xlsx workbook":  archive("model.mps", 9),
		"save this one":      archive("content.xml", 9),
		"cut off":            packed(t, lanes(t))[:900],
		"every sheet":        packed(t, excelize.NewFile()),
		"spans more":         packed(t, vast),
	} {
		_, err := read(book)
		assert.ErrorContains(t, err, want)
	}
}

// matrixPlan returns a plan as a workbook: 007 sends 5 at 1 to =1+1, and 3-4 the other 2 and all 4 of Rye's.
func matrixPlan(t *testing.T) []byte {
	m := readCSV(t, ",=1+1,Rye,Supply\n007,1,-,5\n3-4,3,2,9\nDemand,7,4,\n")
	s, err := solver.Solve(t.Context(), m, solver.Options{})
	require.NoError(t, err)
	var out bytes.Buffer
	require.NoError(t, Write(&out, plan.New(m, s)))
	return out.Bytes()
}

const wantMatrix = `From \ To,=1+1,Rye,Sent,Supply,Price
007,5,,5,5,2
3-4,2,4,6,9,0
Received,7,4,,,
Demand,7,4,,,
Price,3,2,,,
Total cost,19,,,,
`

func TestWrite(t *testing.T) {
	sheets, err := Sheets(bytes.NewReader(matrixPlan(t)), "")
	require.NoError(t, err)
	var texts []string
	for _, s := range sheets {
		text, err := io.ReadAll(s)
		require.NoError(t, err)
		texts = append(texts, string(text))
	}
	assert.Equal(t, []string{
		wantMatrix,
		"From,To,Flow,Capacity,Unit cost,Line cost\n007,=1+1,5,,1,5\n3-4,=1+1,2,,3,6\n3-4,Rye,4,,2,8\nTotal,,,,,19\n",
		"Node,Kind,At least,At most,Received,Sent,Kept,Lacked,Price\n007,supply,0,5,0,5,0,,2\n3-4,supply,0,9,0,6,3,,0\n" +
			"=1+1,demand,7,7,7,0,,0,3\nRye,demand,4,4,4,0,,0,2\n",
		"Bottleneck,Kind,Amount,Worth per unit eased\n007,supply,5,2\n",
		"Model,\nStatus,optimal\nTotal cost,19\n",
	}, texts)
}

func TestWithLibreOffice(t *testing.T) {
	office, err := exec.LookPath("soffice")
	if err != nil || testing.Short() {
		t.Skip("this needs LibreOffice, and a few seconds")
	}
	folder := t.TempDir()
	save := func(book []byte, extension, filter string) []byte {
		path := filepath.Join(folder, "book.xlsx")
		require.NoError(t, os.WriteFile(path, book, 0o600))
		out, err := exec.CommandContext(t.Context(), office, "-env:UserInstallation=file://"+filepath.ToSlash(folder),
			"--headless", "--convert-to", extension+filter, "--outdir", filepath.Join(folder, "saved"), path).CombinedOutput()
		require.NoError(t, err, string(out))
		saved, err := os.ReadFile(filepath.Join(folder, "saved", "book."+extension))
		require.NoError(t, err)
		return saved
	}
	const asShownInUTF8 = ":Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true"
	f := lanes(t)
	require.NoError(t, f.SetCellValue("Sheet1", "D6", nil))
	require.NoError(t, f.SetCellFormula("Sheet1", "D6", "2*D5"))
	require.NoError(t, f.SetCellFormula("Sheet1", "F6", `IF(E6>0,"",1)`))
	saved := save(packed(t, f), "xlsx", "")
	m, err := read(saved)
	require.NoError(t, err)
	assert.Equal(t, readCSV(t, plainLanes), m)
	assert.Equal(t, readCSV(t, string(save(saved, "csv", asShownInUTF8))), m)
	assert.Equal(t, wantMatrix, strings.ReplaceAll(string(save(matrixPlan(t), "csv", asShownInUTF8)), "\r", ""))
}

// FuzzSheets varies a sheet's XML, since a change to the archive only breaks its checksum.
func FuzzSheets(f *testing.F) {
	const sheetPart = "xl/worksheets/sheet1.xml"
	book := packed(f, lanes(f))
	archive, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	require.NoError(f, err)
	part, err := archive.Open(sheetPart)
	require.NoError(f, err)
	seed, err := io.ReadAll(part)
	require.NoError(f, err)
	f.Add(seed)
	f.Fuzz(func(t *testing.T, sheet []byte) {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		for _, part := range archive.File {
			if part.Name != sheetPart {
				require.NoError(t, w.Copy(part))
			}
		}
		part, err := w.CreateHeader(&zip.FileHeader{Name: sheetPart})
		require.NoError(t, err)
		_, err = part.Write(sheet)
		require.NoError(t, err)
		require.NoError(t, w.Close())
		m, err := read(out.Bytes())
		assert.NotEqual(t, m == nil, err == nil)
	})
}
