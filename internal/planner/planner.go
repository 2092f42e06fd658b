// Package planner turns flags and inputs into a stored plan, or into the growth of one.
// It also looks after the graphs that plans share: it uploads, generates and collects them.
package planner

import "github.com/colorfleet/colorfleet/internal/ledger"

// Library is a store, as the place of plans and their graphs. To find inputs, it needs only the ledger's S3.
type Library struct {
	*ledger.Ledger
	// Note hears of what a user should know, but need not act on at once.
	Note func(string)
}
