package sheet_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

func BenchmarkMatrix(b *testing.B) {
	const n = 4000
	stops, heads := []string{"id,demand", "depot,0"}, []string{"", "depot"}
	for i := 1; i < n; i++ {
		stops, heads = append(stops, fmt.Sprint("c", i, ",1")), append(heads, fmt.Sprint("c", i))
	}
	matrix := []byte(strings.Join(heads, ",") + "\n")
	for i, head := range heads[1:] {
		matrix = append(matrix, head...)
		for j := range n {
			matrix = strconv.AppendFloat(append(matrix, ','), float64(i*j%3000)/10, 'f', 1, 64)
		}
		matrix = append(matrix, '\n')
	}
	options := format.Options{Capacity: new(9.0), Costs: &format.File{Name: "m", Data: matrix}}
	b.ReportAllocs()
	for b.Loop() {
		filetest.MustRead(b, strings.Join(stops, "\n"), options)
	}
}
