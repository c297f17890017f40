package split

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func sum(pieces []int64) (total int64) {
	for _, piece := range pieces {
		total += piece
	}
	return total
}

// canForm tries every assignment of pieces to shares.
func canForm(pieces, shares []int64) bool {
	if len(pieces) == 0 {
		return true
	}
	for i := range shares {
		if shares[i] >= pieces[0] && !slices.Contains(shares[:i], shares[i]) {
			left := slices.Clone(shares)
			if left[i] -= pieces[0]; canForm(pieces[1:], left) {
				return true
			}
		}
	}
	return false
}

func canFormAll(pieces []int64, k int) bool {
	for shares := range partitions(sum(pieces), k) {
		if !canForm(pieces, shares) {
			return false
		}
	}
	return true
}

func TestTable1(t *testing.T) {
	table := [][]int64{
		{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1},
		{1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 5},
		{1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 6, 6, 7, 7, 7},
		{1, 2, 3, 4, 4, 5, 5, 6, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8, 8, 9},
		{1, 2, 3, 4, 5, 5, 6, 6, 7, 7, 7, 8, 8, 8, 9, 9, 9, 9, 10, 10},
		{1, 2, 3, 4, 5, 6, 6, 7, 7, 8, 8, 9, 9, 9, 10, 10, 10, 11, 11, 11},
		{1, 2, 3, 4, 5, 6, 7, 7, 8, 8, 9, 9, 10, 10, 10, 11, 11, 11, 12, 12},
		{1, 2, 3, 4, 5, 6, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 12, 13, 13},
		{1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13, 13, 14},
		{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14, 14, 15},
	}
	for row, sizes := range table {
		for column, want := range sizes {
			n, k := int64(column+1), row+1
			if built, counted := len(Lossless(n, k)), Size(n, k); int64(built) != want || counted != want {
				t.Errorf("n=%d k=%d: built %d pieces and counted %d, want %d", n, k, built, counted, want)
			}
		}
	}
}

func TestTheorem6Exhaustively(t *testing.T) {
	for n := int64(1); n <= 18; n++ {
		for k := 1; k <= 6; k++ {
			pieces := Lossless(n, k)
			for shares := range partitions(n, k) {
				owners, ok := Coalesce(pieces, shares)
				got := make([]int64, len(shares))
				for i, owner := range owners {
					got[owner] += pieces[i]
				}
				if !ok || !slices.Equal(got, shares) {
					t.Fatalf("%v merged into %v, want %v", pieces, got, shares)
				}
			}
			for rival := range partitions(n, len(pieces)) {
				complete := canFormAll(rival, k)
				if complete && len(rival) < len(pieces) {
					t.Fatalf("k=%d: %v is smaller than %v and forms as much", k, rival, pieces)
				}
				if formsAll(rival, int64(k)) != complete {
					t.Fatalf("formsAll(%v, %d) is not %v", rival, k, complete)
				}
			}
		}
	}
}

func TestCoalesceFollowsExample1(t *testing.T) {
	owners, _ := Coalesce(Lossless(9, 3), []int64{2, 4, 3})
	if want := []int{1, 2, 0, 1, 2}; !slices.Equal(owners, want) {
		t.Errorf("owners = %v, want %v", owners, want)
	}
	for _, shares := range [][]int64{{2, 2, 2, 3, 1}, {8}, {10, -1}, {2, 2, 2, 2, 1}, nil} {
		if _, ok := Coalesce(Lossless(9, 3), shares); ok {
			t.Errorf("formed %v", shares)
		}
	}
}

func TestSizeAndBoundUpToTheInt64Limit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	demands := []int64{0, 1, math.MaxInt64, math.MaxInt64 - 1, 1 << 62, 1<<62 + 1, 1<<53 + 1}
	for range 100 {
		demands = append(demands, random.Int64()>>random.IntN(63))
	}
	for _, demand := range demands {
		for _, k := range []int{1, 2, 3, 7, 40} {
			pieces := Lossless(demand, k)
			if size := Size(demand, k); sum(pieces) != demand || size != int64(len(pieces)) || size > Bound(demand, k) {
				t.Fatalf("demand %d, k=%d: %d pieces of sum %d; size %d, bound %d", demand, k, len(pieces), sum(pieces), size, Bound(demand, k))
			}
			shares, rest := make([]int64, k), demand
			for i := 1; i < k && rest > 0; i++ {
				shares[i] = random.Int64N(rest)
				rest -= shares[i]
			}
			shares[0] = rest
			if _, ok := Coalesce(pieces, shares); !ok {
				t.Fatalf("demand %d, k=%d: cannot form %v", demand, k, shares)
			}
		}
	}
	if size := Size(1<<30, math.MaxInt32); size != 1<<30 {
		t.Errorf("with more vehicles than units, size = %d", size)
	}
}

func TestBoundIsCorollary7(t *testing.T) {
	for _, c := range []struct {
		demand int64
		k      int
		want   int64
	}{{1, 2, 1}, {8, 2, 4}, {9, 2, 5}, {1 << 29, 2, 30}, {1<<62 + 1, 2, 64}, {100, 3, 13}, {1, 9, 1}, {5, 1, 1}} {
		if got := Bound(c.demand, c.k); got != c.want {
			t.Errorf("Bound(%d, %d) = %d, want %d", c.demand, c.k, got, c.want)
		}
	}
}
