package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/colorfleet/colorfleet/internal/ledger"
	"github.com/colorfleet/colorfleet/results"
)

// checkSettingsKeepConditions refuses a grid's new repeat or warmup even where all its runs are new,
// as they are for other seeds or an edited colorer. A further grid with values of its own may be added.
func checkSettingsKeepConditions(stored, wanted *ledger.Plan) error {
	_, had := conditionsBySetting(stored)
	settings, asked := conditionsBySetting(wanted)
	for _, setting := range settings {
		before, now := had[setting], asked[setting]
		if len(before) > 0 && !slices.ContainsFunc(now, func(o results.RunOptions) bool { return slices.Contains(before, o) }) {
			return cannotGrow(stored, setting+" in ", sameConditions(before[0], now[0]))
		}
	}
	return nil
}

// conditionsBySetting returns a plan's labels without their seeds, and the options that each runs under, but for timeouts.
func conditionsBySetting(plan *ledger.Plan) (settings []string, conditions map[string][]results.RunOptions) {
	conditions = make(map[string][]results.RunOptions)
	for i, task := range plan.Tasks() {
		setting, all := task.Label, plan.OptionsOf(i)
		if task.Seed != nil {
			setting = strings.TrimSuffix(setting, fmt.Sprint(" seed=", *task.Seed))
		}
		if conditions[setting] == nil {
			settings = append(settings, setting)
		}
		if options := (results.RunOptions{Repeat: all.Repeat, Warmup: all.Warmup, Cores: all.Cores}); !slices.Contains(conditions[setting], options) {
			conditions[setting] = append(conditions[setting], options)
		}
	}
	return settings, conditions
}
