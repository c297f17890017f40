package split

import (
	"encoding/binary"
	"slices"
)

// packer decides whether pieces can be merged into given shares. That is bin
// packing, so it searches, within an allowance of work.
type packer struct {
	pieces []int64 // largest first
	// work is what is left of the allowance. Below zero, answers mean nothing.
	work int64
	// tail[i] is the most shares for which pieces[i:] are lossless.
	tail []int64
	// failed holds the sets of rooms that could not be filled. Their sum tells
	// which pieces were left.
	failed map[string]bool
}

func newPacker(pieces []int64, work int64) *packer {
	p := &packer{pieces: pieces, work: work, tail: make([]int64, len(pieces)+1), failed: map[string]bool{}}
	p.tail[len(pieces)] = unlimited
	var rest int64
	for i, piece := range slices.Backward(pieces) {
		rest += piece
		if p.tail[i] = p.tail[i+1]; piece > 1 {
			p.tail[i] = min(p.tail[i], (rest-1)/(piece-1))
		}
	}
	return p
}

// forms takes positive shares, largest first, with the same sum as the pieces.
func (p *packer) forms(shares []int64) bool {
	rooms := slices.Clone(shares)
	slices.Reverse(rooms)
	return p.fill(0, rooms)
}

// fill places the pieces from next on into positive rooms, smallest first.
func (p *packer) fill(next int, rooms []int64) bool {
	const overhead = 16
	p.work -= overhead + int64(len(rooms))
	if int64(len(rooms)) <= p.tail[next] {
		return true
	}
	if p.work < 0 || !p.mayFill(p.pieces[next:], rooms) {
		return false
	}
	var key []byte
	for _, room := range rooms {
		key = binary.AppendVarint(key, room)
	}
	if p.failed[string(key)] {
		return false
	}
	piece := p.pieces[next]
	first, exact := slices.BinarySearch(rooms, piece)
	if exact { // nothing else could fill that room better
		return p.fill(next+1, slices.Delete(slices.Clone(rooms), first, first+1))
	}
	for i := first; i < len(rooms) && p.work >= 0; i++ {
		if i > first && rooms[i] == rooms[i-1] {
			continue
		}
		left := slices.Clone(rooms)
		left[i] -= piece
		slices.Sort(left)
		if p.fill(next+1, left) {
			return true
		}
	}
	if p.work >= 0 {
		p.failed[string(key)] = true
	}
	return false
}

// mayFill is a necessary test: the pieces of each size and above must fit the
// rooms that take that size, rounded down to a multiple of their common divisor.
func (p *packer) mayFill(pieces, rooms []int64) bool {
	if len(rooms) > len(pieces) {
		return false
	}
	p.work -= int64(len(pieces))
	var sum, divisor int64
	for i, piece := range pieces {
		if sum += piece; i+1 < len(pieces) && pieces[i+1] == piece {
			continue
		}
		for other := piece; other != 0; {
			divisor, other = other, divisor%other
		}
		var space int64
		for _, room := range rooms {
			if room >= piece {
				space += room - room%divisor
			}
		}
		if p.work -= int64(len(rooms)); space < sum {
			return false
		}
	}
	return true
}
