package main

import (
	"cmp"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/internal/catalog"
)

func completeFlag(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(flag, complete); err != nil {
		panic(err)
	}
}

// catalogSoFar returns the algorithms for a line that is still being typed: only the built-in ones, if a definition is wrong.
func catalogSoFar(cmd *cobra.Command) *catalog.Catalog {
	dir, _ := cmd.Flags().GetString("colorers")
	known, _ := catalog.Load(cmp.Or(dir, os.Getenv("COLORFLEET_COLORERS")))
	return known
}

// completeAlgorithms completes the last name of a list.
func completeAlgorithms(cmd *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	earlier := typed[:strings.LastIndex(typed, ",")+1]
	names := []cobra.Completion{cobra.CompletionWithDesc(earlier+"all", "every built-in algorithm except best and rlf")}
	for _, algorithm := range catalogSoFar(cmd).Algorithms() {
		names = append(names, cobra.CompletionWithDesc(earlier+algorithm.Name, algorithm.Summary))
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// completeParams completes a parameter's name, and after it the last value of a list.
func completeParams(cmd *cobra.Command, _ []string, typed string) (words []cobra.Completion, _ cobra.ShellCompDirective) {
	known := catalogSoFar(cmd)
	name, _, hasValue := strings.Cut(typed, "=")
	if !hasValue {
		for _, param := range allParams(known) {
			words = append(words, cobra.CompletionWithDesc(param.Name+"=", param.Summary))
		}
		return words, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
	earlier := typed[:strings.LastIndexAny(typed, "=,")+1]
	for _, algorithm := range known.Algorithms() {
		for _, param := range algorithm.Params {
			for _, choice := range param.Choices {
				if param.Name == name && !slices.Contains(words, earlier+choice) {
					words = append(words, earlier+choice)
				}
			}
		}
	}
	return words, cobra.ShellCompDirectiveNoFileComp
}
