#!/bin/sh
# A Slurm job array that runs one batch or census as N shards:
#
#   sbatch --array=1-N docs/twocover.sbatch N DIR prove --input curves.txt
#   sbatch --array=1-N docs/twocover.sbatch N DIR census --genus 2 --height 5
#   twocover merge DIR
#
# DIR must be visible from every node. To run some shards again, give the same
# words with --array=3,7: that is why N is an argument. Set TWOCOVER if twocover
# is not on the PATH. Options given to sbatch override those below.
#
#SBATCH --job-name=twocover
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=2G
#SBATCH --output=twocover-%A_%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
set -eu

if [ $# -lt 3 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
	echo "usage: sbatch --array=1-N twocover.sbatch N DIR COMMAND [OPTION]..." >&2
	exit 2
fi
shards=$1 dir=$2
shift 2

# The results go to the shard's record in DIR, and so stay out of the log.
exec "${TWOCOVER:-twocover}" --shard "$SLURM_ARRAY_TASK_ID/$shards" --shard-dir "$dir" \
	--jobs "${SLURM_CPUS_PER_TASK:-1}" "$@" >/dev/null
