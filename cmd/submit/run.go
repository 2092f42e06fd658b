package main

import (
	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/cmd/submit/internal/study"
)

func (a *app) runCommand() *cobra.Command {
	flags := sweepFlags{extend: true}
	cmd := &cobra.Command{
		Use:   "run FILE.yaml",
		Short: "Run a study file; after an edit, only what is new",
		Long: `Run a study: a file whose keys are the flags below, with graphs and any number of grids.

  graphs: [graphs/*.mtx, {gen: rgg, param: {n: [2^17, 2^19]}}]
  repeat: 6
  grids:
    - {algo: [ldf-plus, jp], threads: [1, 2, 4]}
    - {algo: bks, param: {bias: [0, 0.3]}, seeds: 1..20}

Flags win over the file. Running an edited file again adds its new runs to the same sweep.`,
		Args:              takes(1, 1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := study.Read(args[0])
			if err != nil {
				return err
			}
			if err := a.useColorersOf(file); err != nil {
				return err
			}
			if flags.spec.Catalog, err = a.catalog(); err != nil {
				return err
			}
			plan, inputs, err := file.Plan(cmd.Context(), a.library(a.offline()), study.Flags{Spec: flags.spec, Given: cmd.Flags().Changed})
			if err != nil {
				return err
			}
			return a.start(cmd.Context(), plan, inputs, &flags)
		},
	}
	flags.addFlags(cmd)
	return cmd
}

// useColorersOf sets --colorers as if it had been given, so that the commands which submit suggests have it too.
func (a *app) useColorersOf(file *study.Study) error {
	if a.shared.Changed("colorers") {
		return nil
	}
	dir, err := file.Colorers()
	if dir == "" || err != nil {
		return err
	}
	return a.shared.Set("colorers", dir)
}
