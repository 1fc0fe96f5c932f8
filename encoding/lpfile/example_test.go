package lpfile_test

import (
	"log"
	"os"
	"strings"

	"github.com/sideflow/sideflow/encoding/lpfile"
)

func Example() {
	const text = `min
 cost: 2road + 3rail + road
st
 demand: road + rail - 4 >= 6
bounds
 road <= 7
end`
	m, err := lpfile.Read(strings.NewReader(text), lpfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := lpfile.Write(os.Stdout, m, lpfile.Options{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Minimize
	//  cost: + 3 road + 3 rail
	// Subject To
	//  demand: + road + rail >= 10
	// Bounds
	//  0 <= road <= 7
	// End
}
