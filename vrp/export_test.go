package vrp

import "testing"

// AlwaysDropIdle has a test's small days searched as only large ones are.
func AlwaysDropIdle(t *testing.T) {
	usual := fewLabels
	fewLabels = 0
	t.Cleanup(func() { fewLabels = usual })
}
