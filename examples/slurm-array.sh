#!/bin/sh
# One shard of a search, as one task of a Slurm job array:
#
#     sbatch --array=1-8 slurm-array.sh family.toml shards 8
#
# The count is an argument so that some tasks can be submitted again alone, as with --array=3,5.
# They resume from their checkpoints.
#SBATCH --job-name=distortion
#SBATCH --cpus-per-task=2
#SBATCH --time=08:00:00
set -eu

config=$1 folder=$2 count=$3
# With exec, Slurm's SIGTERM at the time limit reaches the search, which then saves its place.
exec distortion search "$config" --threads "$SLURM_CPUS_PER_TASK" \
    --shard "$SLURM_ARRAY_TASK_ID/$count" --out "$folder/$SLURM_ARRAY_TASK_ID"
