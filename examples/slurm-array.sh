#!/bin/sh
# The shards of a search, as a Slurm job array:
#
#     sbatch --array=1-8 slurm-array.sh family.toml shards 8
#     sbatch --array=1-1000 slurm-array.sh family.toml shards 1000000
#
# By default Slurm allows no task above 1000. So task 7 runs the shards 7, 1007, 2007 and so on, in turn.
# Some tasks can be submitted again alone, as with --array=3,5. They resume from their checkpoints.
#SBATCH --job-name=distortion
#SBATCH --cpus-per-task=2
#SBATCH --time=08:00:00
set -eu

config=$1 folder=$2/$SLURM_ARRAY_TASK_ID count=$3
# At the time limit, Slurm's SIGTERM reaches the search too. The trap waits while the search saves its place.
trap 'exit 130' TERM
shard=$SLURM_ARRAY_TASK_ID
while [ "$shard" -le "$count" ]; do
    if [ "$count" -le 1000 ]; then out=$folder; else out=$folder/$shard; fi
    distortion search "$config" --threads "$SLURM_CPUS_PER_TASK" --shard "$shard/$count" --out "$out"
    shard=$((shard + 1000))
done
