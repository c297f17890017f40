package academic

import (
	"math"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
)

// noteCoarseRounding warns where a format's rounding to whole numbers wipes out the
// distances between neighbours, as it does for degrees or the unit square.
func noteCoarseRounding(b *source.Builder, at source.Origin) {
	if b.Rounding != pb.Rounding_ROUNDING_UNSPECIFIED {
		return
	}
	low, high := &pb.Point{X: math.Inf(1), Y: math.Inf(1)}, &pb.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	whole := true
	for site := range source.Sites(b.Instance) {
		x, y := site.GetPoint().GetX(), site.GetPoint().GetY()
		low.X, low.Y, high.X, high.Y = min(low.X, x), min(low.Y, y), max(high.X, x), max(high.Y, y)
		whole = whole && x == math.Trunc(x) && y == math.Trunc(y)
	}
	// Places spread evenly over a square lie less than this apart.
	spacing := straight(low, high) / math.Sqrt(float64(source.Locations(b.Instance)))
	if !whole && spacing > 0 && spacing < 1 {
		b.Notef("%s has its distances rounded to whole numbers, but neighbours lie less than 1 apart, so the costs say little. %s keeps the distances.",
			at.Name(), source.Rounding.To("exact"))
	}
}
