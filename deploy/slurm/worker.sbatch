#!/bin/bash
# One worker on a node of its own, until it has been idle for ten minutes:
#
#   sbatch --array=1-8 deploy/slurm/worker.sbatch [WORKER FLAGS]
#
# The job inherits COLORFLEET_REDIS, COLORFLEET_STORE and the S3 settings from your shell.
#
#SBATCH --job-name=colorfleet
#SBATCH --nodes=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=12:00:00
#SBATCH --signal=B:TERM@60
#SBATCH --requeue
set -eu

# The node's own disk is faster than a home directory.
export COLORFLEET_CACHE_DIR=${COLORFLEET_CACHE_DIR:-${SLURM_TMPDIR:-${TMPDIR:-/tmp}}/colorfleet-cache-$UID}

# Not every cluster enforces --mem with a cgroup, where the worker would see it. The limit leaves the worker room.
if ((${SLURM_MEM_PER_NODE:-0} >= 1024)); then
	export COLORFLEET_MEMORY_LIMIT=${COLORFLEET_MEMORY_LIMIT:-$((SLURM_MEM_PER_NODE * 9 / 10 - 384))MiB}
fi

# exec lets Slurm's signal reach the worker. After scancel, Slurm waits 30 seconds by default (KillWait).
exec worker --grace 20s --exit-when-idle 10m "$@"
